#include "jobs/read/table/interpret.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/body.hpp"
#include "jobs/read/table/cells.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/uncertainty.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Body = std::vector<const GridRow*>;

bool wants(const std::vector<Column>& columns, std::string_view name) {
  return std::ranges::find(columns, name, &Column::name) != columns.end();
}

// Whoever asks for u may find it as U with k.
std::vector<Column> with_uncertainty_forms(std::vector<Column> columns) {
  if (!wants(columns, "u")) return columns;
  for (const char* name : {"k", "U"}) {
    if (!wants(columns, name)) columns.push_back({name});
  }
  return columns;
}

const GridCell* cell_in(const GridRow& row, const Header& header, std::size_t column) {
  if (column >= header.matched.size()) return nullptr;
  const std::optional<Heading>& heading = header.matched[column];
  return heading ? row.at(heading->column) : nullptr;
}

void leave_out_unmeasured(const Header& header, Body& body, Table& table) {
  std::erase_if(body, [&](const GridRow* row) {
    const GridCell* value = cell_in(*row, header, table.index("value"));
    if (value != nullptr && !is_not_measured(value->text)) return false;
    const GridCell* lab = cell_in(*row, header, table.index("lab"));
    const GridCell* point = cell_in(*row, header, table.index("point"));
    table.warnings.push_back(
        located(table.file, row->line,
                fmt::format("{} has no value{} (not measured) and is left out",
                            lab != nullptr ? in_quotes(lab->text) : "the row",
                            point != nullptr ? " at " + in_quotes(point->text) : "")));
    return true;
  });
}

// A template's `point` or `loop` column that nobody filled in is no column at all.
void drop_blank_groupings(const Body& body, const Table& table, Header& header) {
  for (const char* name : {"point", "loop"}) {
    const std::size_t c = table.index(name);
    if (c == table.columns.size() || table.columns[c].required) continue;
    std::optional<Heading>& heading = header.matched[c];
    const auto filled = [&](const GridRow* row) { return cell_in(*row, header, c) != nullptr; };
    if (!heading || std::ranges::any_of(body, filled)) continue;
    header.unused.push_back(*heading);
    heading.reset();
  }
}

// Guards columns such as `u_standard` and `U_d` against a heading of the other kind.
void check_further_uncertainties(const Header& header, Table& table) {
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const std::string& name = table.columns[c].name;
    const std::optional<Heading>& heading = header.matched[c];
    if (!heading || !lower_case(name).starts_with("u_")) continue;
    const bool standard = name.front() == 'u';
    const std::string reading =
        fmt::format("{} is read as {}, {} uncertainty", in_quotes(heading->text), name,
                    standard ? "a standard" : "an expanded");
    if (heading->k && (*heading->k == 1) != standard) {
      refuse(table.file, header.line, reading + ", which its k contradicts");
    }
    if (!heading->text.starts_with(name.front())) {
      table.warnings.push_back(located(table.file, header.line, reading));
    }
  }
}

std::string describe_columns(const Grid& grid, const Header& header, const Body& body,
                             const std::vector<std::string>& roles) {
  std::vector<std::string> used;
  std::vector<std::string> unused;
  for (std::size_t c = 0; c < roles.size(); ++c) {
    const std::optional<Heading>& heading = header.matched[c];
    if (!heading) continue;
    if (roles[c].empty()) {
      unused.push_back(in_quotes(heading->text));
    } else {
      used.push_back(fmt::format("{} as {}", in_quotes(heading->text), roles[c]));
    }
  }
  for (const Heading& heading : header.unused) unused.push_back(in_quotes(heading.text));
  std::set<std::size_t> unnamed;
  for (const GridRow* row : body) {
    for (const GridCell& cell : row->cells) {
      if (grid.rows[header.row].at(cell.column) == nullptr) unnamed.insert(cell.column);
    }
  }
  for (const std::size_t column : unnamed) {
    unused.push_back(fmt::format("column {} (no heading)", column + 1));
  }
  return join(used, ", ") + (unused.empty() ? "" : "; not used: " + short_list(unused));
}

}  // namespace

Grid read_grid_for(const SourceFile& file, const std::vector<Column>& columns,
                   const TableOptions& options) {
  const std::vector<Column> sought = with_uncertainty_forms(columns);
  Grid grid = read_grid(file, options, [&](const Grid& each) { return header_fit(each, sought); });
  // The reader of numbers takes no unit, and must see one in order to refuse it.
  for (GridRow& row : grid.rows) {
    for (GridCell& cell : row.cells) {
      if (!cell.unit.empty()) cell = {cell.shown(), cell.line, cell.column};
    }
  }
  return grid;
}

Table interpret(const Grid& grid, const std::vector<Column>& columns, const TableOptions& options,
                Unmeasured unmeasured) {
  Table table{.file = grid.file, .columns = with_uncertainty_forms(columns)};
  table.warnings = grid.warnings;
  std::vector<std::string> format = grid.format;
  Header header = read_header(grid, table.columns, table.warnings);
  if (header.row > 0) format.push_back(fmt::format("header on line {}", header.line));

  Body body = find_body(grid, header, table.columns, format, table.warnings);
  if (body.empty()) refuse(grid.file, header.line, "there are no rows under the header");
  if (unmeasured == Unmeasured::leave_out) leave_out_unmeasured(header, body, table);
  if (body.empty()) refuse(grid.file, header.line, "no row has a value");
  drop_blank_groupings(body, table, header);

  std::vector<std::string> roles;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const std::optional<Heading>& heading = header.matched[c];
    table.present.push_back(heading.has_value());
    roles.push_back(table.columns[c].name);
    if (heading && roles.back() == "value") table.unit = heading->unit;
  }
  read_cells(grid, header, body, options, table, format);
  if (wants(columns, "u")) settle_uncertainties(grid, header, options, table, roles);
  check_further_uncertainties(header, table);

  table.notes.push_back(describe_columns(grid, header, body, roles));
  if (!format.empty()) table.notes.push_back(join(format, "; "));
  if (!wants(columns, "U")) table.remove("U");
  return table;
}

}  // namespace gumshoe::jobs
