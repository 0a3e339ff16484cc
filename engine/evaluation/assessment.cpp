#include "engine/evaluation/assessment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/evaluation/validation.hpp"
#include "engine/evaluation/warnings.hpp"
#include "engine/exact/cross_check.hpp"
#include "engine/run/parallel.hpp"
#include "engine/summary/moments.hpp"

namespace gumshoe::engine {
namespace {

// With fewer trials beyond an end of the interval, not even its standard error can be trusted.
constexpr double kLeastTrialsInTail = 10;
// No trial's rounding errors add up to more than this many times their usual size.
constexpr double kRoundingReach = 64;
constexpr double kTrialsPerDigit = 100;

struct OutputAssessment {
  double shortfall = 0;
  double order = HUGE_VAL;
  std::string missing_moments;
  std::vector<std::string> remarks;
};

void drop_missing_moments(const MomentOrder& moments, MonteCarloResult& mc,
                          OutputAssessment& assessment) {
  assessment.order = moments.order;
  if (moments.order <= 4) mc.u.se.reset();
  if (moments.order <= 2) mc.u.value = mc.mean.se = std::nullopt;
  if (moments.order <= 1) mc.mean.value.reset();
  if (moments.order <= 4) {
    const char* missing = moments.order <= 1   ? "no Monte Carlo mean and no variance, so no u"
                          : moments.order <= 2 ? "no variance, so no Monte Carlo u"
                                               : "no standard error for the Monte Carlo u";
    assessment.missing_moments = fmt::format("{}, because {}", missing, moments.cause);
  } else if (!mc.u.se) {
    assessment.missing_moments = "the Monte Carlo moments overflow";
  }
}

void make_constant(double value, MonteCarloResult& mc) {
  const Estimate exact = {value, 0};
  mc = {exact, {0, 0}, exact, {exact, exact}, {exact, exact}, 0, {{value, value}, {1}}};
}

// A verdict needs trials that stand for the model.
void withhold_verdict(const std::string& reason, Validation& validation,
                      OutputAssessment& assessment) {
  if (validation.verdict != Verdict::not_applicable && validation.basis != Validation::Basis::exact)
    validation.verdict = Verdict::undecided;
  assessment.remarks.push_back(reason);
}

void add_exact(const ExactDistribution& exact, const EmpiricalDistribution& trials, double coverage,
               double rounding, QuantityResult& output, OutputAssessment& assessment) {
  output.exact = exact.figures();
  const std::string figure =
      disagreement(exact, trials, output.mc, coverage, kRoundingReach * rounding);
  if (figure.empty()) return;
  output.exact->agrees_with_trials = false;
  assessment.remarks.push_back(fmt::format(
      "the Monte Carlo {} and the exact one differ by more than chance allows", figure));
}

OutputAssessment assess_output(const Simulation& simulation, const Tally& tally, std::size_t index,
                               const RunOptions& options, const std::vector<HeavyTail>& tails,
                               const Foreknown& known, QuantityResult& output) {
  const double rounding = known.rounding[index];
  const Layout& layout = simulation.layout();
  const EmpiricalDistribution trials(layout, tally, index);
  const double count = trials.count();
  const double tail = (1 - options.coverage) / 2;
  OutputAssessment assessment;
  MonteCarloResult& mc = output.mc = {.non_finite = tally.sums[layout.non_finite(index)]};
  output.validation = {};
  output.exact.reset();
  if (count < 2) return assessment;

  const double estimate = output.gum.value.value_or(NAN);
  const double reach = std::max(estimate - trials.at_rank(0), trials.at_rank(count) - estimate);
  const bool constant =
      output.gum.u == 0 && mc.non_finite == 0 && reach <= kRoundingReach * rounding;
  if (constant) {
    make_constant(estimate, mc);
  } else {
    const SampleMoments moments = sample_moments(layout, tally, index, count);
    mc.mean = moments.mean;
    mc.u = moments.u;
    mc.median = trials.quantile(0.5);
    mc.interval = {trials.quantile(tail), trials.quantile(1 - tail)};

    if (mc.u.value != 0) {
      drop_missing_moments(simulation.tails().order(tails, trials.tail_index()), mc, assessment);
    }
  }
  // Correlations that cancel to 16 digits in a variance leave 8 in the trials, which then decide.
  std::optional<ExactDistribution> exact = known.exact[index];
  if (exact && exact->u == 0 && !constant) exact.reset();
  if (exact) add_exact(*exact, trials, options.coverage, rounding, output, assessment);
  const Judgement judgement = judge(output.gum, mc, exact, options.coverage, options.digits);
  output.validation = judgement.validation;
  assessment.shortfall = judgement.shortfall;
  if (constant) return assessment;
  // Without a variance, digits of the sampled ends are dear, and the exact ones are there anyway.
  if (output.validation.basis == Validation::Basis::exact && (known.reports_exact || !mc.u.value))
    assessment.shortfall /= kTrialsPerDigit;

  if (rounding_shows(rounding, output.gum.u.value_or(0), options.digits)) {
    assessment.shortfall = 0;
    withhold_verdict(
        "u is too small beside the values for 16-digit arithmetic, so rounding shows "
        "in the Monte Carlo figures; write the model in deviations from nominal values",
        output.validation, assessment);
  } else if (count * tail < kLeastTrialsInTail) {
    assessment.shortfall = std::max(assessment.shortfall, kLeastTrialsInTail / (count * tail));
    withhold_verdict(fmt::format("too few trials for the ends of the coverage interval; it takes "
                                 "at least {:.0f}",
                                 kLeastTrialsInTail / tail),
                     output.validation, assessment);
  }
  const bool many_missing = static_cast<double>(mc.non_finite) > count * tail / 50;
  if (many_missing && output.validation.verdict == Verdict::validated) {
    withhold_verdict("too many trials are not finite for the GUM result to count as validated",
                     output.validation, assessment);
  }
  return assessment;
}

void add_correlations(const Layout& layout, const Tally& tally, double trials,
                      const std::vector<OutputAssessment>& assessments, ModelResult& result) {
  const auto usable = [&](std::size_t i) {
    return result.outputs[i].mc.u.value > 0 && result.outputs[i].mc.non_finite == 0;
  };
  for (std::size_t i = 0, pair = 0; pair < layout.pairs(); ++i) {
    for (std::size_t j = i + 1; j < layout.outputs(); ++j) {
      Estimate& r = result.correlations[pair++].mc = {};
      if (usable(i) && usable(j)) r = sample_correlation(layout, tally, i, j, trials);
      if (std::min(assessments[i].order, assessments[j].order) <= 4) r.se.reset();
    }
  }
}

// One line, however many outputs and causes: the worst in full, and a count of the others.
void warn_of_missing_moments(const std::vector<OutputAssessment>& assessments,
                             const ModelResult& result, Warnings& warnings) {
  const OutputAssessment* worst = nullptr;
  std::size_t others = 0;
  for (const OutputAssessment& one : assessments) {
    if (one.missing_moments.empty()) continue;
    ++others;
    if (worst == nullptr || one.order < worst->order) worst = &one;
  }
  if (worst == nullptr) return;
  const auto alike = [&](const OutputAssessment& one) {
    return one.missing_moments == worst->missing_moments;
  };
  others -= static_cast<std::size_t>(std::ranges::count_if(assessments, alike));
  const std::string remark =
      worst->missing_moments +
      (others > 0 ? fmt::format("; {} more {} a moment or its standard error", others,
                                others > 1 ? "lack" : "lacks")
                  : "") +
      std::string(kMissingMomentsEnding);
  for (std::size_t i = 0; i < assessments.size(); ++i) {
    if (alike(assessments[i])) warnings.add(result.outputs[i].name, remark);
  }
}

void count_event(const Layout& layout, const Tally& tally, std::size_t index, std::uint64_t trials,
                 EventResult& event) {
  event.non_finite = tally.sums[layout.non_finite(layout.outputs() + index)];
  event.probability = {};
  if (event.non_finite == trials) return;
  const auto count = static_cast<double>(trials - event.non_finite);
  const double p = static_cast<double>(tally.sums[layout.hits(index)]) / count;
  // An event that never came is not known to be impossible: it is uncertain by one trial.
  event.probability = {p, std::max(std::sqrt(p * (1 - p) / count), 1 / count)};
}

}  // namespace

Shortfall assess(const Simulation& simulation, const Tally& tally, std::uint64_t trials,
                 const RunOptions& options, const Foreknown& known, ModelResult& result) {
  const Layout& layout = simulation.layout();
  const auto tails = simulation.tails().tails(simulation.watched(tally));
  std::vector<OutputAssessment> assessments(layout.outputs());
  for_each_index(layout.outputs(), simulation.threads(), [&](std::size_t i, int /*thread*/) {
    assessments[i] =
        assess_output(simulation, tally, i, options, tails[i], known, result.outputs[i]);
  });
  Shortfall shortfall;
  Warnings warnings;
  for (std::size_t i = 0; i < assessments.size(); ++i) {
    const bool settled =
        std::binary_search(simulation.settled().begin(), simulation.settled().end(), i);
    shortfall.by_output.push_back(settled ? 0 : assessments[i].shortfall);
    shortfall.greatest = std::max(shortfall.greatest, shortfall.by_output.back());
    for (const std::string& remark : assessments[i].remarks)
      warnings.add(result.outputs[i].name, remark);
  }
  warn_of_missing_moments(assessments, result, warnings);
  for (std::size_t i = 0; i < layout.events(); ++i) {
    count_event(layout, tally, i, trials, result.events[i]);
    shortfall.greatest =
        std::max(shortfall.greatest, event_shortfall(result.events[i].probability, options.digits));
  }
  add_correlations(layout, tally, static_cast<double>(trials), assessments, result);
  result.simulation.trials = trials;
  result.warnings = simulation.warnings();
  warnings.append_to(result.warnings);
  return shortfall;
}

void add_shapes(const Simulation& simulation, const Tally& tally, double coverage,
                ModelResult& result) {
  for_each_index(result.outputs.size(), simulation.threads(), [&](std::size_t i, int /*thread*/) {
    MonteCarloResult& mc = result.outputs[i].mc;
    if (!mc.median.value || mc.shortest.low.value) return;
    const EmpiricalDistribution trials(simulation.layout(), tally, i);
    mc.shortest = trials.shortest_interval(coverage);
    mc.histogram = trials.histogram();
  });
}

void warn_of_non_finite(const Simulation& simulation, const Tally& tally, ModelResult& result) {
  constexpr std::size_t kMostTraced = 50;
  const std::size_t outputs = result.outputs.size();

  Warnings warnings;
  for (std::size_t tap = 0, traced = 0; tap < outputs + result.events.size(); ++tap) {
    const std::uint64_t count = tally.sums[simulation.layout().non_finite(tap)];
    if (count == 0) continue;
    const std::string cause =
        traced++ < kMostTraced ? ", first from " + simulation.non_finite_causes(tap, tally) : "";
    const std::uint64_t trials =
        tap < outputs ? count + static_cast<std::uint64_t>(
                                    EmpiricalDistribution(simulation.layout(), tally, tap).count())
                      : result.simulation.trials;
    warnings.add(tap < outputs ? result.outputs[tap].name : result.events[tap - outputs].name,
                 fmt::format("{} of {} trials ({:.3g} %) are not finite{}; {}", count, trials,
                             100 * static_cast<double>(count) / static_cast<double>(trials), cause,
                             count + 1 < trials ? "the Monte Carlo figures describe only the others"
                                                : "there is no Monte Carlo result"));
  }
  warnings.append_to(result.warnings);
}

}  // namespace gumshoe::engine
