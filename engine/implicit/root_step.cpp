#include "engine/implicit/root_step.hpp"

#include <algorithm>
#include <cmath>

namespace gumshoe::engine {
namespace {

struct Probe {
  double y = NAN;
  double h = NAN;
};

// Two points with a change of sign between them, or the edge of where h has a value.
struct Crossing {
  Probe defined;
  Probe other;
  std::size_t trial = 0;

  [[nodiscard]] bool changes_sign() const { return !std::isnan(other.h); }
};

std::optional<Crossing> crossing_between(Probe a, Probe b, std::size_t trial) {
  if (std::isnan(a.h)) std::swap(a, b);
  if (std::isnan(a.h) || (a.h > 0 && b.h > 0) || (a.h < 0 && b.h < 0)) return std::nullopt;
  return Crossing{a, b, trial};
}

// At a root h has all but vanished; at a pole or a jump it has not.
void bisect(Residual::Block& block, const std::vector<Crossing>& crossings, double* roots) {
  constexpr int kMostHalvings = 120;
  std::vector<Crossing> open = crossings;
  const auto finish = [&](const Crossing& end) {
    const Crossing& first = *std::ranges::find(crossings, end.trial, &Crossing::trial);
    const auto size = [](const Probe& at) { return std::isfinite(at.h) ? std::abs(at.h) : 0; };
    const Probe& best = std::abs(end.other.h) < std::abs(end.defined.h) ? end.other : end.defined;
    const double left = std::abs(end.defined.h) + std::abs(end.other.h);
    if (best.h == 0 || left <= 1e-3 * (size(first.defined) + size(first.other)))
      roots[end.trial] = best.y;
  };
  double* y = block.unknown();
  for (int halving = 0; !open.empty(); ++halving) {
    std::erase_if(open, [&](const Crossing& one) {
      const double middle = y[one.trial] = one.defined.y / 2 + one.other.y / 2;
      const bool done = halving == kMostHalvings || middle == one.defined.y ||
                        middle == one.other.y || one.defined.h == 0 || one.other.h == 0;
      if (done) finish(one);
      return done;
    });
    const double* h = block.evaluate();
    for (Crossing& one : open) {
      const Probe middle{y[one.trial], h[one.trial]};
      (crossing_between(one.defined, middle, 0) ? one.other : one.defined) = middle;
    }
  }
}

// From the start to `end` in strides that double. A pole at zero would cancel the change of sign of
// a root near it, so the way there also halves.
std::vector<double> stops_towards(double start, double end) {
  constexpr int kStrides = 14;
  std::vector<double> stops = {end};
  for (int stride = 1; stride <= kStrides; ++stride) {
    stops.push_back(start + std::ldexp(end - start, -stride));
    if (start * end <= 0) stops.push_back(std::ldexp(start, -stride));
  }
  std::ranges::sort(stops, {}, [&](double y) { return std::abs(y - start); });
  return stops;
}

void search_outwards(Residual::Block& block, const RootSearch& search, double* roots) {
  std::vector<std::size_t> failed;
  for (std::size_t trial = 0; trial < kBlock; ++trial) {
    if (std::isnan(roots[trial])) failed.push_back(trial);
  }
  const auto probe_all = [&](double y) {
    std::fill_n(block.unknown(), kBlock, y);
    return block.evaluate();
  };
  const double* h = probe_all(search.start);
  std::vector<std::array<Probe, 2>> reached;
  reached.reserve(failed.size());
  for (const std::size_t trial : failed)
    reached.push_back({{{search.start, h[trial]}, {search.start, h[trial]}}});
  std::vector<std::optional<Crossing>> nearest(failed.size());
  const std::array stops = {stops_towards(search.start, search.bracket.low),
                            stops_towards(search.start, search.bracket.high)};
  for (std::size_t stop = 0; stop < std::max(stops[0].size(), stops[1].size()); ++stop) {
    for (const std::size_t side : {0, 1}) {
      if (stop >= stops.at(side).size()) continue;
      const double y = stops.at(side)[stop];
      h = probe_all(y);
      for (std::size_t i = 0; i < failed.size(); ++i) {
        const Probe here{y, h[failed[i]]};
        const auto found = crossing_between(std::exchange(reached[i][side], here), here, failed[i]);
        if (found && (!nearest[i] || (found->changes_sign() && !nearest[i]->changes_sign())))
          nearest[i] = found;
      }
    }
  }
  std::vector<Crossing> crossings;
  for (const std::optional<Crossing>& one : nearest) {
    if (one) crossings.push_back(*one);
  }
  bisect(block, crossings, roots);
}

class RootStep : public Step {
 public:
  RootStep(Residual residual, const RootSearch& search)
      : residual_(std::move(residual)), search_(search) {}

  [[nodiscard]] std::size_t result_count() const override { return 1; }
  [[nodiscard]] double operations() const override { return 5 * (residual_.operations() + 12); }

  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    Residual::Block block(residual_, arguments, trials);
    alignas(64) BlockValues padded;
    double* roots = trials == kBlock ? results[0] : padded.data();
    if (!secant_roots(block, search_, roots)) search_outwards(block, search_, roots);
    if (trials < kBlock) std::copy_n(roots, trials, results[0]);
  }

 private:
  Residual residual_;
  RootSearch search_;
};

// Evenly spaced, and also crowded towards both ends and zero.
std::vector<double> grid_over(const Interval& bracket) {
  constexpr int kEven = 4096;
  constexpr int kCrowded = 400;
  const double width = bracket.high - bracket.low;
  std::vector<double> grid = {bracket.high};
  for (int i = 0; i < kEven; ++i) grid.push_back(bracket.low + width * i / kEven);
  for (int i = 1; i <= kCrowded; ++i) {
    const double distance = width * std::exp2(-0.1 * i);
    grid.insert(grid.end(), {bracket.low + distance, bracket.high - distance, distance, -distance});
  }
  std::erase_if(grid, [&](double y) { return y < bracket.low || y > bracket.high; });
  std::ranges::sort(grid);
  // Between points that all but coincide, rounding alone could change the sign.
  const auto close = [](double a, double b) { return b - a <= 1e-9 * std::abs(a); };
  grid.erase(std::unique(grid.begin(), grid.end(), close), grid.end());
  grid.push_back(bracket.high);
  return grid;
}

}  // namespace

std::shared_ptr<const Step> root_step(Residual residual, const RootSearch& search) {
  return std::make_shared<RootStep>(std::move(residual), search);
}

std::vector<double> all_roots(const Residual& residual, std::span<const double> parameters,
                              const Interval& bracket) {
  std::vector<const double*> pointers;
  for (const double& parameter : parameters) pointers.push_back(&parameter);
  Residual::Block block(residual, pointers, 1);
  const std::vector<double> grid = grid_over(bracket);
  std::vector<Crossing> crossings;
  Probe last;
  for (std::size_t first = 0; first < grid.size(); first += kBlock) {
    for (std::size_t i = 0; i < kBlock; ++i)
      block.unknown()[i] = grid[std::min(first + i, grid.size() - 1)];
    const double* h = block.evaluate();
    for (std::size_t i = 0; i < kBlock && first + i < grid.size(); ++i) {
      const Probe here{grid[first + i], h[i]};
      const auto found = crossing_between(std::exchange(last, here), here, crossings.size());
      if (found && first + i > 0 && crossings.size() < kBlock) crossings.push_back(*found);
    }
  }
  std::vector<double> roots(kBlock, NAN);
  bisect(block, crossings, roots.data());
  std::erase_if(roots, [](double y) { return std::isnan(y); });
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
  return roots;
}

}  // namespace gumshoe::engine
