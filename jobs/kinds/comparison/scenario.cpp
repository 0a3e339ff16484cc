#include "jobs/kinds/comparison/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/kinds/comparison/correlations.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/kinds/comparison/simulated.hpp"
#include "jobs/kinds/comparison/standard.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostMissingWarnings = 10;

void check_keys(const Setting& settings) {
  std::vector<std::string> keys = evaluation_keys();
  keys.insert(keys.end(), {"results", "simulated", "unit", "points", "pilot", "budgets",
                           "correlations", "traceability", "given_reference", "standard", "at"});
  for (const std::string& key : table_keys()) keys.push_back(key);
  settings.allow_keys(keys);
  if (settings.has("results") == settings.has("simulated")) {
    settings.fail("give either 'results', or the table 'simulated' for simulated laboratories");
  }
  if (settings.has("simulated") && settings.has("budgets")) {
    settings.at("budgets").fail("simulated laboratories have no budgets");
  }
}

std::vector<std::string> distinct(const Rows& rows, std::string_view key) {
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const Setting& row : rows.all()) {
    std::string name = name_in(row, key);
    if (seen.insert(name).second) names.push_back(std::move(name));
  }
  return names;
}

Measurement read_measurement(const Setting& row, const RowList& budgets,
                             const TravellingStandard& standard, Context& context) {
  Measurement measurement{.lab = row.at("lab").name(),
                          .loop = name_in(row, "loop"),
                          .value = context.measured(row.at("value")),
                          .dof = read_dof(row),
                          .budget = read_budget(row, budgets, context),
                          .include = row.flag_or("include", true),
                          .conditions = read_conditions(row, standard, context),
                          .corrected = row.flag_or("corrected", false),
                          .place = place_of(row)};
  if (tidy(measurement.lab).empty()) row.at("lab").fail("the laboratory has no name");
  const std::optional<double> u = read_u(row, context);
  if (!u && measurement.budget.empty()) row.fail("it has a value, but no uncertainty or budget");
  measurement.u = u.value_or(0);
  if (const Setting* date = row.find("date")) measurement.day = date->date();
  return measurement;
}

// Returns the epoch: the one that is stated, or else the earliest date.
double count_days_from(std::optional<double> epoch, std::vector<Measurement>& measurements) {
  const bool stated = epoch.has_value();
  for (const Measurement& each : measurements) {
    if (each.day && !stated) epoch = std::min(epoch.value_or(*each.day), *each.day);
  }
  for (Measurement& each : measurements) {
    if (each.day) *each.day -= epoch.value_or(0);
  }
  return epoch.value_or(0);
}

class Reader {
 public:
  Reader(const Setting& settings, Context& context)
      : settings_(settings),
        context_(context),
        standard_(settings.table_or_empty("standard"), context) {
    read_evaluation(settings, common_);
    if (const Setting* simulated = settings.find("simulated")) {
      common_.simulated = true;
      common_.measurements = simulated_measurements(*simulated);
      labs_ = labs_of(common_);
      points_ = settings.has("points") ? settings.at("points").names() : std::vector{std::string()};
    } else {
      results_ =
          read_result_rows(settings, standard_.condition_columns(), standard_.drifts(), context);
      labs_ = distinct(results_.rows, "lab");
      points_ = results_.rows.points();
    }
    if (results_.unit.empty()) results_.unit = settings.text_or("unit", "");
    standard_.read_in_unit(settings.table_or_empty("standard"), results_.unit, context);
    budgets_ = read_budgets(settings, context, results_.unit);
    references_ =
        read_rows(settings, "given_reference", value_columns({{"loop", ColumnType::name}}), context,
                  {}, results_.unit);
    if (contains(labs_, name_in(settings, "pilot"))) common_.pilot = name_in(settings, "pilot");
    check_names();
  }

  ComparisonScenario read() {
    ComparisonScenario scenario{.labs = labs_,
                                .unit = unit_in_use(settings_, results_.unit, context_),
                                .coverage = results_.coverage};
    const std::vector<std::string> chosen =
        settings_.has("points") ? settings_.at("points").names() : points_;
    if (chosen.empty() || std::set(chosen.begin(), chosen.end()).size() < chosen.size()) {
      settings_.at("points").fail("name one or more points, each once");
    }
    for (const std::string& name : chosen) scenario.points.push_back(read_point(name));
    return scenario;
  }

 private:
  void check_names() const {
    const std::vector<std::string> loops = distinct(results_.rows, "loop");
    for (const Rows* rows : {&budgets_, &references_}) {
      rows->check_names("point", points_);
      rows->check_names("lab", labs_);
      rows->check_names("loop", loops);
    }
    standard_.check_names(points_, loops);
    check_correlation_names(settings_, points_, labs_, context_);
    for (const char* key : {"points", "at"}) {
      if (settings_.has(key)) check_known(settings_.at(key), points_, "point");
    }
  }

  void leave_out(const Setting& own, Comparison& comparison) const {
    const Setting* labs =
        own.has("leave_out") ? own.find("leave_out") : settings_.find("leave_out");
    if (labs == nullptr) return;
    const std::vector<std::string> names = labs->names();
    // The flag of a link serves both comparisons, and a laboratory may be in one only.
    if (labs->file || settings_.key == "comparison") check_known(*labs, labs_, "laboratory");
    for (const std::string& name : names) {
      if (contains(labs_, name)) continue;
      context_.warn(fmt::format("--leave-out: {} has no laboratory {}.{}",
                                settings_.at("results").text(), in_quotes(name),
                                suggestion(name, labs_)));
    }
    for (Measurement& each : comparison.measurements) {
      each.include = each.include && !contains(names, each.lab);
    }
  }

  void give_references(Comparison& comparison) const {
    const RowList rows = references_.at(comparison.name);
    if (rows.empty() && !references_.all().empty() && comparison.reference == Reference::given) {
      settings_.at("given_reference").fail("it has no row for " + in_quotes(comparison.name));
    }
    std::set<std::string> loops;
    for (const Setting* row : rows) {
      if (comparison.reference != Reference::given) row->fail("this needs reference = \"given\"");
      const std::string loop = name_in(*row, "loop");
      if (!loops.insert(loop).second) row->fail("an earlier row gives this reference already");
      comparison.loops.push_back({.loop = loop, .reference = read_value(*row, context_)});
    }
  }

  ComparisonPoint read_point(const std::string& name) {
    ComparisonPoint point{.comparison = common_};
    Comparison& comparison = point.comparison;
    comparison.name = name;
    const Setting& own = settings_at(settings_, name, evaluation_keys());
    read_evaluation(own, comparison);
    for (const Setting* level : {&settings_, &own})
      check_reference_keys(*level, comparison, labs_, context_);
    standard_.describe(comparison, context_);
    const RowList rows = results_.rows.at(name);
    const RowList budgets = budgets_.at(name);
    for (const Setting* row : rows) {
      comparison.measurements.push_back(
          read_measurement(*row, budgets, comparison.standard, context_));
    }
    point.epoch = count_days_from(standard_.epoch(), comparison.measurements);
    if (comparison.standard.change_day) *comparison.standard.change_day -= point.epoch;
    leave_out(own, comparison);
    give_references(comparison);
    read_correlations(settings_, rows, comparison, context_);

    const std::vector<std::string> present = labs_of(comparison);
    const std::set<std::string_view> known(present.begin(), present.end());
    std::ranges::copy_if(labs_, std::back_inserter(point.missing),
                         [&](const std::string& lab) { return !known.contains(lab); });
    return point;
  }

  const Setting& settings_;
  Context& context_;
  StandardSettings standard_;
  Rows budgets_;
  Rows references_;
  ResultRows results_;
  Comparison common_;
  std::vector<std::string> labs_;
  std::vector<std::string> points_;
};

void warn_of_missing(const ComparisonScenario& scenario, const Setting& settings,
                     Context& context) {
  std::map<std::string, std::vector<std::string>> gaps;
  for (const ComparisonPoint& point : scenario.points) {
    for (const std::string& lab : point.missing) gaps[lab].push_back(point.comparison.name);
  }
  const std::string side = settings.key == "cipm" ? " in the CIPM comparison" : "";
  if (gaps.size() > kMostMissingWarnings) {
    context.warn(fmt::format("{} laboratories have no result at some points{}", gaps.size(), side));
    return;
  }
  for (const auto& [lab, points] : gaps) {
    context.warn(
        fmt::format("{} has no result at {}{}", in_quotes(lab), quoted_list(points), side));
  }
}

}  // namespace

ComparisonScenario read_comparison(const Setting& settings, Context& context) {
  check_keys(settings);
  ComparisonScenario scenario = Reader(settings, context).read();
  warn_of_missing(scenario, settings, context);
  return scenario;
}

std::vector<std::string> labs_of(const Comparison& comparison) {
  std::vector<std::string> labs;
  std::set<std::string_view> seen;
  for (const Measurement& each : comparison.measurements) {
    if (seen.insert(each.lab).second) labs.push_back(each.lab);
  }
  return labs;
}

Setting comma_list(const Setting& flag) {
  Setting list{.type = Setting::Type::list, .path = flag.path};
  std::istringstream names(flag.text());
  for (std::string name; std::getline(names, name, ',');) {
    list.children.push_back(Setting::of_text(tidy(name)));
  }
  return list;
}

Setting comparison_from_flags(const Setting& flags, const Setting& file) {
  Setting settings;
  settings.set("results", file);
  std::vector<std::string> keys = evaluation_keys();
  keys.insert(keys.end(), {"pilot", "unit", "budgets"});
  for (const std::string& key : keys) {
    const Setting* flag = flags.find(key);
    if (flag != nullptr) settings.set(key, key == "leave_out" ? comma_list(*flag) : *flag);
  }
  copy_table_flags(flags, settings);
  Setting standard;
  for (const char* key : {"drift", "instability"}) {
    if (const Setting* flag = flags.find(key)) standard.set(key, *flag);
  }
  if (!standard.children.empty()) settings.set("standard", std::move(standard));
  return settings;
}

}  // namespace gumshoe::jobs
