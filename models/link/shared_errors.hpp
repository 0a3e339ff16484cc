#pragma once

#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "models/comparison/comparison_graph.hpp"

// How the errors of a laboratory in two comparisons are related.
namespace gumshoe::models {

/// Two results of one laboratory, whose covariance is common + r·correlated.
struct SharedError {
  std::string lab;
  std::size_t first_entry;
  std::size_t second_entry;
  double common;
  double correlated;
  std::vector<std::string> common_components;
};

/// Correlates every laboratory that is in both. The first comparison takes over the names of the
/// second's estimates of variance, so this comes before either shares them.
std::vector<SharedError> correlate_across(const Link& link, ComparisonGraph& first,
                                          ComparisonGraph& second, Model& model);

/// Throws for one of Link::common_components that no laboratory has in both.
void check_common_components(const Link& link, const std::vector<SharedError>& shared,
                             const Refuser& refuse);

}  // namespace gumshoe::models
