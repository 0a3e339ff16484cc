#include "jobs/kinds/kind.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/evaluation.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/kinds/comparison/point_json.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/kinds/link/findings.hpp"
#include "jobs/kinds/link/link_json.hpp"
#include "models/evaluate.hpp"

namespace gumshoe::jobs {
namespace {

// Completes the point's link with its comparisons, and drops the work that nobody will read.
void prepare(LinkPoint& point, Context& context) {
  std::size_t most_labs = 0;
  for (std::optional<ComparisonPoint>* side : {&point.cipm, &point.regional}) {
    if (!*side) continue;
    narrow_to_focus((*side)->comparison, context);
    most_labs = std::max(most_labs, labs_of((*side)->comparison).size());
  }
  if (!point.link) return;
  point.link->bilateral = affordable(point.link->bilateral, most_labs, context);
  if (point.cipm) point.link->cipm = point.cipm->comparison;
  if (point.regional) point.link->regional = point.regional->comparison;
}

LinkResult evaluate_point(Link& link, Context& context) {
  const std::string prefix = link.name.empty() ? "link" : link.name;
  LinkResult result = models::evaluate(link, context.simulator(), prefix);
  const bool cipm_frozen =
      link.cipm && result.cipm && freeze_exclusions(*link.cipm, *result.cipm, "CIPM", context);
  const bool regional_frozen =
      link.regional && result.regional &&
      freeze_exclusions(*link.regional, *result.regional, "regional", context);
  if (!cipm_frozen && !regional_frozen) return result;
  return models::evaluate(link, context.simulator(), prefix);
}

Json evaluate_link(const Setting& document, Context& context) {
  LinkScenario scenario = read_link(document, context);
  std::erase_if(scenario.points,
                [&](const LinkPoint& point) { return !context.wants_point(point.name); });
  for (LinkPoint& point : scenario.points) {
    prepare(point, context);
    if (!context.simulator().samples()) continue;
    if (point.link) {
      check(*point.link);
    } else if (point.regional) {
      check(point.regional->comparison);
    }
  }

  Json points = Json::array();
  Json events = Json::object();
  PointWarnings warnings;
  for (LinkPoint& point : scenario.points) {
    if (point.link) {
      const LinkResult result = evaluate_point(*point.link, context);
      warnings.add(point.name, result.warnings);
      points.push_back(link_point_json(point, *point.link, result, context));
      put_birge_events(events, result, point.name);
    } else if (point.regional) {
      const ComparisonResult result = evaluate_comparison(point.regional->comparison, context);
      warnings.add(point.name, result.warnings);
      points.push_back(point_json(*point.regional, result, context));
      points.back()["link"] = nullptr;
    }
  }
  warnings.report(scenario.points.size(), context);
  if (context.wants("findings")) judge_points(points, context.simulator().options().coverage);
  Json json = result_start(scenario.unit, scenario.coverage);
  json["events"] = std::move(events);
  json["points"] = std::move(points);
  return json;
}

std::vector<StudyColumn> study_columns(const Json& /*result*/) {
  return {{"link", "link.value"}, {"u_link", "link.u"}, {"birge", "link.birge"}};
}

Setting from_flags(const Setting& flags) {
  const std::vector<Setting>& files = flags.at("files").items();
  Setting cipm = comparison_from_flags(flags, files.at(0));
  if (const Setting* pilot = flags.find("cipm_pilot")) cipm.set("pilot", *pilot);
  Setting link;
  for (const char* key : {"lab_correlation", "method", "bilateral", "external_uncertainty"}) {
    if (const Setting* flag = flags.find(key)) link.set(key, *flag);
  }
  if (const Setting* labs = flags.find("linking_labs")) link.set("labs", comma_list(*labs));
  if (const Setting* points = flags.find("points")) link.set("points", comma_list(*points));
  Setting document;
  document.set("title", Setting::of_text("Link of a regional comparison to a CIPM one"));
  // These tables were never typed, so messages must not name them.
  document.set("link", std::move(link)).path.clear();
  document.set("cipm", std::move(cipm));
  document.set("regional", comparison_from_flags(flags, files.at(1)));
  return document;
}

}  // namespace

const Kind& link_kind() {
  static const Kind kKind{.name = "link",
                          .keys = {"link", "cipm", "regional"},
                          .evaluate = evaluate_link,
                          .findings = link_findings,
                          .study_columns = study_columns,
                          .from_flags = from_flags,
                          .upgrade = upgrade_points};
  return kKind;
}

}  // namespace gumshoe::jobs
