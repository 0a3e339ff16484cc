#include "engine/exact/inversion.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <numbers>

namespace gumshoe::engine {
namespace {

constexpr std::size_t kPanelNodes = 21;
// The integrand turns by about two radians in each unit of t, which ten Gaussian nodes follow.
constexpr double kPanelWidth = 4;
constexpr int kMostSplits = 40;
// Errors in F, as parts of the tail: aimed at, enough where that would be dear, and of no use.
constexpr double kFineError = 1e-9;
constexpr double kCoarseError = 1e-5;
constexpr double kUselessError = 1e-2;
constexpr double kCheapNodes = 4096;
// Allows for the rounding of the sums, and for the error of each term's own φ.
constexpr double kRoundingError = 1e-13;

}  // namespace

std::optional<Inversion> Inversion::of(const SumCharacteristic& characteristic, double tail,
                                       std::size_t most_nodes) {
  const double most_panels = static_cast<double>(most_nodes) / kPanelNodes;
  const auto error_after = [&](double panels) {
    return characteristic.remainder(panels * kPanelWidth) / std::numbers::pi;
  };
  double panels = 0;
  double cut_off = HUGE_VAL;
  while (panels < most_panels && cut_off > kFineError * tail) {
    panels = std::floor(1.1 * panels) + 1;
    cut_off = error_after(panels);
    if (cut_off < kCoarseError * tail && panels * kPanelNodes > kCheapNodes &&
        error_after(2 * panels) > kFineError * tail)
      break;
  }
  if (!(cut_off < kUselessError * tail)) return std::nullopt;

  Inversion inversion;
  inversion.most_nodes_ = 2 * most_nodes;
  inversion.panel_tolerance_ = std::max({kFineError * tail, cut_off / panels, kRoundingError});
  inversion.fixed_error_ = cut_off + kRoundingError * static_cast<double>(characteristic.terms());
  for (int panel = 0; panel < panels; ++panel) {
    inversion.add_panel(characteristic, panel * kPanelWidth, (panel + 1) * kPanelWidth,
                        kMostSplits);
  }
  return inversion;
}

// A panel is halved where the two rules differ, as near t = 0, where Student's φ is not smooth.
void Inversion::add_panel(const SumCharacteristic& characteristic, double from, double to,
                          int splits_left) {
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, kPanelNodes>;
  using Gauss = boost::math::quadrature::gauss<double, kPanelNodes / 2>;
  const std::size_t first = points_.size();
  const double middle = (from + to) / 2;
  const double half = (to - from) / 2;
  for (std::size_t node = 0; node < kPanelNodes; ++node) {
    const std::size_t k = (node + 1) / 2;
    const double t = middle + (node % 2 == 0 ? half : -half) * Kronrod::abscissa()[k];
    const double weight = Kronrod::weights()[k];
    const Characteristic phi = characteristic(t);
    symmetric_ = symmetric_ && phi.imag() == 0;
    points_.push_back({t, phi * (half * weight / (std::numbers::pi * t)),
                       k % 2 == 1 ? 1 - Gauss::weights()[k / 2] / weight : 1});
  }
  const double error = std::max(panel_at(first, 1).error, panel_at(first, -0.7).error);
  if (!(error > panel_tolerance_) || splits_left == 0 || first > most_nodes_) return;
  points_.resize(first);
  add_panel(characteristic, from, middle, splits_left - 1);
  add_panel(characteristic, middle, to, splits_left - 1);
}

Inversion::Probability Inversion::panel_at(std::size_t first, double x) const {
  Probability sum{};
  for (std::size_t i = first; i < first + kPanelNodes; ++i) {
    const auto& [t, weighted, gap] = points_[i];
    const double sine = std::sin(t * x);
    const double cosine = std::cos(t * x);
    const double part = weighted.real() * sine - weighted.imag() * cosine;
    sum.value += part;
    sum.error += gap * part;
    sum.density += t * (weighted.real() * cosine + weighted.imag() * sine);
  }
  sum.error = std::abs(sum.error);
  return sum;
}

Inversion::Probability Inversion::below(double x) const {
  Probability sum{0.5, fixed_error_, 0};
  for (std::size_t first = 0; first < points_.size(); first += kPanelNodes) {
    const Probability panel = panel_at(first, x);
    sum = {sum.value + panel.value, sum.error + panel.error, sum.density + panel.density};
  }
  return sum;
}

bool Inversion::spans(double tail) const {
  return below(-1).value < tail && (symmetric_ || below(1).value > 1 - tail);
}

BoundedFigure Inversion::quantile(double probability) const {
  constexpr int kMostSteps = 80;
  // Newton's method, kept within a bracket.
  double low = -1;
  double high = 1;
  double x = 1.5 * (probability - 0.5);
  Probability at = below(x);
  for (int step = 0; step < kMostSteps && std::abs(at.value - probability) > at.error / 100;
       ++step) {
    (at.value < probability ? low : high) = x;
    x -= (at.value - probability) / at.density;
    if (!(x > low && x < high)) x = (low + high) / 2;
    at = below(x);
  }
  // F never falls, so two points that are surely on either side of the probability bound the root.
  double error = 1.5 * at.error / std::abs(at.density);
  while (error > 0 && error < 1) {
    const Probability left = below(x - error);
    const Probability right = below(x + error);
    if (left.value + left.error < probability && right.value - right.error > probability)
      return {x, error};
    error *= 2;
  }
  return {x, HUGE_VAL};
}

}  // namespace gumshoe::engine
