#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/model/diagnosis/diagnosis.hpp"
#include "jobs/kinds/model/diagnosis/series.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

// What it would do to the outputs if one input had another u.
struct Effect {
  std::vector<std::string> outputs;  // whose u would change by over 5 %
  std::string worst;
  double u = 0;
  double u_then = 0;
  bool covered = true;  // each has a rectangular term at least as large as the change

  [[nodiscard]] std::string text() const {
    if (worst.empty()) return "";
    return fmt::format(", and take u({}) from {} to {}", worst, significant(u, 2),
                       significant(u_then, 2));
  }
};

Effect effect_of(const std::string& input, double other_u, const ModelResult& result) {
  Effect effect;
  for (const QuantityResult& output : result.outputs) {
    const std::string& name = output.name;
    const GumResult& gum = output.gum;
    const auto line = std::ranges::find(gum.budget, input, &BudgetLine::input);
    if (line == gum.budget.end()) continue;
    if (!gum.u || !line->sensitivity) {
      effect.outputs.push_back(name);
      effect.covered = false;
      continue;
    }
    const double then = std::abs(*line->sensitivity) * other_u;
    const double now = line->contribution.value_or(0);
    const double u = std::sqrt(std::max(then * then, *gum.u * *gum.u + then * then - now * now));
    if (std::abs(u - *gum.u) <= 0.05 * *gum.u) continue;
    effect.outputs.push_back(name);
    effect.covered =
        effect.covered && std::ranges::any_of(gum.budget, [&](const BudgetLine& other) {
          return other.distribution.half_width() > 0 && other.contribution >= 0.95 * then;
        });
    if (!effect.worst.empty() && std::abs(u / *gum.u - 1) <= std::abs(effect.u_then / effect.u - 1))
      continue;
    effect.worst = name;
    effect.u = *gum.u;
    effect.u_then = u;
  }
  return effect;
}

Finding identical_finding(const TypeAInput& input, const ModelResult& result) {
  const double resolution = input.readings.resolution;
  const double u = resolution / std::sqrt(12.0);
  const Effect effect = effect_of(input.name, u, result);
  Finding finding{
      Level::caution,
      "identical-readings",
      fmt::format("The {} readings of '{}' are identical, which gives u = 0: the resolution hides "
                  "their scatter. A resolution of {:g} would give u = {} (JCGM 100, F.2.2.1){}. ",
                  input.readings.values.size(), input.name, resolution, significant(u, 2),
                  effect.covered ? "" : effect.text()),
      {{"resolution", resolution}, {"u", u}},
      effect.outputs};
  if (effect.outputs.empty() && result.events.empty()) {
    finding.level = Level::ok;
    finding.text += "That would change no u by 5 %.";
  } else if (effect.covered && !effect.outputs.empty()) {
    finding.subjects.clear();
    finding.text +=
        "The budget has a term with limits that is at least as large: make sure that it covers the "
        "resolution.";
  } else {
    finding.text += fmt::format(
        "Add an input for it: {{ distribution = \"rectangular\", value = 0, half_width = {:g} }}.",
        resolution / 2);
  }
  return finding;
}

Finding serial_finding(const TypeAInput& input, double u, const SerialCorrelation& serial,
                       const ModelResult& result) {
  const double wider = u * serial.widening;
  const Effect effect = effect_of(input.name, wider, result);
  Finding finding{Level::caution,
                  "serial-correlation",
                  fmt::format("The readings of '{}' are not independent in their order: neighbours "
                              "have r = {}. So u = s/√n = {} is too {}. ",
                              input.name, fixed(serial.r, 2), significant(u, 2),
                              serial.r > 0 ? "small" : "large"),
                  {{"r", serial.r}, {"p", serial.p}, {"u", u}, {"u_correlated", wider}},
                  effect.outputs};
  finding.text += serial.r > 0 ? fmt::format(
                                     "Allowing for it would give at least about {}{}; slow drift "
                                     "can make it larger still. Unless the readings were sorted, "
                                     "model the drift, or give as readings the means of blocks "
                                     "long enough to be independent.",
                                     significant(wider, 2), effect.text())
                               : "If they alternate by design, as with reversed polarity, give the "
                                 "mean of each pair as one reading.";
  return finding;
}

Finding outlier_finding(const TypeAInput& input, const OutlyingReading& outlier,
                        const ModelResult& result) {
  const Effect effect = effect_of(input.name, outlier.u_without, result);
  return {Level::caution,
          "outlying-reading",
          fmt::format(
              "Reading {} of '{}', {}, lies {} standard deviations from the others. Leaving it out "
              "would give {} with u = {}{}. "
              "Check it for a slip; keep it unless you find a cause.",
              outlier.index + 1, input.name, input.readings.typed[outlier.index],
              significant(outlier.deviations, 2), Rounding(outlier.u_without)(outlier.mean_without),
              significant(outlier.u_without, 2), effect.text()),
          {{"reading", static_cast<double>(outlier.index + 1)},
           {"p", outlier.p},
           {"u_without", outlier.u_without}},
          effect.outputs};
}

// With a pooled ν, F = s²/s_p² is taken as χ² against the upper limit of σ, which errs towards
// silence.
void test_pooled_s(const TypeAInput& input, const Distribution& pooled, double u,
                   const ModelResult& result, Context& context) {
  const auto dof = static_cast<double>(input.readings.values.size() - 1);
  const double allowance = std::isfinite(pooled.dof())
                               ? pooled.dof() / engine::chi_squared_quantile(0.005, pooled.dof())
                               : 1;
  const double ratio = u / pooled.u();
  if (u == 0 || (std::isfinite(ratio) &&
                 engine::chi_squared_upper_p(dof * ratio * ratio / allowance, dof) >= 0.002))
    return;
  const Effect effect = effect_of(input.name, u, result);
  context.find(
      {Level::caution,
       "pooled-s-exceeded",
       fmt::format("The readings of '{}' scatter {} times as much as its pooled_s. Their own "
                   "s would give u = {}{}. Look for the cause, or leave out pooled_s.",
                   input.name, significant(ratio, 2), significant(u, 2), effect.text()),
       {{"ratio", ratio}},
       effect.outputs});
}

}  // namespace

void diagnose_readings(const LabelledModel& read, const ModelResult& result, Context& context) {
  for (const TypeAInput& input : read.type_a_inputs) {
    if (std::ranges::count(read.unused_inputs, input.name) > 0) continue;
    const std::vector<double>& readings = input.readings.values;
    const double u = Distribution::type_a(readings).u();
    if (input.pooled) {
      test_pooled_s(input, *input.pooled, u, result, context);
    } else if (u == 0) {
      context.find(identical_finding(input, result));
    } else {
      if (const auto serial = serial_correlation(readings))
        context.find(serial_finding(input, u, *serial, result));
      if (const auto outlier = outlying_reading(readings, input.readings.resolution))
        context.find(outlier_finding(input, *outlier, result));
    }
  }
}

}  // namespace gumshoe::jobs
