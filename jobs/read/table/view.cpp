#include "jobs/read/table/view.hpp"

#include <algorithm>
#include <charconv>

#include "jobs/read/table/interpret.hpp"

namespace gumshoe::jobs {
namespace {

// From a cell's line and column in the file to those in the view, with columns from 1.
using Moves = std::map<std::pair<std::size_t, std::size_t>, std::pair<std::size_t, std::size_t>>;

Moves moves_of(const Account& account) {
  Moves moved;
  for (const auto& [shown, origin] : account.origins)
    moved.try_emplace({origin.line, origin.column + 1}, shown.first, shown.second + 1);
  return moved;
}

TableView::Doubt doubt_at(const std::string& text, const Place& place, const Reading& reading,
                          const Moves& moved) {
  constexpr std::string_view kColumn = "column ";
  TableView::Doubt doubt{place.line, 0, text};
  if (place.key.starts_with(kColumn)) {
    std::from_chars(place.key.data() + kColumn.size(), place.key.data() + place.key.size(),
                    doubt.column);
  }
  if (reading.account.turned) std::swap(doubt.line, doubt.column);
  if (const auto at = moved.find({doubt.line, doubt.column}); at != moved.end())
    std::tie(doubt.line, doubt.column) = at->second;
  const auto& parts = reading.layout.parts;
  if (!parts.empty() && doubt.line == parts.front().header.line &&
      parts.front().header.first < parts.front().header.end) {
    doubt.line = 0;
  }
  return doubt;
}

// Until the roles are settled, a heading's own words are the best there is.
std::string role_shown(const Heading& heading,
                       const std::map<const Heading*, std::string>* settled) {
  std::string role = heading.foreign ? "" : heading.role;
  if (settled != nullptr && role != "ignore")
    role = settled->contains(&heading) ? settled->at(&heading) : "";
  return role + (heading.relative && is_one_of(role, "u|U") ? "_rel" : "");
}

void put_cells(const Reading& reading, std::size_t most_lines, TableView& view) {
  if (reading.layout.parts.empty()) return;
  std::map<const Heading*, std::string> settled;
  if (!reading.roles.empty()) settled = reading.roles.front().by_heading();
  for (const Heading& heading : reading.layout.parts.front().header.headings) {
    view.columns.push_back({heading.column + 1, heading.text,
                            role_shown(heading, reading.roles.empty() ? nullptr : &settled)});
  }
  for (const Part& part : reading.layout.parts) {
    const std::size_t shift = reading.account.in_panels ? part.header.headings.front().column + 1 -
                                                              view.columns.front().number
                                                        : 0;
    for (const BodyRow& each : part.rows) {
      if (view.lines.size() == most_lines) {
        ++view.more_lines;
        continue;
      }
      TableView::Line& line = view.lines.emplace_back(TableView::Line{each.row->line});
      for (const TableView::ColumnRole& column : view.columns) {
        const GridCell* cell = each.row->at(column.number - 1 + shift);
        line.cells.push_back(cell != nullptr ? cell->shown() : "");
      }
    }
  }
}

template <class Read>
TableView view_of(Reading& reading, std::size_t most_lines, Read read) {
  TableView view;
  try {
    view.table = read();
  } catch (const InputError& error) {
    view.refusal = error;
    view.fault = doubt_at(error.what(), error.place(), reading, moves_of(reading.account));
  }
  put_cells(reading, most_lines, view);
  const Moves moved = moves_of(reading.account);
  for (const Warning& warning : reading.account.warnings)
    view.doubts.push_back(doubt_at(warning.text, warning.place, reading, moved));
  return view;
}

}  // namespace

TableView view_results_table(const SourceFile& file, const TableOptions& options,
                             std::size_t most_lines) {
  Reading reading{results_account({}, options, true)};
  return view_of(reading, most_lines, [&] { return read_results(file, reading); });
}

TableView view_table_of(const SourceFile& file, const std::vector<Column>& columns,
                        const TableOptions& options, std::size_t most_lines) {
  Reading reading{{columns, options, false}};
  return view_of(reading, most_lines, [&] { return reading.read(file); });
}

std::vector<std::pair<std::string, std::string>> result_roles() {
  return {{"lab", "laboratory"},
          {"value", "value"},
          {"u", "standard uncertainty"},
          {"U", "expanded uncertainty"},
          {"k", "coverage factor"},
          {"dof", "degrees of freedom"},
          {"point", "point"},
          {"loop", "loop"},
          {"date", "date"},
          {"include", "in the reference"},
          {"exclude", "out of the reference"},
          {"u_rel", "relative standard uncertainty"},
          {"U_rel", "relative expanded uncertainty"},
          {"u_abs", "standard uncertainty, in the values' unit"},
          {"U_abs", "expanded uncertainty, in the values' unit"},
          {"u_a", "type A uncertainty"},
          {"u_b", "type B uncertainty"},
          {"s", "standard deviation of the readings"},
          {"n", "number of readings"},
          {"reading", "one of the replicates"},
          {"unit", "unit of the value"},
          {"u_unit", "unit of the uncertainty"},
          {"ignore", "ignore"}};
}

}  // namespace gumshoe::jobs
