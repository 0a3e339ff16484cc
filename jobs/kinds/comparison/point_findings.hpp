#pragma once

#include <string>
#include <vector>

#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {

/// Gathers what is found at single points, and gives one finding for each code: that of the worst
/// point, with the names of the others.
class PointFindings {
 public:
  /// Of two findings of one code and level, the one with the larger `size` is the worse.
  void add(const std::string& point, Finding finding, double size = 0);

  /// In the order in which the codes first came. `side` is "", or "the CIPM comparison".
  [[nodiscard]] Findings folded(const std::string& side) const;

 private:
  struct Found {
    std::string point;
    Finding finding;
    double size;
  };
  std::vector<std::vector<Found>> by_code_;
};

/// "A", "A and B", "A, B and C", or the first six "and 4 more".
std::string listed(std::vector<std::string> names);

/// "p = 0.24", "p < 0.001"
std::string p_phrase(double p);

}  // namespace gumshoe::jobs
