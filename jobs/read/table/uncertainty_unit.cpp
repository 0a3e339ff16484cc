#include "jobs/read/table/uncertainty_unit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Shifts the decimal digits, so that 0.07 mV has the same bits as 0.00007 V.
double shifted(double value, int exponent) {
  const std::string text = fmt::format("{:.14e}", value);
  const std::size_t e = text.find('e');
  const std::optional<PrintedNumber> number = parse_printed_number(
      fmt::format("{}e{}", text.substr(0, e), std::stoi(text.substr(e + 1)) + exponent));
  return number ? number->value : value * power_of_ten(exponent);
}

// Nobody prints 10.0000123 beside an uncertainty of 0.5 in the same unit.
bool values_are_far_finer(const Table& table, std::size_t column) {
  return std::ranges::any_of(table.rows, [&](const Row& row) {
    const Cell& value = table.cell(row, "value");
    const Cell& u = row.cells[column];
    return !value.empty && !u.empty && value.number.last_digit * 500 < u.number.last_digit;
  });
}

[[noreturn]] void refuse_unit(const Table& table, const Header& header, const std::string& cause) {
  refuse(table.file, header.line,
         cause +
             ". Give the uncertainties in the unit of the values, and state that unit in both "
             "headings.");
}

}  // namespace

std::string adopt_value_unit(const Header& header, const Heading& heading, std::size_t column,
                             Table& table) {
  const std::string name = in_quotes(heading.text);
  if (heading.relative) refuse_unit(table, header, name + " is a relative uncertainty");
  if (heading.unit.empty()) return "";
  if (is_one_of(heading.unit, "k|2")) {
    refuse(table.file, header.line,
           name + " is a quotient. Name the column 'u' if it holds standard uncertainties.");
  }
  if (!table.has("value")) {
    if (table.unit.empty()) table.unit = heading.unit;
    if (unit_exponent(heading.unit, table.unit) != 0) {
      refuse_unit(table, header, "u and U differ in their units");
    }
    return "";
  }
  if (table.unit.empty()) {
    if (heading.unit.find('%') != std::string::npos || values_are_far_finer(table, column)) {
      refuse_unit(table, header,
                  fmt::format("{} {}, and the values state no unit", name,
                              is_relative_unit(heading.unit) ? "may be relative" : "has a unit"));
    }
    table.warnings.push_back(
        located(table.file, header.line,
                fmt::format("the values state no unit, and are taken to be in that of {}", name)));
    if (is_known_unit(heading.unit)) table.unit = heading.unit;
    return "";
  }

  const std::optional<int> exponent = unit_exponent(heading.unit, table.unit);
  if (!exponent) {
    refuse_unit(
        table, header,
        fmt::format("{} is not in the unit of the values, {}", name, in_quotes(table.unit)));
  }
  if (*exponent == 0) return "";
  for (Row& row : table.rows) {
    Cell& cell = row.cells[column];
    if (cell.empty) continue;
    cell.number.value = shifted(cell.number.value, *exponent);
    cell.number.last_digit = shifted(cell.number.last_digit, *exponent);
    if (!std::isfinite(cell.number.value)) {
      refuse(table.file, row.line, fmt::format("{} is too large to convert", in_quotes(cell.text)));
    }
  }
  return fmt::format(" converted to {}", table.unit);
}

}  // namespace gumshoe::jobs
