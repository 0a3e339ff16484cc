#pragma once

#include <optional>
#include <vector>

#include "gumshoe/comparison_method.hpp"

// The three tests of the NIST Decision Tree, and the reference that they lead to.
namespace gumshoe::models {

struct Advice {
  static constexpr double kHomogeneityLevel = 0.10;
  static constexpr double kShapeLevel = 0.05;  ///< of the other two tests

  double p_symmetry = 1;
  std::optional<double> p_gaussian;    ///< empty if all results are equal
  std::optional<Reference> reference;  ///< empty for inconsistent results that are skewed
};

/// For three or more independent results of one measurand. `p_homogeneity` is that of χ².
Advice advise(const std::vector<double>& values, const std::vector<double>& u,
              double p_homogeneity);

}  // namespace gumshoe::models
