#include "engine/summary/bins.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <numeric>

namespace gumshoe::engine {

Bins::Bins(std::span<const double> pilot, std::size_t equal_cells, double tail)
    : cell_count_(equal_cells + 2) {
  static constexpr std::array<double, 1> kNothingFinite = {0};
  if (pilot.empty()) pilot = kNothingFinite;
  choose_cells(pilot, equal_cells);
  split_outer_cells(pilot, tail);
  // Once one inner cell is split, every trial is looked up, and more splits cost nothing.
  const bool inner = split_at_pilot(pilot, false) && split_at_pilot(pilot, true);
  std::erase_if(edges_, [](double edge) { return !std::isfinite(edge); });
  std::sort(edges_.begin(), edges_.end());
  edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
  if (inner) first_edge_.resize(cell_count_ + 1);
  for (const double edge : edges_) {
    const std::size_t cell = cell_of(edge);
    lower_edges_ += cell == 0 ? 1 : 0;
    upper_edges_ += cell == cell_count_ - 1 ? 1 : 0;
    if (inner) ++first_edge_[cell + 1];
  }
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
}

void Bins::choose_cells(std::span<const double> pilot, std::size_t equal_cells) {
  constexpr double kReach = 6;      // in interquartile ranges: eight standard deviations
  constexpr double kMargin = 0.15;  // of the pilot's range
  const std::size_t n = pilot.size();
  const double median = pilot[n / 2];
  const double margin = kMargin * pilot.back() - kMargin * pilot.front();
  double low = std::max(pilot.front() - margin, -DBL_MAX / 4);
  double high = std::min(pilot.back() + margin, DBL_MAX / 4);
  if (const double quartiles = pilot[3 * n / 4] - pilot[n / 4]; quartiles > 0) {
    low = std::max(low, median - kReach * quartiles);
    high = std::min(high, median + kReach * quartiles);
  }
  const auto cells = static_cast<double>(equal_cells);
  const double spread = high > low ? high - low : median != 0 ? std::abs(median) : 1;
  // No cell is narrower than a few steps between doubles.
  const double width = std::max({spread / cells, 4 * DBL_EPSILON * std::abs(median), 1e-305});
  origin = low / 2 + high / 2 - (cells / 2 + 1) * width;
  cells_per_unit = 1 / width;

  inverse_scale = std::ldexp(1.0, -std::ilogb(width * cells));
  double offset = 0;
  for (const double x : pilot)
    offset += (std::max(low, std::min(x, high)) - median) * inverse_scale;
  scaled_centre = median * inverse_scale + offset / static_cast<double>(n);
}

// Geometric steps, fine to well past the pilot's extremes and coarse from there.
void Bins::split_outer_cells(std::span<const double> pilot, double tail) {
  constexpr double kFineOctavesPastPilot = 6;
  constexpr int kCoarseSteps = 48;
  const double centre = cell_start(cell_count_ / 2);
  const double half = cell_start(cell_count_ - 1) - centre;
  const double farthest = std::max({half, pilot.back() - centre, centre - pilot.front()});
  const double octaves = std::min(std::logb(farthest / half), 1000.0) + kFineOctavesPastPilot;
  const double per_octave = tail < 1e-3 ? 256 : 16;
  const double steps = std::min(octaves, 32.0) * per_octave;
  const double ratio = std::max(1 + 0.7 * octaves / steps, std::floor(0.7 * octaves / steps));
  double distance = half;
  for (int step = 0; step < static_cast<int>(steps) + kCoarseSteps; ++step) {
    distance *= step < steps ? ratio : std::max(ratio, 2 + (step - steps) / 2);
    if (cell_of(centre - distance) == 0) edges_.push_back(centre - distance);
    if (cell_of(centre + distance) == cell_count_ - 1) edges_.push_back(centre + distance);
  }
}

// Interpolating in a bin of probability q errs by √(q/4F(1−F)) of the Monte Carlo error.
bool Bins::split_at_pilot(std::span<const double> pilot, bool eagerly) {
  constexpr double kCrowded = 0.03;
  constexpr double kWanted = 0.004;
  const auto n = static_cast<double>(pilot.size());
  bool split_inner = false;
  for (std::size_t first = 0, end = 0; first < pilot.size(); first = end) {
    const std::size_t cell = cell_of(pilot[first]);
    bool repeats = false;
    for (end = first + 1; end < pilot.size() && cell_of(pilot[end]) == cell; ++end) {
      repeats = repeats || pilot[end] == pilot[end - 1];
    }
    const auto count = static_cast<double>(end - first);
    const auto room = [&](std::size_t rank) {
      return static_cast<double>(rank) * (1 - static_cast<double>(rank) / n);
    };
    const double least_room = std::min(room(first), room(end));
    const bool outer = cell == 0 || cell == cell_count_ - 1;
    const bool crowded = eagerly ? count >= 2 && count > kWanted * least_room
                                 : count - 3.5 * std::sqrt(count) > kCrowded * least_room;
    if (!outer && !crowded && !repeats) continue;
    split_inner = split_inner || !outer;
    for (std::size_t i = first, next_edge = first; i < end; ++i) {
      if (i > first && pilot[i] == pilot[i - 1]) {
        if (i > first + 1 && pilot[i] == pilot[i - 2]) continue;
        edges_.insert(edges_.end(), {pilot[i], std::nextafter(pilot[i], HUGE_VAL)});
      } else if (i >= next_edge) {
        edges_.push_back(pilot[i]);
        next_edge = i + static_cast<std::size_t>(kWanted * room(i));
      }
    }
  }
  return split_inner;
}

std::size_t Bins::cell_of(double x) const {
  const auto last = static_cast<double>(cell_count_ - 1);
  return static_cast<std::size_t>(std::clamp((x - origin) * cells_per_unit, 0.0, last));
}

double Bins::cell_start(std::size_t cell) const {
  return cell == 0 ? -HUGE_VAL : origin + static_cast<double>(cell) / cells_per_unit;
}

std::span<const double> Bins::edges(std::size_t cell) const {
  const std::span<const double> all = edges_;
  if (splits_inner_cells()) {
    return all.subspan(first_edge_[cell], first_edge_[cell + 1] - first_edge_[cell]);
  }
  return cell == 0 ? all.first(lower_edges_) : all.last(cell == cell_count_ - 1 ? upper_edges_ : 0);
}

void Bins::add_to(Hash& hash) const {
  hash.number(inverse_scale).number(scaled_centre).number(origin).number(cells_per_unit);
  hash.word(cell_count_).word(edges_.size());
  for (const double edge : edges_) hash.number(edge);
}

}  // namespace gumshoe::engine
