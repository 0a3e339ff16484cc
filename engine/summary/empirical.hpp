#pragma once

#include <optional>
#include <vector>

#include "engine/summary/tally.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

/// The distribution of one output's finite trials, from their counts. It serves one thread.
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
    double through;  ///< trials up to `high`
    /// The change of the density across the bin, over its mean. Few bins are ever asked for it.
    mutable std::optional<double> tilt;
  };

  [[nodiscard]] double rank_of(double x) const;
  [[nodiscard]] double before(std::size_t bin) const {
    return bin > 0 ? bins_[bin - 1].through : 0;
  }
  [[nodiscard]] double standard_error_at(double rank) const;
  [[nodiscard]] double tilt_of(std::size_t i) const;
  /// Looks first beside the bin `near`, which becomes that of the rank.
  [[nodiscard]] double at_rank(double rank, std::size_t& near) const;

  std::vector<Bin> bins_;  ///< only those with trials
};

}  // namespace gumshoe::engine
