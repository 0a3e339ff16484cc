#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/model/diagnosis/diagnosis.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs {
namespace {

// The two-sided p of one more parameter, if the points allow it.
std::optional<double> p_of_next_power(const LabelledFit& fit) {
  if (fit.curve.dof < 2) return std::nullopt;
  models::FitData data = fit.data;
  const std::size_t next = data.parameter_count++;
  try {
    const models::PolynomialFit higher(data);
    // With stated uncertainties that are too small, any term would seem to be needed.
    const double excess =
        higher.from_residuals ? 1 : std::sqrt(std::max(1.0, higher.chi_squared / higher.dof));
    if (higher.s == 0) return 0;
    return engine::student_two_sided_p(higher.parameters[next] / higher.u(next) / excess,
                                       higher.dof);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void diagnose_fit(const LabelledFit& fit, const std::vector<std::string>& subjects,
                  Context& context) {
  const models::PolynomialFit& curve = fit.curve;
  if (curve.s == 0) {
    context.find(
        {Level::caution,
         "fit-exact",
         fmt::format("The points of the fit '{}' lie exactly on its curve, which gives its "
                     "parameters u = 0. Give u_y, at least that of the resolution.",
                     fit.name),
         {},
         subjects});
    return;
  }
  if (const auto p = p_of_next_power(fit); p && *p < 0.002) {
    context.find(
        {Level::caution,
         "fit-curved",
         fmt::format("The points of the fit '{}' bend away from its curve: a term in x^{} is "
                     "plainly not zero. The uncertainties take no account of that error. "
                     "Add a name to 'parameters', or fit a narrower range.",
                     fit.name, fit.parameters.size()),
         {{"p", *p}},
         subjects});
  }
  if (curve.from_residuals || curve.dof == 0) return;
  const double p = engine::chi_squared_upper_p(curve.chi_squared, curve.dof);
  if (p >= 0.05) return;
  const double birge = std::sqrt(curve.chi_squared / curve.dof);
  context.find(
      {p < 0.001 ? Level::problem : Level::caution,
       "fit-inconsistent",
       fmt::format("The points of the fit '{}' scatter {} times as much as their "
                   "uncertainties allow: χ² = {} with {} degrees of freedom, p = {}. The "
                   "parameters' u take no account of that. Look at the residuals, or leave "
                   "out the uncertainties to have u from the scatter.",
                   fit.name, significant(birge, 2), fixed(curve.chi_squared, 1), curve.dof,
                   probability_figure(p)),
       {{"chi2", curve.chi_squared}, {"p", p}, {"birge", birge}},
       subjects});
}

}  // namespace

void diagnose_fits(const LabelledModel& read, Context& context) {
  for (const LabelledFit& fit : read.fits)
    diagnose_fit(fit, names_built_on(read.model, fit.quantities), context);
}

}  // namespace gumshoe::jobs
