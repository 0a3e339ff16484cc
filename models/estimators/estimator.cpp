#include "models/estimators/estimator.hpp"

#include <utility>

namespace gumshoe::models {
namespace {

constexpr std::size_t kReferenceCount = static_cast<std::size_t>(kLastReference) + 1;

template <std::size_t... kValues>
std::vector<EstimatorDefinition> define_all(std::index_sequence<kValues...> /*unused*/) {
  return {define_estimator<static_cast<Reference>(kValues)>()...};
}

}  // namespace

const EstimatorDefinition& definition_of(Reference reference) {
  static const std::vector kDefinitions = define_all(std::make_index_sequence<kReferenceCount>());
  return kDefinitions.at(static_cast<std::size_t>(reference));
}

std::vector<Reference> references() {
  std::vector<Reference> all(kReferenceCount);
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Reference>(i);
  return all;
}

std::optional<Reference> reference_named(std::string_view name) {
  for (const Reference reference : references()) {
    if (*definition_of(reference).name == name) return reference;
  }
  return std::nullopt;
}

LinearForm weighted_sum_graph(const ReferenceParts& parts) {
  Basis& basis = parts.basis;
  LinearForm reference =
      basis.add(basis.quantity(parts.weighted_sum), basis.value(parts.weighted_sum));
  reference.offset = parts.centre;
  return reference;
}

}  // namespace gumshoe::models
