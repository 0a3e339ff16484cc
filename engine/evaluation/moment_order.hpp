#pragma once

#include <cmath>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/graph/bounds.hpp"
#include "engine/summary/empirical.hpp"

namespace gumshoe::engine {

/// What the trials showed of a node that might be, or feed, a pole.
struct Watched {
  Bounds range;
  double median;      ///< of the first block
  double usual_size;  ///< nine in ten of the first block are smaller in magnitude
};

/// A source of heavy tails as it reaches one node, which grows as the source to some power.
struct HeavyTail {
  enum class Evidence {
    proven,     ///< by the graph
    possible,   ///< the model may cut the tail off, so the samples must show it
    unmeasured  ///< a pole is only touched, so the samples give the order
  };
  NodeId source;
  double source_order;  ///< the source's moments exist below this order
  double power = 1;
  double slope = NAN;  ///< if the node is linear in the source, so that it can cancel
  Evidence evidence = Evidence::proven;

  [[nodiscard]] double order() const { return source_order / power; }
};

struct MomentOrder {
  double order = HUGE_VAL;  ///< moments of this order and above do not exist
  std::string cause;
};

/// Tracks the order of finite moments through a graph.
class TailAnalysis {
 public:
  explicit TailAnalysis(const Graph& graph);

  /// The nodes whose sampled range decides whether a pole is reached.
  [[nodiscard]] const std::vector<NodeId>& watches() const { return watches_; }

  /// The heavy tails of each output, given what the trials showed of the watches.
  [[nodiscard]] std::vector<std::vector<HeavyTail>> tails(const std::vector<Watched>& seen) const;

  [[nodiscard]] MomentOrder order(const std::vector<HeavyTail>& tails,
                                  const EmpiricalDistribution::TailIndex& sampled) const;

 private:
  using Tails = std::vector<HeavyTail>;
  [[nodiscard]] std::optional<NodeId> critical_argument(NodeId id) const;
  [[nodiscard]] Tails inherited(NodeId id, const std::vector<Tails>& known) const;
  void add_own(NodeId id, const std::vector<Watched>& seen, Tails& tails) const;

  const Graph& graph_;
  std::vector<Bounds> bounds_;
  std::vector<NodeId> nodes_;  ///< those that the outputs depend on
  std::vector<NodeId> watches_;
  std::unordered_map<NodeId, std::size_t> watch_index_;
};

}  // namespace gumshoe::engine
