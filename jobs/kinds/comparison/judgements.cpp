#include "jobs/kinds/comparison/judgements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/comparison/choice_json.hpp"
#include "jobs/result/rounding.hpp"
#include "jobs/result/validation_gap.hpp"
#include "models/common.hpp"
#include "models/estimators/estimator.hpp"
#include "models/exclusion/rule.hpp"

namespace gumshoe::jobs {
namespace {

// An uncertainty that is short by less than these factors is taken to cover the scatter.
constexpr double kLinkShortfall = 1.2;
constexpr double kMedianShortfall = 1.5;
// 92.5 % for a 95 % interval.
constexpr double kLowCoverageWidening = 1.1;

// The object under `key`, or null. Unlike [], it adds nothing.
Json* member(Json& json, const char* key) {
  const auto found = json.find(key);
  return found != json.end() && found->is_object() ? &*found : nullptr;
}

Json below(Figure p, Figure significance) {
  return p && significance ? Json(*p < *significance) : Json();
}

void judge_test(Json& test, Figure significance) {
  const Json fails = below(number_at(test, "p"), significance);
  test["consistent"] = fails.is_null() ? Json() : Json(fails == false);
}

const char* source_of_u(const Json& quantity, bool by_scatter) {
  const Figure gum = number_at(quantity, "gum.u");
  const Figure propagated = gum ? gum : number_at(quantity, "mc.u");
  if (by_scatter && number_at(quantity, "u") != propagated) return "scatter";
  if (number_at(quantity, "u") && number_at(quantity, "u") != propagated)
    return propagated ? "method" : "posterior";
  return gum ? "formula" : propagated ? "monte-carlo" : "interval";
}

void judge_quantity(Json* quantity, bool doubtful, bool by_scatter = false) {
  if (quantity == nullptr) return;
  Json& json = *quantity;
  if (json.contains("en")) {
    const Figure en = number_at(json, "en");
    json["discrepant"] = en ? Json(models::is_discrepant(*en)) : Json();
  }
  if (!json.contains("gum")) return;
  json["u_from"] = source_of_u(json, by_scatter);
  json["doubtful"] = doubtful;
  if (json["u_from"] == "scatter" && json["validation"]["verdict"].is_string()) {
    json["validation"]["verdict"] = verdict_name(Verdict::not_applicable);
  }
}

// Whether the propagated interval gives another pass or fail than the formula. U = 2u stands for
// 95 %; at another coverage the formula's own interval takes its place.
bool changed_by_interval(const Json& doe, double coverage) {
  const Figure low = number_at(propagated_interval(doe), "0");
  const Figure high = number_at(propagated_interval(doe), "1");
  const Figure d = number_at(doe, "d");
  const Figure expanded = number_at(doe, std::abs(coverage - 0.95) < 0.01 ? "U" : "U_p");
  if (!low || !high || !d || !expanded || text_at(doe, "u_from") != "formula") return false;
  const double outside = std::max(*low, -*high);
  const Figure se = number_at(doe, *d > 0 ? "mc.se.interval.0" : "mc.se.interval.1");
  const double noise = number_at(doe, "exact.median") ? 0 : 2 * se.value_or(0);
  return std::abs(*d) > *expanded ? outside < -noise : outside > noise;
}

const models::RuleDefinition& rule_in(const Json& json, const char* key) {
  return models::definition_of(
      models::rule_named(text_at(json, key)).value_or(ExclusionRule::none));
}

const models::EstimatorDefinition& estimator_at(const Json& point) {
  return models::definition_of(
      models::reference_named(text_at(point, "method.reference")).value_or(Reference::given));
}

void describe_method(Json& point) {
  for (Json& exclusion : point["exclusions"]) {
    exclusion["description"] =
        fmt::format(fmt::runtime(*rule_in(exclusion, "reason").reason_text),
                    fmt::arg("statistic", fixed(number_at(exclusion, "statistic"), 2)));
  }
  Json* method = member(point, "method");
  if (method == nullptr) return;
  (*method)["estimated"] = estimator_at(point).estimated();
  (*method)["reference_description"] = *estimator_at(point).description;
  (*method)["exclude_description"] = fmt::format(
      fmt::runtime(*rule_in(*method, "exclude").description),
      fmt::arg("mad_factor", number_at(*method, "mad_factor").value_or(0)),
      fmt::arg("significance", percent(number_at(*method, "significance").value_or(0))));
}

// The comparisons of all points, or their links, with what sets them apart.
struct Tested {
  const char* significance;
  bool (*has_finite_dof)(const Json& subject);
  const char* (*treatment)(const Json& subject);  // of scatter that chance does not explain
};

bool results_have_finite_dof(const Json& point) {
  return std::ranges::any_of(items_at(point, "labs"), [](const Json* lab) {
    return number_at(*lab, "results.0.dof").has_value();
  });
}

const char* treatment_by_reference(const Json& point) {
  if (!estimator_at(point).estimated()) return "not-assumed";
  if (number_at(point, "consistency.tau") > 0 || estimator_at(point).allows_for_scatter ||
      text_at(point, "method.reference_uncertainty") != "propagated") {
    return "allowed-for";
  }
  const bool resisted = !*estimator_at(point).has_derivative &&
                        std::ranges::all_of(items_at(point, "references"), [](const Json* loop) {
                          return number_at(*loop, "u_scatter").value_or(0) <=
                                 kMedianShortfall * number_at(*loop, "U").value_or(0) / 2;
                        });
  return resisted ? "resisted" : "unexplained";
}

bool differences_have_finite_dof(const Json& link) {
  return std::ranges::any_of(items_at(link, "labs"),
                             [](const Json* lab) { return number_at(*lab, "dof").has_value(); });
}

const char* treatment_by_link(const Json& link) {
  const Figure u = number_at(link, "u");
  return u && kLinkShortfall * *u >= number_at(link, "u_external") ? "allowed-for" : "unexplained";
}

void judge_consistency(const std::vector<Json*>& subjects, const Tested& tested) {
  std::vector<Json*> with_test;
  std::vector<double> p;
  for (Json* subject : subjects) {
    Json& test = (*subject)["consistency"];
    judge_test(test, number_at(*subject, tested.significance));
    test["p_adjusted"] = test["excess"] = nullptr;
    if (test["consistent"].is_null()) continue;
    // χ² takes the variances as known, and fails too often when they are not.
    const Figure simulated = tested.has_finite_dof(*subject) ? number_at(test, "p_mc") : Figure();
    p.push_back(std::max(number_at(test, "p"), simulated).value_or(1));
    with_test.push_back(subject);
  }
  p = adjusted_for_number(p);
  for (std::size_t i = 0; i < p.size(); ++i) {
    const Json& subject = *with_test[i];
    Json& test = (*with_test[i])["consistency"];
    test["p_adjusted"] = p[i];
    test["excess"] = flag_at(test, "consistent")                      ? "none"
                     : p[i] < number_at(subject, tested.significance) ? tested.treatment(subject)
                                                                      : "chance";
  }
}

bool is_unexplained(const Json& subject) {
  return text_at(subject, "consistency.excess") == "unexplained";
}

void judge_coverage(Json& simulated, double coverage) {
  for (Json& one : simulated) {
    const Figure real = number_at(one, "coverage");
    const double se = number_at(one, "coverage_se").value_or(0);
    one["low_coverage"] = real ? Json(is_low_coverage(*real, se, coverage)) : Json();
  }
}

void judge_comparison(Json& point, double coverage) {
  const Figure significance = number_at(point, "method.significance");
  const bool by_scatter = text_at(point, "method.reference_uncertainty") != "propagated";
  const bool doubtful = is_unexplained(point);
  describe_method(point);
  judge_test(point["initial_consistency"], significance);
  for (Json& loop : point["references"]) {
    judge_quantity(&loop, doubtful, by_scatter);
    // Where Knapp and Hartung keep the propagated u, its coverage factor is still theirs.
    if (by_scatter && number_at(loop, "u_scatter")) loop["u_from"] = "scatter";
    if (Json* line = member(loop, "drift")) {
      // Readings that lie exactly on a sloping line have no p.
      const Figure p = number_at(*line, "p").value_or(number_at(*line, "slope") == 0 ? 1 : 0);
      (*line)["significant"] = below(p, significance);
    }
  }
  for (Json& lab : point["labs"]) {
    for (const char* key : {"doe", "doe_without_tau", "doe_left_out"})
      judge_quantity(member(lab, key), doubtful, by_scatter);
    Json& doe = lab["doe"];
    doe["changed_by_interval"] = doe.contains("gum") && changed_by_interval(doe, coverage);
  }
  for (Json& pair : point["bilateral"]) judge_quantity(&pair, doubtful, by_scatter);
  if (point.contains("alternatives")) judge_coverage(point["alternatives"], coverage);
  if (member(point, "procedure") != nullptr)
    judge_coverage(point["procedure"]["references"], coverage);
}

// The regional reference cancels from the linked figures, but not from the link itself.
void judge_link(Json& point, double coverage) {
  Json& link = point["link"];
  const bool doubtful = is_unexplained(link) || is_unexplained(json_at(point, "cipm"));
  const bool cancels = flag_at(link, "applied") && number_at(link, "labs.0.u_transfer");
  const bool linked_doubtful =
      (flag_at(link, "applied") && doubtful) || (!cancels && is_unexplained(point));
  judge_quantity(&link, doubtful || (cancels && is_unexplained(point)));
  for (const char* key : {"t_internal", "t_external"}) {
    if (Json* test = member(link, key))
      (*test)["significant"] = below(number_at(*test, "p"), number_at(link, "significance"));
  }
  for (Json& loop : point["references"]) judge_quantity(member(loop, "linked"), linked_doubtful);
  for (Json& lab : point["labs"]) {
    Json& doe = lab["linked_doe"];
    judge_quantity(&doe, linked_doubtful);
    doe["changed_by_interval"] = doe.contains("gum") && changed_by_interval(doe, coverage);
  }
  for (Json& pair : link["bilateral"]) judge_quantity(&pair, linked_doubtful);
}

void upgrade_comparison(Json& point) {
  if (member(point, "method") == nullptr) return;
  point["method"]["correction_dof"] = nullptr;
  point["advice"] = advice_json(point);
  if (member(point, "procedure") == nullptr ||
      text_at(point, "method.reference_uncertainty") == "scatter")
    return;
  // Release 1 gave a median the coverage of its interval by scatter, which coverage_scatter keeps.
  for (Json& loop : point["procedure"]["references"]) {
    loop["coverage"] = json_at(loop, "coverage_propagated");
    loop["coverage_se"] = json_at(loop, "coverage_propagated_se");
  }
}

}  // namespace

void judge_points(Json& points, double coverage) {
  std::vector<Json*> own;
  std::vector<Json*> cipm;
  std::vector<Json*> links;
  for (Json& point : points) {
    own.push_back(&point);
    if (Json* side = member(point, "cipm")) cipm.push_back(side);
    if (Json* link = member(point, "link")) links.push_back(link);
  }
  for (const std::vector<Json*>& side : {own, cipm}) {
    judge_consistency(side,
                      {"method.significance", results_have_finite_dof, treatment_by_reference});
    for (Json* point : side) judge_comparison(*point, coverage);
  }
  judge_consistency(links, {"significance", differences_have_finite_dof, treatment_by_link});
  for (Json* point : own) {
    if (member(*point, "link") != nullptr) judge_link(*point, coverage);
  }
}

void upgrade_points(Json& result) {
  const double coverage = result.at("coverage").get<double>();
  for (Json& point : result.at("points")) {
    upgrade_comparison(point);
    if (Json* cipm = member(point, "cipm")) upgrade_comparison(*cipm);
    if (Json* link = member(point, "link")) {
      (*link)["external_uncertainty"] = false;
      (*link)["u_excess"] = nullptr;
    }
  }
  judge_points(result.at("points"), coverage);
}

std::vector<double> adjusted_for_number(const std::vector<double>& p) {
  std::vector<std::size_t> order(p.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p[i]; });
  std::vector<double> adjusted(p.size());
  double least = 1;
  for (std::size_t rank = p.size(); rank > 0; --rank) {
    const std::size_t i = order[rank - 1];
    adjusted[i] = least =
        std::min(least, p[i] * (static_cast<double>(p.size()) / static_cast<double>(rank)));
  }
  return adjusted;
}

bool is_low_coverage(double real, double se, double nominal) {
  return widening_needed(real + 3 * se, nominal) > kLowCoverageWidening;
}

double widening_needed(double real, double nominal) {
  const auto k = [](double p) {
    return engine::coverage_factor(std::clamp(p, 1e-6, 1 - 1e-12), kInfiniteDof);
  };
  return k(nominal) / k(real);
}

}  // namespace gumshoe::jobs
