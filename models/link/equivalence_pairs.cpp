#include "models/link/equivalence_pairs.hpp"

#include <cmath>

#include "models/link/sampled_covariance.hpp"

namespace gumshoe::models {
namespace {

void set_variance(BilateralEquivalence& pair, double variance) {
  pair.u = std::sqrt(std::max(variance, 0.0));
  pair.expanded = 2 * *pair.u;
  pair.en = normalised_error(pair.d, pair.expanded);
}

// What the variance would be if nothing cancelled.
double variance_of_terms(const LinearForm& form, Basis& basis) {
  double sum = 0;
  for (const auto& term : form.terms) {
    const LinearForm alone{{term}};
    sum += basis.covariance(alone, alone).value_or(0);
  }
  return sum;
}

}  // namespace

std::vector<BilateralEquivalence> equivalence_pairs(const std::vector<LinearForm>& does,
                                                    Workspace& workspace,
                                                    const engine::Simulator& simulator) {
  Basis& basis = workspace.basis;
  std::vector<BilateralEquivalence> pairs;
  bool complete = true;
  for (std::size_t i = 0; i < does.size(); ++i) {
    for (std::size_t j = i + 1; j < does.size(); ++j) {
      const LinearForm form = does[i] - does[j];
      BilateralEquivalence& pair =
          pairs.emplace_back(BilateralEquivalence{i, j, basis.value(form)});
      std::optional<double> variance = basis.covariance(form, form);
      complete = complete && variance;
      if (!variance) continue;
      // The two rows of a laboratory that links alone are the same, but for rounding.
      if (const double negligible = 1e-13 * variance_of_terms(form, basis);
          *variance <= negligible) {
        variance = 0;
        if (square(*pair.d) <= negligible) pair.d = 0;
      }
      set_variance(pair, *variance);
    }
  }
  if (complete || !simulator.samples()) return pairs;
  const std::optional<Matrix> sampled = sampled_covariance(workspace, does, simulator.options());
  for (BilateralEquivalence& pair : pairs) {
    if (pair.u || !sampled) continue;
    const std::vector<double>& row = (*sampled)[pair.first];
    set_variance(pair,
                 row[pair.first] + (*sampled)[pair.second][pair.second] - 2 * row[pair.second]);
  }
  return pairs;
}

}  // namespace gumshoe::models
