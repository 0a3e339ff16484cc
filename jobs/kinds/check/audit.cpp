#include "jobs/kinds/check/audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "jobs/kinds/check/rounding_effect.hpp"

namespace gumshoe::jobs {
namespace {

// The normal quantile for a central 99.9 %.
constexpr double kStandardErrors = 3.2905;
// An adaptive run may stop after so few trials that its error would excuse a wrong figure.
constexpr std::uint64_t kDefaultTrials = 1'000'000;

struct Recomputed {
  const Claim* claim;
  Json computed;  // null: infinite degrees of freedom
  bool sampled = false;
  std::optional<double> se;
  Changes rounding;
};

bool mentions(const Claim& claim, std::string_view key) {
  const auto& steps = claim.address.steps;
  return std::any_of(steps.begin(), steps.end(), [&](const PathStep& s) { return s.text == key; });
}

// Null stands for infinity there, unless the uncertainty itself is missing.
bool is_dof(const Claim& claim) {
  return claim.address.steps.back().text.ends_with("dof");
}

[[noreturn]] void refuse(const Claim& claim, std::string_view problem) {
  claim.published.fail(
      fmt::format("the figure '{}' cannot be checked: {}", claim.address.figure, problem));
}

void take(Recomputed& figure, const Located& found) {
  const Claim& claim = *figure.claim;
  if (found.value == nullptr) refuse(claim, found.problem);
  if (found.value->is_null() && !is_dof(claim))
    refuse(claim, "it does not exist for this scenario");
  figure.computed = *found.value;
  const Setting::Type type = figure.computed.is_string()    ? Setting::Type::text
                             : figure.computed.is_boolean() ? Setting::Type::flag
                                                            : Setting::Type::number;
  if (type == Setting::Type::text) std::ignore = claim.published.text();
  if (type == Setting::Type::flag) std::ignore = claim.published.flag();
  if (type == Setting::Type::number) std::ignore = claim.published.number();
  if (found.se != nullptr) figure.se = number_at(*found.se);
}

// Ours, and the source's where it states its trials.
double monte_carlo_error(const Recomputed& figure, const std::vector<SimulationRecord>& runs) {
  const Claim& claim = *figure.claim;
  double ratio = 0;
  for (const SimulationRecord& run : runs) {
    const double own = static_cast<double>(run.trials) / claim.source_trials.value_or(INFINITY);
    ratio = &run == runs.data() ? own : std::min(ratio, own);
  }
  // The ends of a shortest interval converge only as N^(−1/3).
  if (mentions(claim, "shortest")) ratio = std::pow(ratio, 2.0 / 3);
  return kStandardErrors * figure.se.value_or(0) * std::sqrt(1 + ratio) * std::abs(claim.times);
}

// The last zeros of a whole number such as 260, which may only hold places. A count is exact.
int trailing_zeros(const Recomputed& figure) {
  const Setting& published = figure.claim->published;
  const std::string_view typed = published.typed;
  if (figure.computed.is_number_integer() || published.printed.last_digit != 1 ||
      published.printed.value == 0 || typed.find_first_of(".eE") != std::string_view::npos)
    return 0;
  int zeros = 0;
  while (std::fmod(published.printed.value, power_of_ten(zeros + 1)) == 0) ++zeros;
  return zeros;
}

// Sets the figures of a numerical claim in `json`, and says whether they agree if the last
// `zeros` digits of the published one are not significant.
bool agrees_without(int zeros, const Recomputed& figure, const std::vector<SimulationRecord>& runs,
                    Json& json) {
  const Claim& claim = *figure.claim;
  const double half_digit = claim.published.printed.last_digit * power_of_ten(zeros) / 2;
  const double printed = claim.published.number();
  const double published = printed + (claim.truncated ? std::copysign(half_digit, printed) : 0);
  const double computed = claim.times * number_at(figure.computed).value_or(INFINITY);
  const double rounding =
      std::abs(claim.times) * figure.rounding.towards((published - computed) / claim.times);
  const double sampling = monte_carlo_error(figure, runs);
  const double tolerance = half_digit + rounding + sampling;
  json["published"] = number_json(printed);
  json["computed"] = number_json(computed);
  json["tolerance"] = number_json(tolerance);
  json["tolerance_parts"] = {
      {"last_digit", half_digit}, {"inputs", rounding}, {"monte_carlo", sampling}};
  if (std::isinf(published) || std::isinf(computed)) return published == computed;
  // A figure exactly half way may be printed either way, and doubles do not hold it exactly.
  return std::abs(published - computed) <=
         tolerance + 1e-15 * std::abs(published) + 1e-9 * half_digit;
}

bool compare_numbers(const Recomputed& figure, const std::vector<SimulationRecord>& runs,
                     Json& json) {
  // Whoever marks a figure as a discrepancy takes its zeros as significant.
  const int most_zeros = figure.claim->discrepancy.empty() ? trailing_zeros(figure) : 0;
  for (int zeros = 0; zeros <= most_zeros; ++zeros) {
    if (!agrees_without(zeros, figure, runs, json)) continue;
    if (zeros > 0) json["placeholder_zeros"] = zeros;
    return true;
  }
  return agrees_without(0, figure, runs, json);
}

Json claim_json(const Recomputed& figure, const std::vector<SimulationRecord>& runs) {
  const Claim& claim = *figure.claim;
  Json json = json_object(20);
  for (const std::string& key : scope_keys()) {
    if (claim.address.scope.contains(key)) json[key] = claim.address.scope.at(key);
  }
  json["figure"] = claim.address.figure;
  json["times"] = claim.times;
  json["truncated"] = claim.truncated;
  json["where"] = claim.where;
  json["printed"] = claim.published.typed;
  bool agrees = false;
  if (claim.published.type == Setting::Type::number) {
    agrees = compare_numbers(figure, runs, json);
  } else {
    json["published"] =
        figure.computed.is_string() ? Json(claim.published.text()) : Json(claim.published.flag());
    json["computed"] = figure.computed;
    agrees = json["published"] == figure.computed;
  }
  json["agrees"] = agrees;
  json["discrepancy"] = claim.discrepancy.empty() ? Json() : Json(claim.discrepancy);
  return json;
}

Json claims_json(const std::vector<Recomputed>& recomputed,
                 const std::vector<SimulationRecord>& runs) {
  Json list = Json::array();
  std::set<const Setting*> disagreeing_groups;
  for (const Recomputed& figure : recomputed) {
    const bool agrees = list.emplace_back(claim_json(figure, runs)).at("agrees");
    if (!agrees && figure.claim->group != nullptr) disagreeing_groups.insert(figure.claim->group);
  }
  for (std::size_t i = 0; i < recomputed.size(); ++i) {
    const Claim& claim = *recomputed[i].claim;
    const bool agrees = list[i].at("agrees");
    if (agrees && disagreeing_groups.contains(claim.group)) list[i]["discrepancy"] = nullptr;
    const bool known = !list[i]["discrepancy"].is_null();
    list[i]["expected"] = agrees != known;
    if (known && claim.not_recomputable) list[i]["not_recomputable"] = true;
  }
  return list;
}

Evaluation sample(const Scenario& scenario, const Focus& focus) {
  RunOptions options = scenario.options();
  // A verdict takes as many trials as an adaptive run needs to settle it.
  if (!options.trials && !focus.keys.contains("verdict")) options.trials = kDefaultTrials;
  engine::LocalSimulator simulator(options);
  return evaluate_scenario(scenario, scenario.document, simulator, &focus);
}

void add_rounding(const Scenario& scenario, std::vector<Recomputed>& recomputed, bool sampled,
                  Evaluation& audited) {
  std::vector<Recomputed*> varied;
  std::vector<const Address*> addresses;
  for (Recomputed& figure : recomputed) {
    if (figure.sampled != sampled || (sampled && !figure.computed.is_number())) continue;
    varied.push_back(&figure);
    addresses.push_back(&figure.claim->address);
  }
  if (varied.empty()) return;
  const RoundingEffect effect = rounding_effect(scenario, addresses, sampled);
  for (std::size_t i = 0; i < varied.size(); ++i) varied[i]->rounding = effect.changes[i];
  audited.warnings.insert(audited.warnings.end(), effect.warnings.begin(), effect.warnings.end());
  Json& flips = (*audited.figures)["flips"];
  for (const auto& [flip, share] : effect.flips) {
    const auto same = [&place = flip](const Json& old) {
      return text_at(old, "where") == place.first && text_at(old, "lab") == place.second;
    };
    if (std::any_of(flips.begin(), flips.end(), same)) continue;
    flips.push_back({{"where", flip.first}, {"lab", flip.second}, {"share", share}});
  }
}

}  // namespace

Evaluation audit(const Scenario& scenario, const Claims& claims, const Evaluation& unsampled) {
  Evaluation audited{.warnings = unsampled.warnings};
  std::vector<Recomputed> recomputed;
  std::vector<const Address*> to_sample;
  for (const Claim& claim : claims.list) {
    Recomputed& figure = recomputed.emplace_back(Recomputed{&claim});
    const Located found = locate(*unsampled.figures, claim.address);
    figure.sampled = found.value == nullptr || (found.value->is_null() && !is_dof(claim));
    if (figure.sampled) to_sample.push_back(&claim.address);
    if (!figure.sampled) take(figure, found);
  }
  if (!to_sample.empty()) {
    audited = sample(scenario, focus_on(to_sample));
    for (Recomputed& figure : recomputed) {
      if (!figure.sampled) continue;
      const Located found = locate(*audited.figures, figure.claim->address);
      // The preview has every point and key to suggest.
      const Located before = locate(*unsampled.figures, figure.claim->address);
      take(figure, found.value == nullptr && before.value == nullptr ? before : found);
      if (!figure.computed.is_number_float() || figure.se) continue;
      audited.warnings.push_back(
          {fmt::format(
               "'{}' has no standard error, so its tolerance leaves out the Monte Carlo error",
               figure.claim->address.figure),
           figure.claim->published.where()});
    }
  }
  audited.figures = std::make_shared<Json>(json_object(5));
  Json& json = *audited.figures;
  json["title"] = scenario.document.text_or("title", scenario.path.filename().string());
  json["source"] = claims.source;
  json["exact_inputs"] = claims.exact_inputs;
  json["flips"] = Json::array();
  for (const bool sampled : {false, true}) {
    if (!claims.exact_inputs) add_rounding(scenario, recomputed, sampled, audited);
  }
  json["claims"] = claims_json(recomputed, audited.simulations);
  return audited;
}

Json check_summary(const Json& scenarios) {
  std::size_t agree = 0;
  std::size_t known = 0;
  std::size_t not_recomputable = 0;
  std::size_t unexpected = 0;
  for (const Json& scenario : scenarios) {
    for (const Json& claim : json_at(scenario, "claims")) {
      ++(json_at(claim, "expected") == false  ? unexpected
         : json_at(claim, "agrees") == true   ? agree
         : flag_at(claim, "not_recomputable") ? not_recomputable
                                              : known);
    }
  }
  return {{"claims", agree + known + not_recomputable + unexpected},
          {"agree", agree},
          {"known_discrepancies", known},
          {"unexpected", unexpected},
          {"not_recomputable", not_recomputable}};
}

}  // namespace gumshoe::jobs
