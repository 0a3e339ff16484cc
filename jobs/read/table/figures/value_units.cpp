// The results at one point are compared as they stand, so they must share their unit.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/figures/measures.hpp"

namespace gumshoe::jobs {
namespace {

std::vector<Figure*> values_of(Measure& measure) {
  std::vector<Figure*> values;
  if (measure.value) values.push_back(&measure.value);
  for (Figure& reading : measure.readings) values.push_back(&reading);
  return values;
}

// An uncertainty that states no unit is in that of its value, as it was written.
void lend_unit(Measure& measure, Account& account) {
  const std::vector<Figure*> values = values_of(measure);
  if (values.empty() || values.front()->cell.unit.empty()) return;
  const Figure& value = *values.front();
  const std::string& headed = value.heading->unit;
  const GridCell* cell = measure.record->cell(value.heading);
  for (Figure* width : measure.widths()) {
    const bool own_cell = width == &measure.plus_minus;
    if (!width->cell.unit.empty() ||
        (!own_cell && (width->heading->relative || !width->heading->label.empty())))
      continue;
    const bool differs = !headed.empty() && unit_exponent(value.cell.unit, headed) != 0;
    const bool percent = cell != nullptr && cell->shown().ends_with('%') && headed.empty();
    if (!own_cell && (differs || percent)) {
      account.refuse(
          width->spot,
          fmt::format("{} is shown in {}, but its uncertainty {} has no unit. Say which it has, as "
                      "with {}.",
                      measure.record->title("value"), in_quotes(value.cell.unit), width->cell.text,
                      column_flag(width->heading->role + "/" + value.cell.unit, *width->heading)));
    }
    width->cell.unit = value.cell.unit;
    width->lent_unit = true;
  }
}

void convert_value(Figure& value, const std::string& unit, const Record& record, Account& account) {
  if (value.cell.unit == unit) return;
  if (value.cell.unit.empty()) {
    if (record.group->one("unit") == nullptr) {
      account.warn(value.spot,
                   fmt::format("{} states no unit, and is taken to be in {} like the others",
                               record.title("value"), in_quotes(unit)));
    }
  } else {
    const std::optional<Scale> scale = unit_scale(value.cell.unit, unit);
    if (!scale || differ_in_zero(value.cell.unit, unit)) {
      account.refuse(
          value.spot,
          fmt::format(
              "the unit is {} here and {} above, and one does not convert to the other. "
              "Leave the row out with {}, or name the column of points with --column point=N.",
              in_quotes(value.cell.unit), in_quotes(unit),
              account.row_flag("skip-rows", *record.row)));
    }
    value.scale(*scale, account);
    if (!scale->is_one())
      account.note(fmt::format("values in {} converted to {}", value.cell.unit, unit));
  }
  value.cell.unit = unit;
}

// A coefficient in mV/K must not pass for one in V/K.
void check_coefficient(const Figure& value, const Account& account) {
  const std::string& unit = value.cell.unit;
  const std::size_t slash = unit.rfind('/');
  if (slash == kNowhere || account.options.unit.empty()) return;
  const std::optional<Scale> scale = unit_scale(unit.substr(0, slash), account.options.unit);
  if (!scale || scale->is_one()) return;
  account.refuse(value.spot,
                 fmt::format("the coefficient is in {}, but the results are in {}. Give it and its "
                             "uncertainty in {}{}, in the file or with {}.",
                             unit, account.options.unit, account.options.unit, unit.substr(slash),
                             account.cell_flag(value.spot)));
}

// The mean, and s from the differences to it (JCGM 100, 4.2.1 and 4.2.2).
void average_readings(Measure& measure, const Account& account) {
  const std::vector<Figure>& readings = measure.readings;
  if (readings.empty()) return;
  const auto n = static_cast<double>(readings.size());
  const Figure& first = readings.front();
  double shift = 0;
  for (const Figure& reading : readings) shift += (reading.value() - first.value()) / n;
  const double mean = first.value() + shift;
  double squares = 0;
  for (const Figure& reading : readings)
    squares += (reading.value() - mean) * (reading.value() - mean);
  if (!std::isfinite(squares))
    account.refuse_cell(first.spot, "the readings are too large to average.");
  const auto derived = [&](double number) {
    return Figure{{false, fmt::format("{:.15g}", number), {number, 0}, first.cell.unit},
                  first.heading,
                  first.spot,
                  true};
  };
  if (!measure.value) measure.value = derived(mean);
  if (!measure.count) measure.count = derived(n);
  if (!measure.scatter && n > 1) measure.scatter = derived(std::sqrt(squares / (n - 1)));
}

}  // namespace

void unify_value_units(Measures& measures, Account& account, Table& table) {
  // The rows of a table of coefficients are different quantities.
  const bool by_row = account.wanted("influence") != nullptr;
  std::map<std::string, std::string> units;
  std::string label;
  for (Measure& measure : measures) {
    lend_unit(measure, account);
    for (const Figure* value : values_of(measure)) {
      const std::string& headed = value->heading->unit;
      if (!value->cell.unit.empty())
        units.try_emplace(measure.record->point, headed.empty() ? value->cell.unit : headed);
      label = value->heading->label;
    }
  }
  const std::string& given = account.options.unit;
  for (auto& [point, unit] : units) {
    if (!account.results && !given.empty() && unit_scale(unit, given)) unit = given;
  }
  for (Measure& measure : measures) {
    const auto unit = units.find(measure.record->point);
    for (Figure* value : values_of(measure)) {
      if (unit != units.end() && !by_row)
        convert_value(*value, unit->second, *measure.record, account);
      if (by_row) check_coefficient(*value, account);
    }
    average_readings(measure, account);
  }
  const auto like_first = [&](const auto& entry) {
    return unit_exponent(entry.second, units.begin()->second) == 0;
  };
  if (units.empty()) {
    table.unit = label;
  } else if (std::ranges::all_of(units, like_first)) {
    table.unit = units.begin()->second;
  } else {
    std::vector<std::string> each;
    each.reserve(units.size());
    for (const auto& [point, unit] : units)
      each.push_back(fmt::format("{} at {}", unit, in_quotes(point)));
    account.note("values in " + short_list(each));
  }
}

}  // namespace gumshoe::jobs
