#include "jobs/kinds/model/series_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/random/hash.hpp"
#include "jobs/read/units/unit.hpp"

namespace gumshoe::jobs {
namespace {

// From the unit that the file states to the scenario's, if both state one.
double factor_between(const Setting& stated, const std::string& of_file, const std::string& unit) {
  if (of_file.empty() || unit.empty() || of_file == unit) return 1;
  const std::optional<Unit> from = find_unit(of_file);
  const std::optional<Unit> to = find_unit(unit);
  if (from && to && from->dimension == to->dimension && from->origin == to->origin)
    return unit_factor(*from, *to);
  stated.fail(
      fmt::format("the column is in {0}, which no factor turns into {1}: state the unit as {0}",
                  of_file, unit));
}

Series column_of_file(const Setting& stated, const std::string& unit, Context& context) {
  constexpr const char* kRole = "series";
  stated.allow_keys({"file", "column", "sheet", "encoding", "decimal", "cells", "skip_rows"});
  TableOptions options = table_options(stated);
  options.named = {{kRole, stated.at("column").name()}};
  options.rest_is_ignored = true;
  const Table& table =
      context.table(stated.at("file"), {{kRole, ColumnType::number, true}}, options);
  Series series;
  for (const Row& row : table.rows) {
    const Cell& cell = table.cell(row, kRole);
    if (cell.empty) continue;
    const double factor = factor_between(stated, cell.unit, unit);
    const std::size_t column = engine::Hash().text(stated.at("column").name()).value();
    series.values.push_back(factor * context.measured(cell.number, table.file, row.line, column));
    series.typed.push_back(cell.text);
    series.lines.push_back(row.line);
    series.resolution = std::min(series.resolution, factor * cell.number.last_digit);
  }
  return series;
}

}  // namespace

Series read_series(const Setting& stated, const std::string& unit, Context& context) {
  if (stated.type == Setting::Type::table) return column_of_file(stated, unit, context);
  Series series;
  for (const Setting& item : stated.items()) {
    series.values.push_back(context.measured(item));
    series.typed.push_back(item.typed);
    series.resolution = std::min(series.resolution, item.printed.last_digit);
  }
  return series;
}

}  // namespace gumshoe::jobs
