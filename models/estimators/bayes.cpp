#include "models/bayes/bayes.hpp"

namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::bayes>() {
  return {.name = "bayes",
          .label = "Hierarchical Bayes",
          .description = "the posterior mean of a hierarchical model with Gaussian effects",
          .evaluation = PlainFunction{.estimate =
                                          +[](const LoopSample& sample) {
                                            return posterior_estimate(sample, Effects::gaussian);
                                          },
                                      .operations = 5e4,
                                      .operations_with_dof = 6e5},
          .graph = posterior_graph,
          .has_derivative = true,
          .estimates_tau = true,
          .allows_for_scatter = true,
          .needs = {.results = 3, .independent_results = true, .own_uncertainty = true},
          .posterior = [](const Comparison& comparison, double coverage, ComparisonResult& result) {
            report_posterior(comparison, Effects::gaussian, coverage, result);
          }};
}

}  // namespace gumshoe::models
