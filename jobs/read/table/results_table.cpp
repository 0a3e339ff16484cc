#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "jobs/read/table/consensus_builder.hpp"
#include "jobs/read/table/heading.hpp"
#include "jobs/read/table/interpret.hpp"
#include "jobs/read/table/table.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

void warn(Table& table, const Row& row, const std::string& message) {
  table.warnings.push_back(located(table.file, row.line, message));
}

void check_uncertainties(Table& table, bool needs_u) {
  bool warned = false;
  for (const Row& row : table.rows) {
    const Cell& u = table.cell(row, "u");
    const std::string lab = in_quotes(table.cell(row, "lab").text);
    if (u.empty && needs_u) refuse(table.file, row.line, lab + " has a value but no uncertainty");
    if (u.empty) continue;
    const double standard = u.number.value / table.cell(row, "k").number.value;
    if (!(standard > 0 && std::isfinite(standard))) {
      refuse(table.file, row.line,
             fmt::format("the uncertainty of {} is {}, but it must be positive and finite", lab,
                         standard));
    }
    const double spacing =
        std::abs(table.cell(row, "value").number.value) * std::numeric_limits<double>::epsilon();
    if (standard < 100 * spacing && !warned) {
      warn(table, row,
           fmt::format("the uncertainty of {} is near the rounding error of its value. Give the "
                       "values as differences from a nominal value.",
                       lab));
      warned = true;
    }
  }
}

// A slip of case or a stray mark would silently make two laboratories, points or loops out of one.
void check_spellings(Table& table, std::string_view column) {
  std::map<std::string, std::string> spellings;
  for (const Row& row : table.rows) {
    const std::string& name = table.cell(row, column).text;
    std::string key = lower_case(replace_all(name, " ", ""));
    key.resize(key.find_last_not_of(".,;:*") + 1);
    std::string& known = spellings.try_emplace(key, name).first->second;
    if (known.empty() || known == name) continue;
    warn(table, row,
         fmt::format("{} {} and {} are taken to be different", column, in_quotes(known),
                     in_quotes(name)));
    known.clear();
  }
}

void check_summary_rows(Table& table) {
  constexpr std::string_view kSummaries =
      "mean|average|weightedmean|median|total|sum|kcrv|referencevalue";
  for (const Row& row : table.rows) {
    const std::string& lab = table.cell(row, "lab").text;
    if (!is_one_of(heading_key(lab), kSummaries)) continue;
    if (&row == &table.rows.back() && table.cell(row, "include").empty) {
      refuse(table.file, row.line,
             fmt::format("the last row, {}, looks like a summary. Remove it or, if it is a "
                         "laboratory, move it up.",
                         in_quotes(lab)));
    }
    warn(table, row,
         fmt::format("{} is read as a laboratory. If the row is a summary, remove it.",
                     in_quotes(lab)));
  }
}

// Where only some rows say yes, the blanks were probably meant as no.
void check_inclusion(Table& table) {
  const Row* blank = nullptr;
  bool any_yes = false;
  for (const Row& row : table.rows) {
    const Cell& cell = table.cell(row, "include");
    if (!cell.empty && cell.number.value == 0) return;
    if (cell.empty && blank == nullptr) blank = &row;
    any_yes = any_yes || !cell.empty;
  }
  if (any_yes && blank != nullptr) {
    refuse(table.file, blank->line, "include is blank here and yes elsewhere. Write yes or no.");
  }
}

// The results at one point are compared as they stand, so they must share their unit.
void check_unit_column(Table& table) {
  std::map<std::string, std::string> units;
  for (const Row& row : table.rows) {
    const std::string& unit = table.cell(row, "unit").text;
    if (unit.empty()) continue;
    if (is_known_unit(unit) && is_known_unit(table.unit) && unit_exponent(unit, table.unit) != 0) {
      refuse(table.file, row.line,
             fmt::format("the unit is {} here and {} in the header. Give values and uncertainties "
                         "in one unit.",
                         in_quotes(unit), in_quotes(table.unit)));
    }
    const std::string& first = units.try_emplace(table.cell(row, "point").text, unit).first->second;
    if (unit_exponent(unit, first) != 0) {
      refuse(table.file, row.line,
             fmt::format("the unit is {} here and {} above. Give all results in one unit.",
                         in_quotes(unit), in_quotes(first)));
    }
  }
  if (table.unit.empty() && !units.empty() && std::ranges::all_of(units, [&](const auto& entry) {
        return unit_exponent(entry.second, units.begin()->second) == 0;
      })) {
    table.unit = units.begin()->second;
  }
}

Table read_either_format(const SourceFile& file, const std::vector<Column>& columns,
                         const TableOptions& options) {
  const std::optional<ConsensusBuilderFile> nist = read_consensus_builder(file, options.encoding);
  if (!nist) {
    return interpret(read_grid_for(file, columns, options), columns, options,
                     Unmeasured::leave_out);
  }
  // The format fixes what the settings would decide.
  Table table =
      interpret(nist->grid, columns, {.decimal = DecimalMark::point}, Unmeasured::leave_out);
  table.unit = nist->unit;
  table.coverage = nist->coverage;
  return table;
}

}  // namespace

Table read_results_table(const SourceFile& file, const std::vector<Column>& extra,
                         const TableOptions& options, bool needs_u) {
  std::vector<Column> columns{{"lab", ColumnType::name, true},
                              {"value", ColumnType::number, true},
                              {"u", ColumnType::number, needs_u},
                              {"k"},
                              {"dof"},
                              {"point", ColumnType::name},
                              {"loop", ColumnType::name},
                              {"date", ColumnType::date},
                              {"include", ColumnType::flag}};
  columns.insert(columns.end(), extra.begin(), extra.end());
  const bool own_unit = std::ranges::find(extra, "unit", &Column::name) == extra.end();
  if (own_unit) columns.push_back({"unit", ColumnType::name});

  Table table = read_either_format(file, columns, options);
  check_uncertainties(table, needs_u);
  for (const char* column : {"lab", "point", "loop"}) check_spellings(table, column);
  check_summary_rows(table);
  check_inclusion(table);
  check_unit_column(table);
  if (own_unit) table.remove("unit");
  return table;
}

}  // namespace gumshoe::jobs
