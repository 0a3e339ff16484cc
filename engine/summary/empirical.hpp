#pragma once

#include <vector>

#include "engine/summary/tally.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

/// The distribution of one output's finite trials, from their counts.
class EmpiricalDistribution {
 public:
  EmpiricalDistribution(const Layout& layout, const Tally& tally, std::size_t output);

  /// The other members need at least one trial.
  [[nodiscard]] double count() const { return bins_.empty() ? 0 : bins_.back().through; }
  /// The value that `rank` trials lie below: the least at 0, the greatest at count().
  [[nodiscard]] double at_rank(double rank) const;
  [[nodiscard]] Estimate quantile(double probability) const;
  [[nodiscard]] IntervalEstimate shortest_interval(double coverage) const;
  [[nodiscard]] Histogram histogram() const;

  /// α of the heavier tail, were it to fall as x^(−α): the order up to which moments exist.
  struct TailIndex {
    double estimate;
    double upper_bound;
  };
  [[nodiscard]] TailIndex tail_index() const;

 private:
  struct Bin {
    double low;
    double high;
    double through;   ///< trials up to `high`
    double tilt = 0;  ///< the change of the density across the bin, over its mean
  };

  [[nodiscard]] double rank_of(double x) const;
  [[nodiscard]] double before(std::size_t bin) const {
    return bin > 0 ? bins_[bin - 1].through : 0;
  }
  [[nodiscard]] double standard_error_at(double rank) const;
  void find_tilts();

  std::vector<Bin> bins_;  ///< only those with trials
};

}  // namespace gumshoe::engine
