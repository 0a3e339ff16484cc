#include "jobs/read/table/roles/profile.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "jobs/read/table/date_text.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/figure_text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kProfiledRows = 1000;  // cells of a column; more would show no more
constexpr std::size_t kExamples = 3;

bool is_date(const GridCell& cell) {
  if (cell.kind == GridCell::Kind::date) return true;
  const DateReadings date = parse_date(cell.text, false);
  return date.certain || date.day_first || date.month_first || date.year_first;
}

void count_figure(const FigureText& figure, Profile& profile) {
  const PrintedNumber number = rough_number(figure.number).value_or(PrintedNumber{});
  const bool first = profile.figures++ == 0;
  profile.counts_rows = first ? number.value == 0 || number.value == 1
                              : profile.counts_rows && number.value == profile.most + 1;
  profile.least = first ? number.value : std::min(profile.least, number.value);
  profile.most = first ? number.value : std::max(profile.most, number.value);
  if (!figure.width.empty() || number.concise_u) ++profile.with_width;
  if (number.last_digit >= 1 && figure.unit.empty()) ++profile.whole;
}

void count_cell(const GridCell& cell, Profile& profile) {
  ++profile.filled;
  if (cell.text.size() <= 10) {
    const Answer answer = answer_in(cell.text);
    profile.yes += answer == Answer::yes ? 1 : 0;
    profile.no += answer == Answer::no ? 1 : 0;
    profile.ticks += is_tick(cell.text) ? 1 : 0;
  }
  if (const std::optional<FigureText> figure = figure_in(cell)) {
    count_figure(*figure, profile);
  } else if (is_known_unit(cell.text)) {
    ++profile.units;
  } else if (is_date(cell)) {
    ++profile.dates;
  }
}

}  // namespace

bool is_tick(std::string_view text) {
  return is_one_of(text, "x|X|*|×|+|•|●|√|†");
}

Profiles profiles_of(const Part& part) {
  Profiles profiles;
  std::map<std::size_t, std::unordered_set<std::string>> seen;
  std::map<std::size_t, std::vector<std::string>> examples;
  for (std::size_t r = 0; r < part.rows.size(); ++r) {
    for (const GridCell& cell : part.rows[r].row->cells) {
      if (is_not_measured(cell.text)) continue;
      Profile& profile = profiles[cell.column];
      if (profile.filled == kProfiledRows) continue;
      count_cell(cell, profile);
      profile.rows = r + 1;
      if (seen[cell.column].insert(cell.shown()).second && ++profile.levels <= kExamples) {
        examples[cell.column].push_back(in_quotes(cell.shown()));
      }
    }
  }
  for (const Heading& heading : part.header.headings) {
    Profile& profile = profiles[heading.column];
    if (profile.filled < kProfiledRows) profile.rows = part.rows.size();
    profile.counts_rows =
        profile.counts_rows && profile.whole == profile.filled && profile.filled > 2;
    profile.examples =
        join(examples[heading.column], ", ") + (profile.levels > kExamples ? " and more" : "");
  }
  return profiles;
}

}  // namespace gumshoe::jobs
