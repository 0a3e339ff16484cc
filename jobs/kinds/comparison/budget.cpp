#include "jobs/kinds/comparison/budget.hpp"

#include <fmt/core.h>

#include <cmath>

#include "jobs/kinds/model/input.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// A total and its components are each rounded, often upwards.
constexpr double kTotalMayDifferBy = 0.1;

double positive(const Setting& setting, double number) {
  if (!(setting.finite_number() > 0)) setting.must_be("positive");
  return number;
}

Component read_component(std::string name, Setting row, const Context& context) {
  if (row.type == Setting::Type::number) row = row_of_u(row);
  if (row.has("value")) row.at("value").fail("a component of a budget has no value");
  if (!row.has("readings") && !row.has("lower")) row.set("value", Setting::of_number(0));
  const Distribution error =
      read_distribution(row, context, {"point", "lab", "loop", "component", "sensitivity"});
  const Setting* sensitivity = row.find("sensitivity");
  if (sensitivity == nullptr) return {std::move(name), error};
  return {std::move(name), error.error_scaled_by(std::abs(sensitivity->finite_number()))};
}

void compare_with_total(const Setting& row, const std::vector<Component>& budget,
                        Context& context) {
  const std::optional<double> total = read_u(row, context);
  if (!total) return;
  double combined = 0;
  for (const Component& component : budget) {
    combined = std::hypot(combined, component.distribution.u());
  }
  if (std::abs(combined - *total) <= kTotalMayDifferBy * *total) return;
  context.warn({fmt::format("{}: {} states u = {:.3g}, but its budget gives {:.3g}, which is used",
                            place_of(row), in_quotes(name_in(row, "lab")), *total, combined),
                row.where()});
}

}  // namespace

std::optional<double> read_u(const Setting& row, const Context& context) {
  const Setting* standard = row.find("u");
  const Setting* expanded = row.find("U");
  const Setting* k = row.find("k");
  if (standard != nullptr && expanded != nullptr) row.fail("give u or U, not both");
  if (expanded == nullptr && k != nullptr) k->fail("k belongs with U, the expanded uncertainty");
  if (standard != nullptr) return positive(*standard, context.measured_width(*standard));
  if (expanded == nullptr) return std::nullopt;
  if (k == nullptr) expanded->fail("U is ambiguous without its coverage factor k");
  return positive(*expanded, context.measured_width(*expanded)) / positive(*k, k->number());
}

Setting row_of_u(const Setting& u) {
  Setting row{.path = u.path, .file = u.file, .line = u.line};
  row.set("u", u);
  return row;
}

double read_dof(const Setting& row) {
  const Setting* dof = row.find("dof");
  if (dof == nullptr) return kInfiniteDof;
  if (!(dof->number() > 0)) dof->must_be("positive");
  return dof->number();
}

Rows read_budgets(const Setting& settings, Context& context, const std::string& unit) {
  const std::vector<Column> columns{{"lab", ColumnType::name, true},
                                    {"component", ColumnType::name, true},
                                    {"point", ColumnType::name},
                                    {"loop", ColumnType::name},
                                    {"u"},
                                    {"half_width"},
                                    {"dof"},
                                    {"distribution", ColumnType::name},
                                    {"sensitivity"}};
  return read_rows(settings, "budgets", columns, context, {"beta", "slack", "readings"}, unit);
}

std::vector<Component> read_budget(const Setting& row, const RowList& budgets, Context& context) {
  std::vector<Component> budget;
  for (const Setting& entry : row.table_or_empty("budget").entries()) {
    budget.push_back(read_component(entry.key, entry, context));
  }
  const std::string& lab = row.at("lab").name();
  for (const Setting* line : budgets) {
    if (line->at("lab").name() != lab) continue;
    if (line->has("loop") && name_in(*line, "loop") != name_in(row, "loop")) continue;
    budget.push_back(read_component(line->at("component").name(), *line, context));
  }
  if (!budget.empty()) compare_with_total(row, budget, context);
  return budget;
}

std::vector<Column> value_columns(std::vector<Column> first) {
  first.insert(first.end(), {{"value", ColumnType::number, true},
                             {"point", ColumnType::name},
                             {"u"},
                             {"half_width"},
                             {"dof"},
                             {"distribution", ColumnType::name}});
  return first;
}

Distribution read_value(const Setting& row, const Context& context) {
  return read_distribution(row, context, {"point", "loop", "influence", "reference"});
}

}  // namespace gumshoe::jobs
