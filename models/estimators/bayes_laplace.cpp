#include "models/bayes/bayes.hpp"

namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::bayes_laplace>() {
  return {.name = "bayes-laplace",
          .label = "Hierarchical Bayes, Laplace effects",
          .description = "the posterior mean of a hierarchical model with Laplace effects",
          .evaluation = PlainFunction{.estimate =
                                          +[](const LoopSample& sample) {
                                            return posterior_estimate(sample, Effects::laplace);
                                          },
                                      .operations = 2e5,
                                      .operations_with_dof = 8e5},
          .graph = posterior_graph,
          .has_derivative = true,
          .estimates_tau = true,
          .allows_for_scatter = true,
          .needs = {.results = 3, .independent_results = true, .own_uncertainty = true},
          .posterior = [](const Comparison& comparison, double coverage, ComparisonResult& result) {
            report_posterior(comparison, Effects::laplace, coverage, result);
          }};
}

}  // namespace gumshoe::models
