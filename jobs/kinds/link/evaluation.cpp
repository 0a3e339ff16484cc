#include "jobs/kinds/link/evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/evaluation.hpp"
#include "jobs/kinds/comparison/figures_json.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/kinds/comparison/outliers.hpp"
#include "jobs/kinds/comparison/point_json.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/kinds/link/as_ratio.hpp"
#include "jobs/kinds/link/equivalence_json.hpp"
#include "jobs/kinds/link/link_json.hpp"
#include "jobs/kinds/link/procedure_json.hpp"
#include "jobs/read/text/text.hpp"
#include "models/common.hpp"
#include "models/evaluate.hpp"

namespace gumshoe::jobs {
namespace {

// One point with its results, before they are written down.
struct EvaluatedPoint {
  std::vector<Link> links;  // with their comparisons; none at a point that is not linked
  std::vector<models::PendingLink> linked;
  std::vector<ComparisonResult> unlinked;
};

std::string regional_tag(std::size_t k) {
  return k == 0 ? "regional" : fmt::format("regional {}", k + 1);
}

// Completes the point's links with their comparisons, and drops the work that nobody will read.
EvaluatedPoint prepare(LinkPoint& point, Context& context) {
  std::size_t most_labs = 0;
  const auto narrow = [&](std::optional<ComparisonPoint>& side) {
    if (!side) return;
    narrow_to_focus(side->comparison, context);
    most_labs = std::max(most_labs, labs_of(side->comparison).size());
  };
  narrow(point.cipm);
  for (RegionalPoint& regional : point.regionals) narrow(regional.point);
  EvaluatedPoint prepared;
  for (RegionalPoint& regional : point.regionals) {
    if (!regional.link) continue;
    Link& link = *regional.link;
    link.bilateral = affordable(link.bilateral, most_labs, context);
    link.against_correlation = context.wants("against_r");
    link.procedure = link.procedure && (context.wants("procedure") || context.wants("coverage") ||
                                        context.wants("coverage_if_uncorrelated"));
    Link& whole = prepared.links.emplace_back(link);
    if (point.cipm && !link.published) whole.cipm = point.cipm->comparison;
    if (regional.point) whole.regional = regional.point->comparison;
  }
  if (!context.simulator().samples()) return prepared;
  if (!prepared.links.empty()) models::check(prepared.links);
  for (const RegionalPoint& regional : point.regionals) {
    if (!regional.link) check(regional.point->comparison);
  }
  return prepared;
}

std::vector<models::PendingLink> evaluate_links(std::vector<Link>& links, Context& context) {
  const std::string prefix = links[0].name.empty() ? "link" : links[0].name;
  std::vector<models::PendingLink> linked = models::evaluate(links, context.simulator(), prefix);
  bool frozen =
      links[0].cipm && freeze_exclusions(*links[0].cipm, *linked[0].result.cipm, "CIPM", context);
  for (std::size_t k = 0; k < links.size(); ++k) {
    if (links[k].regional &&
        freeze_exclusions(*links[k].regional, *linked[k].result.regional, regional_tag(k), context))
      frozen = true;
  }
  return frozen ? models::evaluate(links, context.simulator(), prefix) : std::move(linked);
}

ComparisonResult evaluate_unlinked(Comparison& comparison, std::size_t k, Context& context) {
  if (k == 0) return evaluate_comparison(comparison, context);
  const std::string prefix = comparison.name + " " + regional_tag(k);
  ComparisonResult result = models::evaluate(comparison, context.simulator(), prefix);
  if (!freeze_exclusions(comparison, result, regional_tag(k), context)) return result;
  return models::evaluate(comparison, context.simulator(), prefix);
}

// Each regional comparison is judged over its own points, and then takes its place in the result.
class LinkWriter {
 public:
  LinkWriter(const LinkScenario& scenario, Context& context)
      : scenario_(scenario), context_(context) {
    for (const LinkPoint& point : scenario.points)
      several_ = several_ || point.regionals.back().position > 0;
  }

  void add(const LinkPoint& point, EvaluatedPoint evaluated) {
    std::vector<LinkResult> results;
    for (models::PendingLink& link : evaluated.linked) results.push_back(std::move(link.result));
    for (std::size_t k = 0; k < point.regionals.size(); ++k) {
      const RegionalPoint& regional = point.regionals[k];
      Json json = results.empty()
                      ? unlinked_json(point, regional, evaluated.unlinked[k])
                      : linked_json(point, regional, evaluated.links[k], results[k], results[0]);
      json["comparison"] = name_json(regional.name);
      json["unit"] = name_json(regional.unit);
      by_regional_[regional.position].points.push_back(std::move(json));
    }
    const bool tabled = !results.empty() && results[0].regional && context_.wants("equivalence");
    tables_.push_back(tabled ? equivalence_table_json(scenario_, point, results) : Json());
    if (!results.empty() && evaluated.links[0].cipm)
      cipm_outliers_.add(*evaluated.links[0].cipm, *results[0].cipm, context_);
  }

  Json finish() {
    warnings_.report(scenario_.points.size(), context_);
    cipm_outliers_.report("the CIPM comparison", context_);
    for (auto& [position, side] : by_regional_) {
      side.outliers.report(
          several_ ? in_quotes(text_at(side.points[0], "comparison")) : "the regional comparison",
          context_);
      if (context_.wants("findings")) judge(side.points);
    }
    Json json = result_start(scenario_.unit, scenario_.coverage);
    json["events"] = std::move(events_);
    Json& points = json["points"] = Json::array();
    for (const LinkPoint& point : scenario_.points) {
      Json others = Json::array();
      for (const RegionalPoint& regional : point.regionals) {
        Side& side = by_regional_[regional.position];
        const bool is_first = &regional == point.regionals.data();
        (is_first ? points : others).push_back(std::move(side.points[side.taken++]));
        if (!is_first) others.back().erase("cipm");
      }
      points.back()["other_regionals"] = std::move(others);
      points.back()["equivalence"] = std::move(tables_[points.size() - 1]);
    }
    return json;
  }

 private:
  struct Side {
    Json points = Json::array();
    MaskedOutliers outliers;
    std::size_t taken = 0;
  };

  void warn(const LinkPoint& point, const RegionalPoint& regional,
            std::vector<std::string> warnings) {
    for (std::string& warning : warnings) {
      if (several_ && !warning.starts_with("CIPM"))
        warning = fmt::format("in {}: {}", in_quotes(regional.name), warning);
    }
    warnings_.add(point.name, warnings);
  }

  Json unlinked_json(const LinkPoint& point, const RegionalPoint& regional,
                     const ComparisonResult& result) {
    warn(point, regional, result.warnings);
    by_regional_[regional.position].outliers.add(regional.point->comparison, result, context_);
    Json json = point_json(*regional.point, result, context_);
    json["link"] = nullptr;
    return json;
  }

  Json linked_json(const LinkPoint& point, const RegionalPoint& regional, const Link& link,
                   const LinkResult& result, const LinkResult& first) {
    warn(point, regional, result.warnings);
    if (result.regional)
      by_regional_[regional.position].outliers.add(*link.regional, *result.regional, context_);
    put_birge_events(events_, result,
                     &result == &first ? point.name : models::joined(regional.name, point.name));
    Json json = link_point_json(point, regional, result, first.cipm, context_);
    if (json.contains("cipm")) json["cipm"]["unit"] = name_json(scenario_.cipm_unit);
    json["link"]["unit"] =
        name_json(link.form == LinkForm::ratio && link.apply ? scenario_.cipm_unit : regional.unit);
    json["link"]["as_ratio"] = first.cipm && context_.wants("as_ratio")
                                   ? as_ratio_json(link, result, *first.cipm)
                                   : Json();
    return json;
  }

  void judge(Json& points) const {
    const double coverage = context_.simulator().options().coverage;
    judge_points(points, coverage);
    for (Json& point : points) {
      if (point["link"].is_null()) continue;
      judge_link_procedure(point, coverage);
      if (flag_at(point, "cipm.published")) {
        point["cipm"]["method"]["reference_description"] =
            "the published weighted mean, whose results are recovered from their degrees of "
            "equivalence";
      }
    }
  }

  const LinkScenario& scenario_;
  Context& context_;
  bool several_ = false;
  std::map<std::size_t, Side> by_regional_;
  std::vector<Json> tables_;
  Json events_ = Json::object();
  PointWarnings warnings_;
  MaskedOutliers cipm_outliers_;
};

}  // namespace

Json evaluate_link_scenario(const Setting& document, Context& context) {
  LinkScenario scenario = read_link(document, context);
  std::erase_if(scenario.points,
                [&](const LinkPoint& point) { return !context.wants_point(point.name); });
  std::vector<EvaluatedPoint> evaluated;
  for (LinkPoint& point : scenario.points) evaluated.push_back(prepare(point, context));
  for (std::size_t p = 0; p < evaluated.size(); ++p) {
    if (!evaluated[p].links.empty()) {
      evaluated[p].linked = evaluate_links(evaluated[p].links, context);
      continue;
    }
    for (RegionalPoint& regional : scenario.points[p].regionals) {
      evaluated[p].unlinked.push_back(
          evaluate_unlinked(regional.point->comparison, evaluated[p].unlinked.size(), context));
    }
  }
  LinkWriter writer(scenario, context);
  for (std::size_t p = 0; p < evaluated.size(); ++p) {
    for (auto& [result, simulate_procedure] : evaluated[p].linked) {
      if (simulate_procedure) simulate_procedure(context.simulator(), result);
    }
    writer.add(scenario.points[p], std::move(evaluated[p]));
  }
  return writer.finish();
}

void upgrade_link_result(Json& result) {
  upgrade_points(result);
  for (Json& point : result.at("points")) {
    point["comparison"] = "regional";
    point["unit"] = json_at(result, "unit");
    point["other_regionals"] = Json::array();
    point["equivalence"] = nullptr;
    if (point["link"].is_null()) continue;
    if (point.contains("cipm"))
      point["cipm"].update({{"published", false}, {"unit", json_at(result, "unit")}});
    Json& link = point["link"];
    link["form"] = "difference";
    link["unit"] = json_at(result, "unit");
    for (const char* key : {"factor", "u_factor", "as_ratio"}) link[key] = nullptr;
    Json correlations = Json::object();
    for (const Json* lab : items_at(link, "labs")) {
      if (number_at(*lab, "u_transfer"))
        correlations[text_at(*lab, "lab")] = json_at(link, "lab_correlation");
    }
    link["lab_correlations"] = correlations;
    link["true_lab_correlations"] = correlations;
    put_no_link_procedure(point);
    judge_link_procedure(point, result.at("coverage").get<double>());
  }
}

}  // namespace gumshoe::jobs
