#include "jobs/kinds/model/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "jobs/kinds/model/conclusions/conclusions.hpp"
#include "jobs/kinds/model/diagnosis/diagnosis.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostOfACode = 3;

Finding rare_event_finding(const std::string& name, const RareEvent& rare, const Json& result) {
  const char* what = rare.nearly_certain ? "fails" : "holds";
  const double p = rare.count / rare.trials;
  std::string text = fmt::format(
      "The event '{}' {} in {} of {} trials, too few for a good figure. The probability that it {} "
      "is below {}, with 95 % confidence",
      name, what, count_text(rare.count), count_text(rare.trials), what,
      probability_figure(rare.upper_bound));
  if (rare.count >= 10)
    text += fmt::format("; the estimate {} is uncertain by {} of itself", probability_figure(p),
                        rough_percent(1 / std::sqrt(rare.count)));
  text += text_at(result, "run.stopped") == "trials"
              ? ". Report that bound, or leave out --trials so that the run goes on."
              : ". Report that bound, or give a larger --max-trials.";
  return {Level::caution,
          "rare-event",
          text,
          {{"count", rare.count}, {"trials", rare.trials}, {"upper_bound", rare.upper_bound}},
          {name}};
}

void add_event_findings(Findings& findings, const Json& result) {
  const bool in_doubt = std::ranges::any_of(findings, [](const Finding& finding) {
    return finding.level != Level::ok && !finding.subjects.empty() &&
           finding.code != "not-validated" && finding.code != "no-gum-result";
  });
  for (const auto& [name, event] : json_at(result, "events").items()) {
    const Figure p = number_at(event, "probability");
    const Figure se = number_at(event, "se");
    const double lost = number_at(event, "non_finite").value_or(0) /
                        std::max(1.0, number_at(result, "run.trials").value_or(0));
    // The trials that are left out could all have fallen on the rarer side.
    if (lost > std::max(se.value_or(0), 0.0)) {
      findings.push_back({lost >= 0.01 ? Level::problem : Level::caution,
                          "not-finite",
                          fmt::format("The event '{}' is undefined in {} of the trials, and its "
                                      "probability is that among the others. A warning names the "
                                      "formula. Mend it, or say with if() how such trials count.",
                                      name, rough_percent(lost)),
                          {{"share", lost}},
                          {name}});
    } else if (const auto rare = rare_event(p, se)) {
      findings.push_back(rare_event_finding(name, *rare, result));
    } else if (p && !in_doubt) {
      findings.push_back(
          {Level::ok,
           "event",
           se == 0 ? fmt::format("Within the limits of the inputs, the event '{}' {}.", name,
                                 *p == 0 ? "cannot occur" : "is certain")
                   : fmt::format(
                         "The event '{}' has the probability {}, where ± is the standard error.",
                         name, probability_text(p, se)),
           {{"probability", *p}, {"se", se.value_or(0)}},
           {name}});
    }
  }
}

void add_validated(Findings& findings, const std::vector<Appraisal>& outputs, const Json& result) {
  std::set<std::string> mentioned;
  for (const Finding& finding : findings) {
    if (finding.level != Level::ok)
      mentioned.insert(finding.subjects.begin(), finding.subjects.end());
  }
  Finding finding{Level::ok, "validated"};
  const Appraisal* last = nullptr;
  for (const Appraisal& output : outputs) {
    if (output.verdict != "validated" || mentioned.contains(output.name)) continue;
    finding.subjects.push_back(output.name);
    last = &output;
  }
  if (last == nullptr) return;
  finding.figures = {{"outputs", static_cast<double>(finding.subjects.size())}};
  const bool alone = finding.subjects.size() == 1;
  if (alone && last->at("gum.u") == 0) {
    finding.text =
        fmt::format("'{}' has no uncertainty: its inputs are exact, or they cancel.", last->name);
  } else {
    finding.text = fmt::format(
        "The GUM result for {} is validated: its {} interval agrees with the propagated "
        "distribution (JCGM 101, "
        "clause 8).{}",
        quoted_names(finding.subjects), percent(number_at(result, "coverage").value_or(0)),
        alone ? " Report " + text_at(*last->output, "certificate.text") + "." : "");
  }
  findings.push_back(std::move(finding));
}

// The most serious few of each code stay whole, and one more finding names the rest.
Findings folded(Findings findings) {
  std::ranges::stable_sort(findings, {}, [](const Finding& finding) {
    const auto share = finding.figures.find("share");
    // What casts doubt on the model comes before what is concluded from it.
    const bool follows = finding.code == "not-validated" || finding.code == "joint-not-validated";
    return std::tuple(finding.level, follows,
                      follows && share != finding.figures.end() ? -share->second : 0);
  });
  std::map<std::pair<std::string, Level>, std::vector<const Finding*>> alike;
  for (const Finding& finding : findings) alike[{finding.code, finding.level}].push_back(&finding);
  Findings kept;
  for (const Finding& finding : findings) {
    const auto& group = alike[{finding.code, finding.level}];
    const auto shown =
        group.begin() +
        static_cast<std::ptrdiff_t>(group.size() > kMostOfACode + 1 ? kMostOfACode : group.size());
    if (std::find(group.begin(), shown, &finding) != shown) kept.push_back(finding);
    if (shown == group.end() || *shown != &finding) continue;
    Finding rest{
        finding.level, finding.code, "", {{"more", static_cast<double>(group.end() - shown)}}};
    for (auto one = shown; one != group.end(); ++one)
      rest.subjects.insert(rest.subjects.end(), (*one)->subjects.begin(), (*one)->subjects.end());
    std::ranges::sort(rest.subjects);
    rest.subjects.erase(std::unique(rest.subjects.begin(), rest.subjects.end()),
                        rest.subjects.end());
    rest.text = fmt::format("There are {} more findings like the last{}.", group.end() - shown,
                            rest.subjects.empty() ? "" : ", about " + quoted_names(rest.subjects));
    kept.push_back(std::move(rest));
  }
  return kept;
}

}  // namespace

void complete_model(Json& result, const Findings& of_inputs) {
  if (!result.contains("certificate_k")) result["certificate_k"] = nullptr;
  for (const char* key : {"complex", "fits"}) {
    if (!result.contains(key)) result[key] = Json::object();
  }
  Json joint = joint_validation_json(result);
  result["regions"]["validation"] = std::move(joint);
  const std::vector<Appraisal> outputs = appraise_outputs(result, of_inputs);
  auto appraisal = outputs.begin();
  for (Json& output : result["outputs"]) {
    Json certificate = certificate_json(*appraisal++, result);
    const Figure k = number_at(output, "gum.k");
    output["gum"]["U_p"] = k ? number_json(*k * number_at(output, "gum.u").value_or(0)) : Json();
    output["certificate"] = std::move(certificate);
  }
}

Findings model_findings(const Json& result, Findings of_inputs) {
  Findings findings = std::move(of_inputs);
  const Findings before_outputs = findings;
  const std::vector<Appraisal> outputs = appraise_outputs(result, before_outputs);
  for (const Appraisal& output : outputs) {
    add_output_findings(findings, output, before_outputs, result);
    add_certificate_finding(findings, output, result);
  }
  add_validated(findings, outputs, result);
  add_joint_finding(findings, result);
  add_event_findings(findings, result);
  if (text_at(result, "run.stopped") == "cap" &&
      std::ranges::count(findings, "rare-event", &Finding::code) == 0) {
    const double trials = number_at(result, "run.trials").value_or(0);
    findings.push_back({Level::caution,
                        "unstable",
                        fmt::format("The run reached its limit at {} trials, before every Monte "
                                    "Carlo figure was stable. Quote no digit that the standard "
                                    "errors do not support, or give a larger --max-trials.",
                                    count_text(trials)),
                        {{"trials", trials}}});
  }
  return folded(std::move(findings));
}

}  // namespace gumshoe::jobs
