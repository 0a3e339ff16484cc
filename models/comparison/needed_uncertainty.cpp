// The part of ComparisonGraph that says what uncertainty a result supports.

#include <cmath>

#include "models/comparison/comparison_graph.hpp"

namespace gumshoe::models {

double ComparisonGraph::sensitivity(const LinearForm& form, std::size_t lab) const {
  // A median does not follow a result that is far from it, and a pool or a posterior is held as
  // independent of the results.
  const bool follows = *estimator_.has_derivative && !estimator_.needs.own_uncertainty;
  double sum = 0;
  for (const std::size_t i : result_.labs[lab].entries) {
    sum += form.coefficient_of(stated_[i]);
    for (std::size_t l = 0; l < consensus_.weights.size() && follows; ++l)
      sum += form.coefficient_of(references_[l]) * consensus_.weights[l][i];
  }
  return sum;
}

void ComparisonGraph::find_needed_uncertainty(std::size_t lab, double sensitivity,
                                              Equivalence& doe) const {
  constexpr double kLeastSensitivity = 1e-9;
  if (!doe.d || !doe.expanded) return;
  const std::vector<std::size_t>& entries = result_.labs[lab].entries;
  double stated = 0;
  for (const std::size_t i : entries)
    stated += 2 * result_.entries[i].u_lab / static_cast<double>(entries.size());
  if (!is_discrepant(doe.en.value_or(0))) {
    doe.expanded_needed = stated;
  } else if (std::abs(sensitivity) * stated > kLeastSensitivity * *doe.expanded) {
    doe.expanded_needed =
        std::sqrt(square(stated) + (square(*doe.d) - square(*doe.expanded)) / square(sensitivity));
  }
}

}  // namespace gumshoe::models
