#pragma once

#include "engine/graph/graph.hpp"
#include "gumshoe/result.hpp"

// An implicit model h(Y, X) = 0 (JCGM 102, 6.3), for one unknown.
namespace gumshoe::engine {

/// What stands for Y while h is built. Nothing but h may use it.
Quantity add_unknown(Model& model, const Interval& bracket);

struct Solution {
  Quantity root;
  /// The nodes from this one on repeat h, for its derivatives alone.
  NodeId first_copy;
};

/// The Y within `bracket` at which `residual` changes sign. Every trial solves for it, and has no
/// value if it finds none. Its derivatives are exact up to the third.
/// Throws InputError unless there is exactly one such Y at the inputs' estimates.
Solution solve(Model& model, const Quantity& unknown, const Quantity& residual,
               const Interval& bracket);

}  // namespace gumshoe::engine
