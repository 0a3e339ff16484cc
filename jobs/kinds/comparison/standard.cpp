#include "jobs/kinds/comparison/standard.hpp"

#include <fmt/core.h>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

Rows read_instabilities(const Setting& settings, const std::string& unit, Context& context) {
  const Setting* given = settings.find("instability");
  if (given != nullptr && given->type == Setting::Type::number) {
    return Rows({row_of_u(*given)});
  }
  return read_rows(
      settings, "instability",
      {{"u", ColumnType::number, true}, {"point", ColumnType::name}, {"loop", ColumnType::name}},
      context, {}, unit);
}

Rows read_influences(const Setting& settings, const std::string& unit, Context& context) {
  Setting own = settings;
  own.set("unit", Setting::of_text(unit));
  return read_rows(own, "influences",
                   value_columns({{"influence", ColumnType::name, true},
                                  {"reference", ColumnType::number, true},
                                  {"loop", ColumnType::name}}),
                   context);
}

double read_instability(const Setting& row, const Context& context) {
  if (row.has("U") || row.has("k") || !row.has("u")) {
    if (const std::optional<double> u = read_u(row, context)) return *u;
  }
  return context.measured_width(row.at("u"));
}

Distribution read_condition(const Setting& row, const std::string& name, const Context& context) {
  if (!row.has(name)) {
    row.fail(fmt::format(
        "its {} is missing, and the result is to be corrected for it or tested against it",
        in_quotes(name)));
  }
  const double value = context.measured(row.at(name));
  const Setting* half_width = row.find(name + "_half_width");
  const Setting* u = row.find("u_" + name);
  if (half_width != nullptr && u != nullptr) {
    row.fail(fmt::format("give {} or {}, not both", half_width->key, u->key));
  }
  if (half_width != nullptr) {
    return Distribution::rectangular(value, context.measured_width(*half_width));
  }
  return Distribution::normal(value, u != nullptr ? context.measured_width(*u) : 0);
}

void check_influence_name(const std::string& name, const Setting& place) {
  if (is_one_of(name, "lab|value|u|U|k|dof|point|loop|date|include|budget|corrected|bias|unit"))
    place.fail(in_quotes(name) + " is a column of the results already");
}

// Each once: those that are fitted or tested, after `stated`.
std::vector<std::string> influence_names(const std::vector<std::string>& stated,
                                         const TravellingStandard& standard) {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (!contains(names, name)) names.push_back(name);
  };
  for (const std::string& name : stated) add(name);
  for (const FittedInfluence& influence : standard.fitted_influences) add(influence.name);
  for (const std::string& name : standard.tested_influences) add(name);
  return names;
}

}  // namespace

StandardSettings::StandardSettings(const Setting& settings, Context& context) {
  settings.allow_keys({"drift", "epoch", "slope_uncertainty", "instability",
                       "instability_distribution", "influences", "shared_coefficients",
                       "correction_dof", "fit_influences", "drift_shape", "change_of_drift",
                       "test_influences"});
  common_.drift = settings.flag_or("drift", false);
  common_.slope_uncertainty = settings.flag_or("slope_uncertainty", true);
  common_.shared_coefficients = settings.flag_or("shared_coefficients", true);
  read_choice(settings, "instability_distribution", common_.instability);
  common_.correction_dof = settings.number_if("correction_dof");
  if (common_.correction_dof.value_or(1) <= 0) settings.at("correction_dof").must_be("positive");
  if (settings.has("epoch")) epoch_ = settings.at("epoch").date();
  if (const Setting* shape = settings.find("drift_shape");
      shape != nullptr && shape->choice({"line", "exponential"}) == 1)
    common_.drift_shape = DriftShape::exponential;
  if (const Setting* change = settings.find("change_of_drift")) common_.change_day = change->date();
  for (const Setting& entry : settings.table_or_empty("fit_influences").entries()) {
    check_influence_name(entry.key, entry);
    common_.fitted_influences.push_back({entry.key, entry.finite_number()});
  }
  if (const Setting* tested = settings.find("test_influences")) {
    for (const std::string& name : tested->names()) {
      check_influence_name(name, *tested);
      if (!contains(common_.tested_influences, name)) common_.tested_influences.push_back(name);
    }
  }
  influences_ = read_influences(settings, "", context);
}

void StandardSettings::read_in_unit(const Setting& settings, const std::string& unit,
                                    Context& context) {
  instabilities_ = read_instabilities(settings, unit, context);
  if (!unit.empty()) influences_ = read_influences(settings, unit, context);
}

std::vector<Column> StandardSettings::condition_columns() const {
  std::vector<Column> columns;
  std::vector<std::string> names;
  for (const Setting& row : influences_.all()) {
    names.push_back(row.at("influence").name());
    check_influence_name(names.back(), row.at("influence"));
  }
  for (const std::string& name : influence_names(names, common_))
    columns.insert(columns.end(), {{name}, {name + "_half_width"}, {"u_" + name}});
  if (!columns.empty()) columns.push_back({"corrected", ColumnType::flag});
  return columns;
}

void StandardSettings::check_names(const std::vector<std::string>& points,
                                   const std::vector<std::string>& loops) const {
  for (const Rows* rows : {&instabilities_, &influences_}) {
    rows->check_names("point", points);
    rows->check_names("loop", loops);
  }
}

void StandardSettings::describe(Comparison& comparison, const Context& context) const {
  comparison.standard = common_;
  for (const Setting* row : influences_.at(comparison.name)) {
    comparison.standard.influences.push_back({row->at("influence").name(),
                                              row->at("reference").finite_number(),
                                              read_value(*row, context), name_in(*row, "loop")});
  }
  std::vector<std::string> loops;
  for (const Setting* row : instabilities_.at(comparison.name)) {
    const std::string loop = name_in(*row, "loop");
    if (contains(loops, loop)) row->fail("an earlier row gives this instability already");
    loops.push_back(loop);
    comparison.loops.push_back({.loop = loop, .instability = read_instability(*row, context)});
  }
}

std::vector<Condition> read_conditions(const Setting& row, const TravellingStandard& standard,
                                       const Context& context) {
  std::vector<Condition> conditions;
  std::vector<std::string> names;
  for (const Influence& influence : standard.influences) {
    if (influence.loop.empty() || influence.loop == name_in(row, "loop"))
      names.push_back(influence.name);
  }
  for (const std::string& name : influence_names(names, standard))
    conditions.push_back({name, read_condition(row, name, context)});
  return conditions;
}

}  // namespace gumshoe::jobs
