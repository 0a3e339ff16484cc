#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/figures/cells.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

bool is_width_role(std::string_view role) {
  return is_one_of(role, "u|U|u_a|u_b|s|half_width");
}

// The rule that a number breaks in its role, or "".
std::string_view broken_rule(std::string_view role, const GridCell& cell,
                             const PrintedNumber& number) {
  if (!is_standard_name(role) && !is_one_of(role, "u_a|u_b|s|n|reading")) return "";
  if (role != "dof" && !std::isfinite(number.value)) return "be finite";
  if (role == "value") return cell.merged ? "not be merged over several rows" : "";
  if (number.concise_u) return "not have a figure in brackets";
  if (is_width_role(role)) return number.value < 0 ? "not be negative" : "";
  return role != "reading" && number.value <= 0 ? "be positive" : "";
}

GridCell with_text(const GridCell& cell, const std::string& text) {
  GridCell part = cell;
  part.text = text;
  return part;
}

// The numbers alone, without their units and marks.
std::vector<GridCell> numbers_in(const Records& records, const Account& account) {
  std::vector<GridCell> numbers;
  const auto add = [&](const GridCell* cell) {
    if (cell == nullptr || cell->kind != GridCell::Kind::text) return;
    const std::optional<FigureText> figure = figure_in(*cell);
    if (!figure) return;
    numbers.push_back(with_text(*cell, figure->number));
    if (!figure->width.empty()) numbers.push_back(with_text(*cell, figure->width));
  };
  for (const Record& record : records) {
    for (const Column& column : account.columns) {
      if (column.type == ColumnType::number) add(record.cell(record.group->column(column.name)));
    }
    for (const char* role : {"U", "u_a", "u_b", "s"}) {
      for (const Heading* heading : record.group->all(role)) add(record.cell(heading));
    }
    std::ranges::for_each(record.readings, add);
  }
  return numbers;
}

}  // namespace

void check_name(const Account& account, const GridCell& cell) {
  if (cell.text.size() <= limits::kNameBytes) return;
  account.refuse_cell(cell, fmt::format("the name {} is longer than the limit of {} bytes.",
                                        in_quotes(cell.text), limits::kNameBytes));
}

void check_not_error(const Account& account, const GridCell& cell, std::string_view what) {
  if (cell.kind != GridCell::Kind::error) return;
  account.refuse_cell(cell, fmt::format("{} is {}, {}", what, in_quotes(cell.text),
                                        cell.text.starts_with('=')
                                            ? "a formula without a stored result. A spreadsheet "
                                              "program stores one when it saves the workbook."
                                            : "a spreadsheet error."));
}

std::string unseen_formula_hint(const Account& account) {
  if (!account.grid.formulas_read_as_empty) return "";
  return " In an xls workbook a formula reads as empty, too: save it as xlsx.";
}

void check_not_unseen(const Account& account, Spot spot, std::string_view what) {
  if (!account.grid.formulas_read_as_empty || spot.column == kNowhere) return;
  account.refuse_cell(spot, fmt::format("{} is empty.{} A cell that is truly empty needs a dash.",
                                        what, unseen_formula_hint(account)));
}

void Figure::scale(const Scale& by, const Account& account) {
  if (by.is_one()) return;
  PrintedNumber& number = cell.number;
  number.value = by.of(number.value);
  number.last_digit = by.of(number.last_digit);
  if (number.concise_u) number.concise_u = by.of(*number.concise_u);
  if (!std::isfinite(number.value)) {
    account.refuse_cell(spot, fmt::format("{} is too large to convert.", in_quotes(cell.text)));
  }
}

FigureReader::FigureReader(const Records& records, Account& account)
    : account_(&account), numbers_(account, numbers_in(records, account)) {
  if (numbers_.decimal_comma()) account.format.emplace_back("decimal commas");
}

std::string FigureReader::unit_of(const Record& record, const Heading& heading,
                                  std::string_view role) const {
  const bool width = is_width_role(role);
  const Heading* units = record.group->one(width ? "u_unit" : "unit");
  // Without values, the one column of units is that of the uncertainties.
  if (width && units == nullptr && account_->wanted("value") == nullptr)
    units = record.group->one("unit");
  const GridCell* cell = width || is_one_of(role, "value|reading") ? record.cell(units) : nullptr;
  if (cell == nullptr || is_dash(cell->text)) return heading.unit;
  check_name(*account_, *cell);
  if (is_known_unit(cell->text) && !heading.unit.empty() &&
      unit_exponent(cell->text, heading.unit) != 0) {
    account_->refuse(
        *cell,
        fmt::format("the unit is {} here and {} in the header. If the header is right, give {}.",
                    in_quotes(cell->text), in_quotes(heading.unit), column_flag("ignore", *units)));
  }
  return heading.unit.empty() ? cell->text : heading.unit;
}

Figure FigureReader::read(const Record& record, const Heading* heading, std::string_view role,
                          Figure* width) const {
  const GridCell* cell = record.cell(heading);
  if (cell == nullptr && heading != nullptr)
    check_not_unseen(*account_, record.spot(heading), record.title(role));
  if (cell == nullptr || is_not_measured(cell->text)) return {{}, heading, record.spot(heading)};
  return read(record, *cell, *heading, role, width);
}

Figure FigureReader::read(const Record& record, const GridCell& cell, const Heading& heading,
                          std::string_view role, Figure* width) const {
  const std::string what = record.title(role);
  check_not_error(*account_, cell, what);
  const FigureText text = figure_in(cell).value_or(FigureText{cell.text});
  const auto refuse = [&](std::string_view rule) {
    account_->refuse_cell(cell, fmt::format("{} is {}, but it must {}.", what, cell.shown(), rule));
  };
  if ((!text.width.empty() && width == nullptr) || (text.only_width && !is_width_role(role)))
    refuse("have no ±");
  if (!text.unit.empty() && is_one_of(role, "k|dof|n")) refuse("have no unit");
  Figure figure{{false, text.number, numbers_.read(with_text(cell, text.number), what), text.unit},
                &heading,
                cell};
  if (const auto rule = broken_rule(role, cell, figure.cell.number); !rule.empty()) refuse(rule);
  if (text.unit.empty()) figure.cell.unit = unit_of(record, heading, role);
  if (!text.width.empty()) {
    *width = {
        {false, text.width, numbers_.read(with_text(cell, text.width), what), text.width_unit},
        &heading,
        cell};
    width->k = text.k;
    if (text.k.value_or(1) <= 0 || !broken_rule("U", cell, width->cell.number).empty())
      refuse("have a plain, positive figure after ±");
  }
  if (!text.mark.empty()) {
    account_->warn(cell, fmt::format("{} is read as {}, and its {} as the mark of a footnote", what,
                                     text.number, in_quotes(text.mark)));
  }
  if (cell.struck && role != "value")
    account_->warn(cell, what + " is struck through, but is read");
  return figure;
}

}  // namespace gumshoe::jobs
