#include "jobs/read/table/figures/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/figures/dates.hpp"
#include "jobs/read/table/figures/measures.hpp"

namespace gumshoe::jobs {
namespace {

Cell text_cell(const std::string& text) {
  return {text.empty(), text};
}

Cell flag_cell(bool set) {
  return {false, set ? "yes" : "no", {set ? 1.0 : 0.0}};
}

std::optional<bool> read_flag(const Record& record, const Heading* heading, const std::string& role,
                              const Account& account) {
  if (heading == nullptr) return std::nullopt;
  const GridCell* cell = record.cell(heading);
  const Profile& column = record.roles->profile(*heading);
  if (cell == nullptr) check_not_unseen(account, record.spot(heading), record.title(role));
  // Some rows are ticked, or give the reason for an exclusion, and the others are blank.
  const bool marks =
      column.filled < column.rows && column.filled > 0 && column.no == 0 &&
      (column.ticks == column.filled || role == "exclude" || heading->match == Match::named);
  if (cell == nullptr || is_not_measured(cell->text))
    return marks ? std::optional(false) : std::nullopt;
  check_not_error(account, *cell, record.title(role));
  const Answer answer = answer_in(cell->text);
  if (answer != Answer::none) return answer == Answer::yes;
  if (marks && (role == "exclude" || is_tick(cell->text))) return true;
  account.refuse(
      *cell,
      fmt::format("{} is {}, but it must be yes or no. Or give {}, and name those that stay out "
                  "of the reference with --leave-out.",
                  record.title(role), in_quotes(cell->text), column_flag("ignore", *heading)));
}

Cell read_inclusion(const Record& record, const Account& account) {
  const Heading* excludes = record.group->one("exclude");
  const std::optional<bool> in =
      read_flag(record, record.group->column("include"), "include", account);
  const std::optional<bool> out = read_flag(record, excludes, "exclude", account);
  if (in == true && out == true) {
    account.refuse(record.spot(excludes),
                   fmt::format("{} is both included and excluded. Drop one column, as with {}.",
                               in_quotes(record.lab), column_flag("ignore", *excludes)));
  }
  if (in) return flag_cell(*in);
  return excludes != nullptr ? flag_cell(!out.value_or(false)) : Cell{};
}

Cell read_text(const Record& record, const Column& column, const Account& account) {
  const Heading* heading = record.group->column(column.name);
  const GridCell* cell = record.cell(heading);
  // "NA" is as good a name as any.
  if (cell != nullptr && !is_dash(cell->text)) {
    check_not_error(account, *cell, record.title(column.name));
    if (column.type == ColumnType::name) check_name(account, *cell);
    return text_cell(cell->shown());
  }
  if (heading != nullptr && column.required && column.type == ColumnType::name) {
    account.refuse_cell(record.spot(heading), record.title(column.name) + " is blank.");
  }
  return {};
}

// Columns that are in the unit of the values, or of the results that the table serves.
bool is_measure_column(std::string_view name, const Account& account) {
  // Published degrees of equivalence have `d` in place of the value.
  return is_one_of(name, "half_width|d_cipm|d_regional") ||
         (name == "d" && account.wanted("include") != nullptr);
}

Cell read_cell(const Record& record, const Column& column, const FigureReader& figures,
               const Account& account) {
  if (column.name == "lab") return text_cell(record.lab);
  if (column.name == "point") return text_cell(record.point);
  if (column.name == "loop") return text_cell(record.loop);
  if (column.name == "include") return read_inclusion(record, account);
  const Heading* heading = record.group->column(column.name);
  if (column.type == ColumnType::flag) {
    const std::optional<bool> flag = read_flag(record, heading, column.name, account);
    return flag ? Cell{false,
                       record.cell(heading) != nullptr ? record.cell(heading)->text : "no",
                       {*flag ? 1.0 : 0.0}}
                : Cell{};
  }
  if (column.type == ColumnType::name || column.type == ColumnType::text)
    return read_text(record, column, account);
  const bool measured = is_one_of(column.name, "value|u") ||
                        is_measure_column(column.name, account) ||
                        (column.name == "k" && account.wanted("u") != nullptr);
  if (column.type == ColumnType::date || measured) return {};
  return figures.read(record, heading, column.name).cell;
}

Measure read_measure(const Record& record, const FigureReader& figures, const Account& account) {
  const Group& group = *record.group;
  Measure measure{&record};
  const bool uncertain = account.wanted("u") != nullptr;
  const bool gathered = !record.readings.empty() && record.readings.front() == record.value();
  if (!gathered) {
    measure.value = figures.read(record, group.column("value"), "value",
                                 uncertain ? &measure.plus_minus : nullptr);
  }
  for (const GridCell* cell : record.readings) {
    const Heading& heading = *std::ranges::lower_bound(record.roles->part->header.headings,
                                                       cell->column, {}, &Heading::column);
    measure.readings.push_back(figures.read(record, *cell, heading, "reading"));
  }
  for (const Column& column : account.columns) {
    if (!is_measure_column(column.name, account)) continue;
    measure.others.emplace_back(column.name,
                                figures.read(record, group.column(column.name), column.name));
  }
  if (!uncertain) return measure;
  measure.u = figures.read(record, group.column("u"), "u");
  measure.expanded = figures.read(record, group.one("U"), "U");
  measure.k = figures.read(record, group.column("k"), "k");
  measure.scatter = figures.read(record, group.one("s"), "s");
  measure.count = figures.read(record, group.one("n"), "n");
  for (const Heading* part : group.all("u_a"))
    measure.type_a.push_back(figures.read(record, part, "u_a"));
  for (const Heading* part : group.all("u_b"))
    measure.type_b.push_back(figures.read(record, part, "u_b"));
  return measure;
}

void read_date_column(const Records& records, std::size_t c, Account& account, Table& table) {
  std::vector<const GridCell*> cells;
  for (const Record& record : records) {
    const Heading* heading = record.group->column(table.columns[c].name);
    const GridCell* cell = record.cell(heading);
    if (cell == nullptr && account.options.dates_matter)
      check_not_unseen(account, record.spot(heading), record.title("date"));
    cells.push_back(cell != nullptr && !is_not_measured(cell->text) ? cell : nullptr);
  }
  const auto dates = read_dates(cells, account);
  for (std::size_t r = 0; r < dates.size(); ++r) {
    const std::optional<double>& date = dates[r];
    if (date) table.rows[r].cells[c] = {false, cells[r]->text, {*date, 1}};
  }
}

// Other numbers are taken as they stand, so their units must at least agree.
void check_one_unit(const Records& records, std::size_t c, const Account& account,
                    const Table& table) {
  std::map<std::string_view, const Cell*> firsts;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const Cell& cell = table.rows[r].cells[c];
    const Heading* heading = records[r].group->column(table.columns[c].name);
    if (cell.empty || heading == nullptr) continue;
    const Cell& first = *firsts.try_emplace(records[r].point, &cell).first->second;
    const bool percent = cell.unit != heading->unit && is_relative_unit(cell.unit) &&
                         table.columns[c].name == "sensitivity";
    if (!percent &&
        (table.columns[c].name == "reference" || unit_exponent(cell.unit, first.unit) == 0))
      continue;
    account.refuse_cell(records[r].spot(heading),
                        fmt::format("{} is in {}, but this column takes plain numbers in one unit.",
                                    records[r].title(table.columns[c].name),
                                    cell.unit.empty() ? "no unit" : in_quotes(cell.unit)));
  }
}

}  // namespace

std::vector<Figure*> Measure::widths() {
  std::vector<Figure*> all{&u, &expanded, &plus_minus, &scatter};
  for (Figure& part : type_a) all.push_back(&part);
  for (Figure& part : type_b) all.push_back(&part);
  for (auto& [name, figure] : others) all.push_back(&figure);
  std::erase_if(all, [](const Figure* figure) { return !*figure; });
  return all;
}

void read_cells(const Records& records, Account& account, Table& table) {
  const FigureReader figures(records, account);
  Measures measures;
  measures.reserve(records.size());
  for (const Record& record : records) {
    measures.push_back(read_measure(record, figures, account));
    const bool shares_line = account.turned || account.in_panels || record.roles->groups.size() > 1;
    const Spot spot = account.in_file(record.spot(record.group->column("value")));
    Row& row = table.rows.emplace_back(
        Row{.line = spot.line, .place_in_line = shares_line ? spot.column : 0});
    for (const Column& column : table.columns)
      row.cells.push_back(read_cell(record, column, figures, account));
  }
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    if (table.columns[c].type == ColumnType::date) read_date_column(records, c, account, table);
    if (table.columns[c].type == ColumnType::number) check_one_unit(records, c, account, table);
  }
  unify_value_units(measures, account, table);
  convert_widths(measures, account, table);
  const std::size_t value = table.index("value");
  for (std::size_t r = 0; r < measures.size(); ++r) {
    if (value < table.columns.size()) table.rows[r].cells[value] = measures[r].value.cell;
    for (const auto& [name, figure] : measures[r].others)
      table.rows[r].cells[table.index(name)] = figure.cell;
  }
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    table.present.push_back(
        std::ranges::any_of(table.rows, [&](const Row& row) { return !row.cells[c].empty; }) ||
        records.front().group->column(table.columns[c].name) != nullptr);
  }
  if (account.wanted("u") != nullptr) settle_uncertainties(measures, account, table);
}

}  // namespace gumshoe::jobs
