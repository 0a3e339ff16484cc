#pragma once

#include <optional>
#include <vector>

#include "engine/exact/sum_characteristic.hpp"

namespace gumshoe::engine {

struct BoundedFigure {
  double value = 0;
  double error = 0;  ///< the true figure is no further away
};

/// A distribution function from its characteristic function (Gil-Pelaez, 1951):
///
///     F(x) = 1/2 − (1/π) ∫ Im[exp(−itx)·φ(t)]/t dt,   from 0 to infinity.
///
/// The nodes of the quadrature are chosen once, and serve every |x| ≤ 1.
class Inversion {
 public:
  /// Aims at an error in F that is small beside the probability `tail`, with about `most_nodes`
  /// nodes at most. Empty if φ falls too slowly for that many.
  static std::optional<Inversion> of(const SumCharacteristic& characteristic, double tail,
                                     std::size_t most_nodes);

  /// Whether the quantiles at `tail` and 1 − `tail` lie within ±1.
  [[nodiscard]] bool spans(double tail) const;
  /// Of a probability that it spans. The error is infinite if nothing bounds it.
  [[nodiscard]] BoundedFigure quantile(double probability) const;
  /// φ is real, so the distribution is symmetric about zero.
  [[nodiscard]] bool symmetric() const { return symmetric_; }

 private:
  struct Point {
    double t;
    Characteristic weighted;  ///< φ(t)/πt, times the weight of Kronrod's rule
    double gap;               ///< 1 − the weight of Gauss's rule over Kronrod's
  };
  struct Probability {
    double value;
    double error;
    double density;
  };

  void add_panel(const SumCharacteristic& characteristic, double from, double to, int splits_left);
  /// The integral over the panel that starts at this point.
  [[nodiscard]] Probability panel_at(std::size_t first, double x) const;
  [[nodiscard]] Probability below(double x) const;

  std::vector<Point> points_;
  std::size_t most_nodes_ = 0;
  double panel_tolerance_ = 0;
  double fixed_error_ = 0;  ///< from the end of the integral, and from rounding
  bool symmetric_ = true;
};

}  // namespace gumshoe::engine
