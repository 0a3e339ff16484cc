#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/graph/graph.hpp"
#include "engine/graph/joint.hpp"
#include "engine/random/variates.hpp"

namespace gumshoe::engine {

using ValueId = std::uint32_t;

/// A linear operation takes a running sum and at most this many terms.
constexpr std::size_t kLinearTerms = 8;
/// A matrix is stored in panels of this many rows, column by column.
constexpr std::size_t kPanelRows = 8;

enum class Kind : std::uint8_t {
  constant,
  fill,  ///< a constant spread over a block
  draw,
  score_map,
  elementwise,
  linear,
  median,
  matrix,
  step,
  result  ///< one of the results of a matrix or a step
};

class KeptDraws;

struct Draw {
  Distribution distribution;
  StreamKey key;
};

/// One value of a trial, or several for a matrix or a step.
struct Operation {
  Kind kind = Kind::constant;
  Op op = Op::constant;
  std::vector<ValueId> arguments;
  /// The constant; the weights; or a matrix's panels, each after its rows' offsets.
  std::vector<double> numbers;
  /// The index of a result; the number of columns in each panel; a median's pairs to order.
  std::vector<std::uint32_t> indices;
  std::size_t result_count = 0;
  std::shared_ptr<const Draw> draw;
  KeptDraws* kept = nullptr;
  std::shared_ptr<const NormalScoreMap> map;
  std::shared_ptr<const Step> step;
};

/// What the tapped nodes need, with constants folded and common sub-expressions shared.
/// Arguments precede their operation, and results follow theirs directly.
struct Program {
  std::vector<Operation> operations;
  std::vector<ValueId> taps;
};

Program lower(const Graph& graph, const JointDistributions& joint, std::span<const NodeId> taps,
              std::uint64_t seed);

}  // namespace gumshoe::engine
