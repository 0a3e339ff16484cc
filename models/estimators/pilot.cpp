#include "models/estimators/estimator.hpp"

namespace gumshoe::models {
namespace {

LinearForm pilot_graph(const ReferenceParts& parts) {
  return parts.pilot.value();
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::pilot>() {
  return {.name = "pilot",
          .label = "The pilot's result",
          .description = "the pilot's result",
          .evaluation = NotEstimated{},
          .graph = pilot_graph,
          .has_derivative = true,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
