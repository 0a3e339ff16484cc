// Points and loops that no column `point` or `loop` names.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "jobs/read/table/roles/records.hpp"
#include "jobs/read/table/words/figure_text.hpp"

namespace gumshoe::jobs {
namespace {

// How much the scatter must shrink within the levels. Chance seldom does that to four values in two
// pairs, and hardly ever to more.
constexpr double kSplitFactor = 10;

using Levels = std::vector<std::string>;

std::string key_of(const Record& record) {
  const GridCell* component = record.cell(record.group->column("component"));
  const GridCell* influence = record.cell(record.group->column("influence"));
  return fmt::format("{}\n{}\n{}\n{}\n{}", record.lab, record.point, record.loop,
                     component != nullptr ? component->text : "",
                     influence != nullptr ? influence->text : "");
}

struct Repeats {
  std::size_t records = 0;  // that repeat an earlier one
  std::size_t labs = 0;     // that have such a record
  std::size_t all_labs = 0;

  // A pilot or two repeat their measurements, but not most laboratories.
  [[nodiscard]] bool are_common() const {
    return labs >= std::min<std::size_t>(2, all_labs) && 2 * labs >= all_labs;
  }
};

Repeats repeats_within(const Records& records, const Levels& levels) {
  std::set<std::string> keys;
  std::set<std::string_view> repeating;
  std::set<std::string_view> labs;
  for (std::size_t r = 0; r < records.size(); ++r) {
    labs.insert(records[r].lab);
    if (!keys.insert(key_of(records[r]) + '\n' + (levels.empty() ? "" : levels[r])).second) {
      repeating.insert(records[r].lab);
    }
  }
  return {records.size() - keys.size(), repeating.size(), labs.size()};
}

void append_names(Records& records, std::string Record::*member, const Levels& levels,
                  bool in_front) {
  for (std::size_t r = 0; r < records.size(); ++r) {
    std::string& name = records[r].*member;
    if (levels[r].empty()) continue;
    if (!name.empty()) name.insert(in_front ? 0 : name.size(), ", ");
    name.insert(in_front ? 0 : name.size(), levels[r]);
  }
}

// A title that says "continued", and a repeat of the header alone, go on with the block above.
Levels title_levels(const Layout& layout, const Records& records) {
  Levels titles;
  for (const BlockTitle& title : layout.titles) {
    const std::string folded = fold(title.text);
    const bool goes_on =
        folded.empty() || folded.find("contin") != kNowhere || folded.find("cont'd") != kNowhere;
    titles.push_back(goes_on && !titles.empty() ? titles.back() : title.text);
  }
  Levels levels;
  for (const Record& record : records) levels.push_back(titles[record.block]);
  return levels;
}

Levels column_levels(const Records& records, const Heading& heading) {
  Levels levels;
  for (const Record& record : records) {
    const GridCell* cell = record.cell(&heading);
    levels.push_back(cell != nullptr ? cell->shown() : levels.empty() ? "" : levels.back());
  }
  return levels;
}

// Points are shared, as the readings of a thermometer are not.
bool are_shared(const Records& records, const Levels& levels) {
  std::map<std::string_view, std::set<std::string_view>> labs;
  for (std::size_t r = 0; r < records.size(); ++r) labs[levels[r]].insert(records[r].lab);
  const auto shared =
      std::ranges::count_if(levels, [&](const auto& level) { return labs[level].size() > 1; });
  return !labs.contains("") && 10 * static_cast<std::size_t>(shared) >= 8 * levels.size();
}

struct Sums {
  double count = 0;
  double mean = 0;
  double squares = 0;

  void add(double x) {
    const double step = x - mean;
    mean += step / ++count;
    squares += step * (x - mean);
  }
};

double pooled_variance(const std::map<std::string, Sums>& groups, double& dof) {
  double squares = 0;
  dof = 0;
  for (const auto& [name, sums] : groups) {
    squares += sums.squares;
    dof += sums.count - 1;
  }
  return dof > 0 ? squares / dof : 0;
}

}  // namespace

bool levels_split_values(const Records& records, const Levels& levels) {
  std::map<std::string, Sums> whole;
  std::map<std::string, Sums> parts;
  Sums variances;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const Record& record = records[r];
    const std::optional<PrintedNumber> value = rough_figure(record.value());
    if (!value) continue;
    const std::string place = record.place();
    whole[place].add(value->value);
    parts[place + '\n' + levels[r]].add(value->value);
    const Heading* u = record.group->uncertainty();
    const Heading* heading = record.group->column("value");
    const bool comparable =
        u != nullptr && heading != nullptr && !u->relative && u->unit == heading->unit;
    if (const auto width = comparable ? rough_figure(record.cell(u)) : std::nullopt) {
      variances.add(width->value * width->value);
    }
  }
  double dof = 0;
  const double total = pooled_variance(whole, dof);
  const double within = pooled_variance(parts, dof);
  return dof >= 2 && total > kSplitFactor * kSplitFactor * within && total > 9 * variances.mean;
}

void name_by_titles(const Layout& layout, Records& records, Account& account) {
  if (layout.titles.size() < 2 || account.wanted("point") == nullptr) return;
  Levels levels = title_levels(layout, records);
  const Repeats repeats = repeats_within(records, {});
  std::set<std::string> titles(levels.begin(), levels.end());
  const Spot second = layout.titles[1].line;
  if (titles.size() < 2 || titles.contains("")) {
    for (std::size_t r = 0; r < records.size(); ++r) {
      if (titles.size() < 2 || levels[r].empty())
        levels[r] = fmt::format("block {}", records[r].block + 1);
    }
    const bool untitled = titles.size() < 2;
    titles = {levels.begin(), levels.end()};
    if (untitled &&
        !(repeats.are_common() && repeats_within(records, levels).records < repeats.records)) {
      if (levels_split_values(records, levels)) {
        account.warn(second,
                     "the values under this header differ widely from those above it, yet all are "
                     "compared together. Take one block at a time with --skip-rows.");
      }
      return;
    }
    if (untitled)
      account.warn(
          second,
          "the laboratories recur under this header, so each block is read as a point of its own");
  }
  const auto all_titles = [&](const auto& test) { return std::ranges::all_of(titles, test); };
  const bool has_loops = !records.front().loop.empty();
  const bool has_points = !records.front().point.empty();
  if (account.wanted("loop") != nullptr && !has_loops && all_titles([](const std::string& title) {
        return senses_of(title).any({Sense::loop, Sense::loop_vague});
      })) {
    append_names(records, &Record::loop, levels, true);
    account.format.emplace_back("loops under their titles");
    return;
  }
  const bool separates = repeats_within(records, levels).records < repeats.records;
  if ((separates && repeats.are_common()) || levels_split_values(records, levels) ||
      (!has_points && all_titles(names_point_or_loop))) {
    append_names(records, &Record::point, levels, true);
    account.format.emplace_back("points under their titles");
    return;
  }
  // Titles that only repeat what a column says change nothing.
  std::map<std::string, std::string> title_of_place;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const std::string& first =
        title_of_place.try_emplace(records[r].place(), levels[r]).first->second;
    if (first == levels[r]) continue;
    account.warn(
        layout.titles[records[r].block].line,
        fmt::format("the rows under {} and under {} are compared together. If those are points or "
                    "loops, take one at a time with --skip-rows.",
                    in_quotes(first), in_quotes(levels[r])));
    return;
  }
}

void name_by_columns(Roles& roles, Records& records, Account& account) {
  Repeats repeats = repeats_within(records, {});
  for (const bool by_words : {true, false}) {
    for (const Heading* heading : roles.unused()) {
      if (!repeats.are_common() || repeats.labs < 2) return;
      const bool says_so =
          heading->senses.any({Sense::point, Sense::point_vague, Sense::condition});
      if (says_so != by_words || heading->match == Match::named || heading->is_any_uncertainty() ||
          heading->foreign ||
          heading->senses.any({Sense::derived, Sense::remark, Sense::replicate})) {
        continue;
      }
      const Levels levels = column_levels(records, *heading);
      const Repeats left = repeats_within(records, levels);
      if (left.records + 2 > repeats.records || !are_shared(records, levels)) continue;
      // Without such a column the table would be refused, unless `include` settles the repeats.
      const bool completes = roles.groups.front().column("include") == nullptr && left.labs < 2 &&
                             heading->senses.empty();
      if (!says_so && !completes && !levels_split_values(records, levels) &&
          !std::ranges::all_of(levels, names_point_or_loop))
        continue;
      if (!says_so) {
        account.warn(
            *heading,
            fmt::format("{} is taken to name the points, since the laboratories recur with it. "
                        "Confirm that with {}.",
                        title_of(*heading), column_flag("point", *heading)));
      }
      append_names(records, &Record::point, levels, false);
      for (Group& group : roles.groups) group.further["key"].push_back(heading);
      repeats = left;
    }
  }
}

}  // namespace gumshoe::jobs
