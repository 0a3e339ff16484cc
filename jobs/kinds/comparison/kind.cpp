#include "jobs/kinds/kind.hpp"

#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/evaluation.hpp"
#include "jobs/kinds/comparison/findings.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/kinds/comparison/outliers.hpp"
#include "jobs/kinds/comparison/point_json.hpp"
#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/kinds/comparison/settings.hpp"

namespace gumshoe::jobs {
namespace {

Json evaluate_scenario(const Setting& document, Context& context) {
  const Setting& settings = document.at("comparison");
  ComparisonScenario scenario = read_comparison(settings, context);
  if (const Setting* pilot = settings.find("pilot")) {
    check_known(*pilot, scenario.labs, "laboratory");
  } else if (const Setting* r = settings.find("lab_correlation")) {
    context.warn(r->warning("has no effect, since no pilot is named"));
  }
  std::erase_if(scenario.points, [&](const ComparisonPoint& point) {
    return !context.wants_point(point.comparison.name);
  });
  for (ComparisonPoint& point : scenario.points) {
    narrow_to_focus(point.comparison, context);
    if (context.simulator().samples()) check(point.comparison);
  }

  Json json = result_start(scenario.unit, scenario.coverage);
  Json& points = json["points"] = Json::array();
  PointWarnings warnings;
  MaskedOutliers outliers;
  for (ComparisonPoint& point : scenario.points) {
    const ComparisonResult result = evaluate_comparison(point.comparison, context);
    warnings.add(point.comparison.name, result.warnings);
    outliers.add(point.comparison, result, context);
    points.push_back(point_json(point, result, context));
  }
  warnings.report(scenario.points.size(), context);
  outliers.report("", context);
  if (context.wants("findings")) judge_points(points, context.simulator().options().coverage);
  return json;
}

std::vector<StudyColumn> study_columns(const Json& result) {
  std::vector<StudyColumn> columns;
  const Json& point = json_at(result, "points.0");
  if (json_at(point, "method.simulated") != true) {
    columns = {{"reference", "references[0].value"},
               {"u_reference", "references[0].u"},
               {"birge", "consistency.birge"},
               {"p", "consistency.p"}};
  }
  if (!json_at(point, "procedure").is_null()) {
    columns.insert(columns.end(), {{"p_inconsistent", "procedure.p_inconsistent"},
                                   {"p_any_exclusion", "procedure.p_any_exclusion"},
                                   {"u_procedure", "procedure.references[0].u"},
                                   {"coverage", "procedure.references[0].coverage"}});
  }
  return columns;
}

Setting from_flags(const Setting& flags) {
  const Setting& file = flags.at("files").items().at(0);
  Setting settings = comparison_from_flags(flags, file);
  if (const Setting* points = flags.find("points")) settings.set("points", comma_list(*points));
  if (const Setting* matrix = flags.find("covariance")) {
    settings.set("correlations", {}).set("covariance", *matrix);
  }
  Setting document;
  document.set("title", Setting::of_text("Comparison"));
  document.set("comparison", std::move(settings));
  return document;
}

}  // namespace

const Kind& comparison_kind() {
  static const Kind kKind{.name = "comparison",
                          .keys = {"comparison"},
                          .evaluate = evaluate_scenario,
                          .findings = comparison_findings,
                          .study_columns = study_columns,
                          .from_flags = from_flags,
                          .upgrade = upgrade_points};
  return kKind;
}

}  // namespace gumshoe::jobs
