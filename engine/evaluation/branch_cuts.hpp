#pragma once

#include <string>
#include <vector>

#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {

/// An output or event that changes where trials carry an angle across a jump: that of atan2 at ±π,
/// or that of atan(a/b) where b changes sign.
struct BranchCut {
  std::string name;
  std::string place;   ///< "formula 'phase'"
  bool of_quotient;    ///< atan(a/b), not atan2
  bool negative;       ///< the estimate of the angle
  double probability;  ///< of a trial that is changed
  /// Of an output: as it is, and with the jump moved to the other side of the circle.
  MonteCarloResult as_written;
  MonteCarloResult unwrapped;
};

/// By sampling about `trials` of the model's own first trials, if it has such an angle.
std::vector<BranchCut> find_branch_cuts(const Model& model, RunOptions options,
                                        std::uint64_t trials);

}  // namespace gumshoe::engine
