#include "jobs/kinds/comparison/outliers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/rounding.hpp"
#include "models/common.hpp"
#include "models/comparison/variants.hpp"
#include "models/estimators/estimator.hpp"
#include "models/evaluate.hpp"

namespace gumshoe::jobs {
namespace {

// What is left of the excess variance without the outliers.
constexpr double kLeftOfExcess = 0.2;
// So far from results that agree, a result is an outlier however few those are.
constexpr double kGrossEn = 5;
// A second outlier is sought among so many results or more.
constexpr std::size_t kLeastForTwoOutliers = 6;

using LabIndices = std::vector<std::size_t>;

double u_in_use(const LoopResult& loop) {
  return loop.replaced ? loop.replaced->u : loop.reference.gum.u.value_or(0);
}

// τ, or else the reference's uncertainty, which then allows for the excess.
double excess_in(const ComparisonResult& result) {
  return result.tau ? *result.tau : u_in_use(std::ranges::max(result.loops, {}, u_in_use));
}

std::size_t farthest_included(const ComparisonResult& result) {
  const auto distance = [](const LabResult& lab) {
    return lab.included ? std::abs(lab.doe.en.value_or(0)) : -1;
  };
  return std::ranges::max_element(result.labs, {}, distance) - result.labs.begin();
}

// Empty if too few results are left.
std::optional<ComparisonResult> evaluated_without(const Comparison& comparison,
                                                  const ComparisonResult& result,
                                                  const LabIndices& labs) {
  engine::GumOnlySimulator analytic({});
  try {
    return models::evaluate(models::without_labs(comparison, result, labs), analytic, "");
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// Grubbs's test: against the others' reference and τ, with a share of the significance for each
// way to choose the suspects.
bool stand_apart(const LabIndices& labs, const ComparisonResult& without, double significance) {
  const Consistency test = without.consistency.value_or(Consistency{.dof = 1});
  const auto count = static_cast<double>(test.dof + without.loops.size() + labs.size());
  const double choices = labs.size() == 1 ? count : count * (count - 1) / 2;
  // Without τ, Eₙ does not know of the others' scatter.
  const double scatter = without.tau ? 1 : std::max(test.birge, 1.0);
  return std::ranges::all_of(labs, [&](std::size_t lab) {
    const double en = std::abs(without.labs[lab].doe.en.value_or(0)) / scatter;
    const double p = engine::student_two_sided_p(2 * en, static_cast<double>(test.dof));
    return p * choices < significance || (en > kGrossEn && test.p >= significance);
  });
}

Finding outlier_finding(const LabIndices& labs, const ComparisonResult& result,
                        const ComparisonResult& without) {
  std::vector<std::string> names;
  double least_en = HUGE_VAL;
  for (const std::size_t lab : labs) {
    names.push_back(result.labs[lab].lab);
    least_en = std::min(least_en, std::abs(result.labs[lab].doe.en.value_or(0)));
  }
  const std::string& loop_name = result.entries[result.labs[labs[0]].entries[0]].loop;
  const LoopResult& loop = *std::ranges::find(without.loops, loop_name, &LoopResult::loop);
  const double value = loop.reference.gum.value.value_or(0);
  const double u = u_in_use(loop);
  const Rounding rounding(u);
  const bool masked = !models::is_discrepant(least_en);
  const bool one = labs.size() == 1;
  const char* them = one ? "it" : "them";
  return {Level::problem,
          masked ? "outlier-masked" : "outlier-dominates",
          fmt::format("{} alone make{} nearly all of {} = {}, which widens every U{}. Without {}, "
                      "the reference value is {} with u = {}. Check {} for a slip of the unit or "
                      "the pen, and use --leave-out \"{}\" or --exclude mad.",
                      listed(names), one ? "s" : "", result.tau ? "τ" : "the reference value's u",
                      significant(excess_in(result), 2),
                      masked ? fmt::format(" so far that {} own test is passed (|En| = {})",
                                           one ? "its" : "their", fixed(least_en, 2))
                             : "",
                      them, rounding(value), rounding(u), them, join(names, ",")),
          {{"en", least_en},
           {"excess", excess_in(result)},
           {"excess_without", excess_in(without)},
           {"value_without", value},
           {"u_without", u}}};
}

}  // namespace

void MaskedOutliers::add(const Comparison& comparison, const ComparisonResult& result,
                         const Context& context) {
  if (!context.wants("findings") || context.varied() || !result.consistency) return;
  if (!result.tau && !comparison.use_scatter && !comparison.knapp_hartung &&
      !models::definition_of(comparison.reference).allows_for_scatter)
    return;
  if (result.consistency->p >= comparison.significance) return;
  const std::size_t included = result.consistency->dof + result.loops.size();
  LabIndices suspects{farthest_included(result)};
  while (const auto without = evaluated_without(comparison, result, suspects)) {
    const double left = models::square(excess_in(*without) / excess_in(result));
    if (left <= kLeftOfExcess && stand_apart(suspects, *without, comparison.significance)) {
      return found_.add(comparison.name, outlier_finding(suspects, result, *without), -left);
    }
    if (suspects.size() == 2 || included < kLeastForTwoOutliers) return;
    suspects.push_back(farthest_included(*without));
  }
}

void MaskedOutliers::report(const std::string& side, Context& context) const {
  for (Finding& finding : found_.folded(side)) context.find(std::move(finding));
}

}  // namespace gumshoe::jobs
