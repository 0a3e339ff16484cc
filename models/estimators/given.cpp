#include "models/comparison/participants.hpp"
#include "models/estimators/estimator.hpp"

namespace gumshoe::models {
namespace {

LinearForm given_graph(const ReferenceParts& parts) {
  const std::optional<Distribution> given = statement_of(parts.comparison, parts.loop).reference;
  if (!given || given->u() == 0) return {.offset = given ? given->value() : 0};
  const std::string name = joined(parts.tag, joined("given reference", parts.loop));
  return parts.basis.add(parts.model.input(name, *given), given->value());
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::given>() {
  return {.name = "given",
          .label = "Given",
          .description = "given",
          .evaluation = NotEstimated{},
          .graph = given_graph,
          .has_derivative = true,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
