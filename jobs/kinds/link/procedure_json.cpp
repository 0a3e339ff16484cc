#include "jobs/kinds/link/procedure_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/judgements.hpp"

namespace gumshoe::jobs {
namespace {

Estimate coverage_of(const std::vector<Estimate>& figures, std::size_t i) {
  return i < figures.size() ? figures[i] : Estimate();
}

Estimate least_coverage(const std::vector<Estimate>& figures) {
  const auto least = std::ranges::min_element(figures, {}, &Estimate::value);
  return least != figures.end() ? *least : Estimate();
}

using CoverageKeys = std::pair<const char*, const char*>;
constexpr CoverageKeys kOwnCoverage{"coverage", "coverage_if_uncorrelated"};

void put_coverages(Json& json, CoverageKeys keys, const Estimate& at_true_r,
                   const Estimate& if_uncorrelated) {
  put_estimate(json, keys.first, at_true_r);
  put_estimate(json, keys.second, if_uncorrelated);
}

void put_linked_coverages(Json& point, const LinkCoverage& real, const LinkCoverage& uncorrelated) {
  for (std::size_t l = 0; l < point["references"].size(); ++l) {
    put_coverages(point["references"][l]["linked"], kOwnCoverage,
                  coverage_of(real.linked_references, l),
                  coverage_of(uncorrelated.linked_references, l));
  }
  for (std::size_t i = 0; i < point["labs"].size(); ++i) {
    put_coverages(point["labs"][i]["linked_doe"], kOwnCoverage, coverage_of(real.linked_does, i),
                  coverage_of(uncorrelated.linked_does, i));
  }
}

Json against_r_json(const std::vector<CorrelationCase>& cases) {
  Json list = Json::array();
  for (const CorrelationCase& one : cases) {
    Json& json = list.emplace_back(json_object(9));
    json["r"] = one.r;
    json["U"] = number_json(one.link_expanded);
    json["U_reference"] = number_json(one.reference_expanded);
    put_estimate(json, "coverage", one.coverage.link);
    put_estimate(json, "coverage_reference", least_coverage(one.coverage.linked_references));
    put_estimate(json, "coverage_doe", least_coverage(one.coverage.linked_does));
  }
  return list;
}

Json low_coverage_flag(const Json& figure, const std::string& key, double nominal) {
  const std::optional<double> real = number_at(figure, key);
  if (!real) return nullptr;
  return is_low_coverage(*real, number_at(figure, key + "_se").value_or(0), nominal);
}

void judge_coverages(Json& figure, double nominal) {
  if (!figure.is_object()) return;
  figure["low_coverage"] = low_coverage_flag(figure, "coverage", nominal);
  figure["low_if_uncorrelated"] = low_coverage_flag(figure, "coverage_if_uncorrelated", nominal);
}

}  // namespace

void put_link_procedure(Json& point, const Link& link, const LinkResult& result,
                        const Context& context) {
  const LinkProcedure procedure = result.procedure.value_or(LinkProcedure());
  const LinkCoverage& real = procedure.coverage;
  const LinkCoverage uncorrelated = procedure.if_uncorrelated.value_or(LinkCoverage());
  put_linked_coverages(point, real, uncorrelated);
  Json& json = point["link"]["procedure"] = nullptr;
  // An audit finds its figures without sampling, so the keys are there even before any trial.
  const bool to_come = link.procedure && !link.given && !context.simulator().samples();
  if (!result.procedure && !to_come) return;
  json = json_object(18);
  put_coverages(json, kOwnCoverage, real.link, uncorrelated.link);
  put_coverages(json, {"coverage_reference", "coverage_reference_if_uncorrelated"},
                least_coverage(real.linked_references),
                least_coverage(uncorrelated.linked_references));
  put_coverages(json, {"coverage_doe", "coverage_doe_if_uncorrelated"},
                least_coverage(real.linked_does), least_coverage(uncorrelated.linked_does));
  json["trials"] = procedure.simulation.trials;
  json["approximate"] = procedure.approximate;
  json["against_r"] = against_r_json(result.against_correlation);
}

void put_no_link_procedure(Json& point) {
  put_linked_coverages(point, {}, {});
  point["link"]["procedure"] = nullptr;
}

void judge_link_procedure(Json& point, double coverage) {
  judge_coverages(point["link"]["procedure"], coverage);
  for (Json& loop : point["references"]) judge_coverages(loop["linked"], coverage);
  for (Json& lab : point["labs"]) judge_coverages(lab["linked_doe"], coverage);
}

}  // namespace gumshoe::jobs
