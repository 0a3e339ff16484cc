#include "jobs/read/table/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/table/units.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// From the best match to none.
enum class Match { exact, same_letters, own_name, alias, vague_alias, none };

Match match(const Heading& heading, const std::string& name) {
  if (!is_standard_name(name)) {
    if (heading.text == name || heading.name == name) return Match::exact;
    const std::string key = heading_key(name);
    const bool same = heading_key(heading.text) == key || heading_key(heading.name) == key;
    return same && !key.empty() ? Match::same_letters : Match::none;
  }
  if (heading.standard_name != name) return Match::none;
  // Of two uncertainties of one kind, neither is the obvious one.
  if (heading.uncertainty != UncertaintyKind::none) return Match::alias;
  if (heading_key(heading.name) == name) return Match::own_name;
  return heading.vague ? Match::vague_alias : Match::alias;
}

struct Assignment {
  std::vector<const Heading*> chosen;  // for each wanted column
  std::vector<const Heading*> rival;   // an equally good heading
};

Assignment assign(const std::vector<Heading>& headings, const std::vector<Column>& columns) {
  struct Candidate {
    Match quality;
    std::size_t column;
    std::size_t heading;
  };
  std::vector<Candidate> candidates;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    for (std::size_t h = 0; h < headings.size(); ++h) {
      const Match quality = match(headings[h], columns[c].name);
      if (quality != Match::none) candidates.push_back({quality, c, h});
    }
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::quality);

  Assignment result{std::vector<const Heading*>(columns.size()),
                    std::vector<const Heading*>(columns.size())};
  std::vector<Match> best(columns.size(), Match::none);
  std::vector<bool> taken(headings.size());
  for (const auto& [quality, column, heading] : candidates) {
    if (taken[heading]) continue;
    if (result.chosen[column] == nullptr) {
      result.chosen[column] = &headings[heading];
      best[column] = quality;
      taken[heading] = true;
    } else if (quality == best[column]) {
      result.rival[column] = &headings[heading];
    }
  }
  return result;
}

std::vector<Heading> headings_of(const GridRow& row, const GridRow* units) {
  std::vector<Heading> headings;
  for (const GridCell& cell : row.cells) {
    std::string text = cell.text;
    const GridCell* unit = units != nullptr ? units->at(cell.column) : nullptr;
    if (unit != nullptr && !unit->merged && unit->text != "-") {
      const bool bare = unit->text.find_first_of("([/") != 0;
      text += bare ? " [" + unit->text + "]" : " " + unit->text;
    }
    headings.push_back(parse_heading(text, cell.column));
  }
  return headings;
}

// A second header row such as: (empty), ppm, (k=2).
bool is_unit_row(const GridRow& row) {
  bool any = false;
  for (const GridCell& cell : row.cells) {
    if (cell.merged || cell.text == "-") continue;
    const bool marked = cell.text.find_first_of("([/") == 0 ||
                        replace_all(cell.text, " ", "").find("k=") != std::string::npos;
    const bool number = parse_printed_number(cell.text).has_value();
    // A first cell of one letter is more likely a laboratory, "A", than a unit.
    const bool letter = cell.column == 0 && cell.text.size() == 1;
    if (number || letter || (!marked && !is_known_unit(cell.text))) return false;
    any = true;
  }
  return any && !row.comment;
}

Fit row_fit(const GridRow& row, const std::vector<Column>& columns) {
  const std::vector<Heading> headings = headings_of(row, nullptr);
  const Assignment assignment = assign(headings, columns);
  Fit fit{.complete = true};
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (assignment.chosen[c] != nullptr) {
      ++fit.columns;
    } else if (columns[c].required && columns[c].name != "u") {
      fit.complete = false;
    }
  }
  return fit.columns == 0 ? Fit{} : fit;
}

// The first complete row wins, so that a second table further down cannot hide the first. A
// comment serves only if no other row does: NumPy writes its header as one.
std::pair<std::size_t, Fit> find_header(const Grid& grid, const std::vector<Column>& columns) {
  std::pair<std::size_t, Fit> best;
  for (const bool comments : {false, true}) {
    for (std::size_t i = 0; i < std::min(grid.rows.size(), limits::kTitleRows + 1); ++i) {
      if (grid.rows[i].comment != comments) continue;
      const Fit fit = row_fit(grid.rows[i], columns);
      if (fit.complete && fit.columns > 1) return {i, fit};
      if (best.second < fit) best = {i, fit};
    }
  }
  return best;
}

// Why an unused column may matter after all, or "".
std::string doubt_about(const Heading& heading, const Header& header,
                        const std::vector<Column>& columns) {
  std::vector<std::string> absent;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const std::string& name = columns[c].name;
    if (const std::optional<Heading>& chosen = header.matched[c]) {
      if (match(heading, name) >= Match::vague_alias) continue;
      return fmt::format(" {} is read as {}.", in_quotes(chosen->text), name);
    }
    if (name == "include" && heading_key(heading.name).starts_with("exclu")) {
      return " To keep results out of the reference, write 'no' in a column 'include'.";
    }
    absent.push_back(name);
  }
  return suggestion(heading.name, absent);
}

void check_required(const Grid& grid, const Header& header, const std::vector<Column>& columns) {
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (header.matched[c] || !columns[c].required || columns[c].name == "u") continue;
    std::string message = fmt::format("there is no column '{}'.", columns[c].name);
    message += describe_header(grid, header);
    for (const Heading& heading : header.unused) {
      if (suggestion(heading.name, {columns[c].name}).empty()) continue;
      message += fmt::format(" Is {} misspelt?", in_quotes(heading.text));
      break;
    }
    if (header.unused.size() == grid.rows[header.row].cells.size() &&
        grid.rows.size() > limits::kTitleRows) {
      message += fmt::format(" At most {} rows may stand above it.", limits::kTitleRows);
    }
    refuse(grid.file, header.line, message);
  }
}

}  // namespace

Fit header_fit(const Grid& grid, const std::vector<Column>& columns) {
  return find_header(grid, columns).second;
}

std::string describe_header(const Grid& grid, const Header& header) {
  std::vector<std::string> texts;
  for (const GridCell& cell : grid.rows[header.row].cells) texts.push_back(in_quotes(cell.text));
  return fmt::format(" The header has {}.", short_list(std::move(texts)));
}

Header read_header(const Grid& grid, const std::vector<Column>& columns,
                   std::vector<Warning>& warnings) {
  Header header{.row = find_header(grid, columns).first};
  const GridRow& row = grid.rows[header.row];
  header.line = row.line;
  header.first_body = header.row + 1;
  const bool has_units =
      header.first_body < grid.rows.size() && is_unit_row(grid.rows[header.first_body]);
  const std::vector<Heading> headings =
      headings_of(row, has_units ? &grid.rows[header.first_body++] : nullptr);
  header.all_capitals = std::ranges::none_of(headings, [](const Heading& heading) {
    return std::ranges::any_of(heading.name, [](char c) { return c >= 'a' && c <= 'z'; });
  });

  const auto [chosen, rival] = assign(headings, columns);
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (rival[c] != nullptr) {
      refuse(grid.file, header.line,
             fmt::format("columns {} ({}) and {} ({}) could both be {}. Rename or remove one.",
                         chosen[c]->column + 1, in_quotes(chosen[c]->text), rival[c]->column + 1,
                         in_quotes(rival[c]->text), columns[c].name));
    }
    header.matched.push_back(chosen[c] != nullptr ? std::optional(*chosen[c]) : std::nullopt);
  }
  for (const Heading& heading : headings) {
    if (std::ranges::find(chosen, &heading) == chosen.end()) header.unused.push_back(heading);
  }
  check_required(grid, header, columns);
  for (const Heading& heading : header.unused) {
    const std::string doubt = doubt_about(heading, header, columns);
    if (doubt.empty()) continue;
    warnings.push_back(
        located(grid.file, header.line,
                fmt::format("column {} is not used.{}", in_quotes(heading.text), doubt)));
  }
  return header;
}

}  // namespace gumshoe::jobs
