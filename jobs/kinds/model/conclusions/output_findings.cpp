#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "jobs/kinds/model/conclusions/conclusions.hpp"
#include "jobs/kinds/model/diagnosis/diagnosis.hpp"

namespace gumshoe::jobs {
namespace {

using Basis = Appraisal::Basis;

std::string sized(const Appraisal& output, Figure figure) {
  return in_unit(significant(figure, 2), output.unit);
}

std::string interval_of(const Appraisal& output, const std::string& path) {
  const double half_width =
      (output.at(path + ".1").value_or(0) - output.at(path + ".0").value_or(0)) / 2;
  return in_unit(Rounding(half_width).interval(output.at(path + ".0"), output.at(path + ".1")),
                 output.unit);
}

std::string monte_carlo_advice(const Appraisal& output) {
  if (output.input_in_doubt) return "Settle the other finding about it first, and run again.";
  if (output.basis != Basis::monte_carlo)
    return "The trials are in doubt too, so settle the other finding about it, and run again.";
  const double shortest =
      output.at("mc.shortest.1").value_or(HUGE_VAL) - output.at("mc.shortest.0").value_or(0);
  return fmt::format(
      "Report the {} interval, {}{}.", output.exact() ? "exact" : "Monte Carlo",
      interval_of(output, output.exact() ? "exact.interval" : "mc.interval"),
      shortest < 1.8 * output.half_width()
          ? ", or the shortest one, " + interval_of(output, "mc.shortest") + ", and say which"
          : "");
}

// The inputs that make far more of the sampled variance than the GUM's budget gives them.
std::string underrated_inputs(const Appraisal& output) {
  constexpr std::size_t kMostNamed = 3;
  constexpr double kLeastExcess = 0.05;
  // A linear model's shares differ only as a Student input's variance exceeds u².
  if (output.exact()) return "";
  std::map<std::string, double> gum_shares;
  for (const Json* line : items_at(*output.output, "gum.budget"))
    gum_shares[text_at(*line, "input")] = number_at(*line, "share").value_or(0);
  std::multimap<double, std::string, std::greater<>> by_excess;
  for (const Json* line : items_at(*output.output, "mc.budget")) {
    std::vector<std::string> names;
    double share = 0;
    for (const Json* name : items_at(*line, "inputs"))
      share += gum_shares[names.emplace_back(text_at(*name))];
    const double total = std::min(number_at(*line, "total").value_or(0), 1.0);
    if (total - share < kLeastExcess + 3 * number_at(*line, "total_se").value_or(1)) continue;
    by_excess.emplace(total - share, fmt::format("{} in {} % (GUM: {} %)", quoted_names(names),
                                                 fixed(100 * total, 0), fixed(100 * share, 0)));
  }
  std::string text;
  std::size_t named = 0;
  for (const auto& [excess, part] : by_excess) {
    if (named++ < kMostNamed) text += (text.empty() ? "" : ", ") + part;
  }
  return text.empty()
             ? ""
             : " These inputs take part in more of the variance than the GUM sees: " + text + ".";
}

// The likeliest reason for a gap, as a sentence.
std::string cause_of_gap(const Appraisal& output) {
  const Json* largest = nullptr;
  std::vector<std::string> unseen;
  double student_share = 0;
  for (const Json* line : items_at(*output.output, "gum.budget")) {
    if (number_at(*line, "u") > 0 && number_at(*line, "sensitivity") == 0)
      unseen.push_back(text_at(*line, "input"));
    if (text_at(*line, "distribution") == "student")
      student_share += number_at(*line, "share").value_or(0);
    if (largest == nullptr || number_at(*line, "share") > number_at(*largest, "share"))
      largest = line;
  }
  const Figure u = output.at("mc.u");
  const bool same_u =
      u && output.expected_u &&
      std::abs(*u - *output.expected_u) < 0.03 * *u + 3 * output.at("mc.se.u").value_or(0.03 * *u);
  if (!same_u && !unseen.empty() && u > output.expected_u.value_or(HUGE_VAL)) {
    return fmt::format(
        " The GUM gives no weight to {}, whose sensitivity is zero at the estimates.",
        quoted_names(unseen));
  }
  const bool shifted = std::abs(output.gap->widening) < output.gap->share / 2;
  const std::string shape = largest != nullptr ? text_at(*largest, "distribution") : "";
  if (same_u && largest != nullptr && number_at(*largest, "share") > 0.4 && shape != "normal" &&
      shape != "student") {
    return fmt::format(
        " The {} input '{}' makes {} of the variance, so the output is not Gaussian.", shape,
        text_at(*largest, "input"), fixed(100 * *number_at(*largest, "share"), 0) + " %");
  }
  if (!shifted && student_share > 0.02 && (same_u || !u))
    return " With few degrees of freedom, the Welch–Satterthwaite formula is only an "
           "approximation.";
  return same_u && !shifted
             ? ""
             : " The model is not linear over the spread of its inputs, or an input is skewed.";
}

Finding gap_finding(const Appraisal& output, const Findings& of_inputs) {
  const ValidationGap& gap = *output.gap;
  Finding finding{gap.level(),
                  "not-validated",
                  "",
                  {{"distance", gap.distance}, {"share", gap.share}},
                  {output.name}};
  const bool cut = std::ranges::any_of(of_inputs, [&](const Finding& other) {
    return other.code == "branch-cut" && other.level == Level::problem &&
           other.subjects == finding.subjects;
  });
  if (cut) {
    finding.level = Level::caution;
    finding.text = fmt::format(
        "The GUM result for '{}' is not validated, but the test says nothing while trials cross "
        "the cut.",
        output.name);
    return finding;
  }
  finding.text = fmt::format("For '{}', {}.", output.name, gap_text(gap, output.unit));
  if (output.trials_in_doubt && output.basis == Basis::gum && !gap.slight()) {
    finding.level = Level::caution;
    finding.text = fmt::format(
        "The GUM interval of '{}' is not validated: an end lies {} of the half-width outside the "
        "sampled one. "
        "The trials are themselves in doubt, as another finding says, so until that is settled "
        "keep the wider GUM interval.",
        output.name, rough_percent(gap.share));
  } else if (gap.slight()) {
    finding.text +=
        " That fails the test of JCGM 101, but is no more than rounding U to two digits can do. "
        "The GUM result will serve unless that much matters.";
  } else {
    finding.text +=
        (output.trials_in_doubt ? "" : cause_of_gap(output) + underrated_inputs(output)) + " " +
        monte_carlo_advice(output);
  }
  return finding;
}

Finding unsampled_dof_finding(const Appraisal& output) {
  const UnsampledDof& dof = *output.unsampled_dof;
  const double k = output.at("gum.k").value_or(0);
  return {
      Level::caution,
      "dof-not-sampled",
      fmt::format("The degrees of freedom of {} widen the GUM interval of '{}' by {}, from k = {} "
                  "to {}. The sampler ignores them, so its interval is too narrow. {}",
                  quoted_names(dof.inputs), output.name, rough_percent(k / dof.k_sampled - 1),
                  fixed(dof.k_sampled, 2), fixed(k, 2),
                  dof.all_normal ? "Write distribution = \"student\" to have them sampled."
                                 : "To have them sampled, write distribution = \"student\" with u, "
                                   "or for inexact limits \"curvilinear-trapezoid\" with slack."),
      {{"k", k}, {"k_sampled", dof.k_sampled}},
      {output.name}};
}

Finding lost_trials_finding(const Appraisal& output) {
  const bool all = !output.at("mc.interval.0");
  return {output.lost_share >= 0.01 ? Level::problem : Level::caution,
          "not-finite",
          fmt::format("'{}' has no value in {} of the trials{} A warning names the formula. Mend "
                      "it, or give its inputs distributions that stay in its domain, such as "
                      "\"lognormal\" for a positive one.",
                      output.name, all ? "nearly all" : rough_percent(output.lost_share),
                      all ? "."
                      : output.trials_in_doubt
                          ? ", and the Monte Carlo figures describe only the others."
                          : ", too few to move its interval."),
          {{"share", output.lost_share}},
          {output.name}};
}

std::optional<Finding> u_finding(const Appraisal& output) {
  const Figure u = output.at("mc.u");
  const Figure se = output.at("mc.se.u");
  const double gum = output.at("gum.u").value_or(0);
  if (!output.expected_u) return std::nullopt;
  Finding finding{Level::caution, "u-differs", "", {{"gum_u", gum}}, {output.name}};
  const char* state =
      output.verdict == "validated" ? "is validated" : "is close to the sampled one";
  if (!u) {
    // Any power of a Student input loses moments, to trials that mean nothing physically.
    const auto is_student = [](const Json* line) {
      return text_at(*line, "distribution") == "student";
    };
    if (std::ranges::any_of(items_at(*output.output, "gum.budget"), is_student))
      return std::nullopt;
    finding.text = fmt::format(
        "The GUM interval of '{}' {}, but rare trials lie so far out that it has no Monte Carlo u; "
        "a warning gives the cause. "
        "Report the interval, and do not pass u = {} on to another budget unless such values "
        "cannot occur.",
        output.name, state, sized(output, gum));
    return finding;
  }
  const double expected = *output.expected_u;
  const bool clear = se && std::abs(*u - expected) > 3 * *se;
  if (!(*u > 2 * expected || (clear && (*u > 1.2 * expected || *u < expected / 1.2))))
    return std::nullopt;
  finding.figures["mc_u"] = *u;
  finding.text = fmt::format(
      "The GUM interval of '{}' {}, but its u is {} and that of the trials is {}. {}", output.name,
      state, sized(output, gum), sized(output, u),
      *u > expected ? "Rare trials lie far outside the interval, where the GUM does not look. The "
                      "interval holds at this coverage only: look for a jump or a pole, try a "
                      "higher --coverage, and do not pass the GUM's u on to another budget."
                    : "The intervals agree by chance at this coverage: pass the sampled u on to "
                      "another budget.");
  return finding;
}

// Empty where the trials leave no room for a gap that would matter.
std::optional<Finding> undecided_finding(const Appraisal& output, const Json& result) {
  const double se = std::max(output.at("mc.se.interval.0").value_or(0),
                             output.at("mc.se.interval.1").value_or(0));
  const double most = (output.gap->distance + 2 * se) / output.half_width();
  const double in_tail = number_at(result, "run.trials").value_or(0) *
                         (1 - number_at(result, "coverage").value_or(0)) / 2;
  const bool close = most < 0.05 && in_tail >= 10;
  if (close && output.input_in_doubt) return std::nullopt;
  Finding finding{close ? Level::ok : Level::caution,
                  "undecided",
                  "",
                  {{"share_at_most", most}},
                  {output.name}};
  finding.text =
      close ? fmt::format(
                  "The GUM interval of '{}' agrees with the trials to within {} of its half-width, "
                  "and can be reported. They do not settle the finer test of JCGM 101.",
                  output.name, rough_percent(most))
            : fmt::format(
                  "The trials do not settle whether the GUM interval of '{}' holds. Give more "
                  "--trials, or none, so that the run goes on until they do.",
                  output.name);
  return finding;
}

}  // namespace

void add_output_findings(Findings& findings, const Appraisal& output, const Findings& of_inputs,
                         const Json& result) {
  if (output.lost_share > 0) findings.push_back(lost_trials_finding(output));
  if (output.unsampled_dof) findings.push_back(unsampled_dof_finding(output));
  if (!output.at("mc.interval.0")) return;
  if (!output.gap) {
    findings.push_back(
        {Level::caution,
         "no-gum-result",
         fmt::format("The GUM gives no interval for '{}', because the model has no {} at the "
                     "estimates; a warning says where. {}",
                     output.name, output.at("gum.value") ? "usable derivative" : "value",
                     monte_carlo_advice(output)),
         {},
         {output.name}});
    return;
  }
  if (output.verdict == "not validated") findings.push_back(gap_finding(output, of_inputs));
  if (output.trials_in_doubt || output.basis != Basis::gum) return;
  if (const auto differs = u_finding(output)) {
    findings.push_back(*differs);
  } else if (output.verdict == "undecided") {
    if (const auto undecided = undecided_finding(output, result)) findings.push_back(*undecided);
  }
}

}  // namespace gumshoe::jobs
