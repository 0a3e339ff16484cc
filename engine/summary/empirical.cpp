#include "engine/summary/empirical.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gumshoe::engine {

EmpiricalDistribution::EmpiricalDistribution(const Layout& layout, const Tally& tally,
                                             std::size_t output) {
  const Bins& bins = layout.bins(output);
  const double least = tally.minima[Layout::least(output)];
  const double greatest = -tally.minima[Layout::greatest(output)];
  const std::uint64_t* fine = tally.sums.data() + layout.fine_bins(output);
  std::uint64_t total = 0;
  bins_.reserve(bins.cell_count());
  const auto add = [&](double low, double end, std::uint64_t trials) {
    if (trials == 0) return;
    low = std::clamp(low, least, greatest);
    const double high = std::clamp(std::nextafter(end, -HUGE_VAL), low, greatest);
    bins_.push_back({low, high, static_cast<double>(total += trials)});
  };
  for (std::size_t cell = 0; cell < bins.cell_count(); ++cell) {
    std::uint64_t rest = tally.sums[layout.cells(output) + cell];
    if (rest == 0) continue;
    const std::span<const double> edges = bins.edges(cell);
    const double end = cell + 1 < bins.cell_count() ? bins.cell_start(cell + 1) : HUGE_VAL;
    for (const double& edge : edges) rest -= fine[bins.fine_index(edge)];
    add(bins.cell_start(cell), edges.empty() ? end : edges.front(), rest);
    for (std::size_t i = 0; i < edges.size(); ++i) {
      add(edges[i], i + 1 < edges.size() ? edges[i + 1] : end, fine[bins.fine_index(edges[i])]);
    }
  }
  if (bins_.empty()) return;
  bins_.front().low = least;
  bins_.back().high = greatest;
}

// The gentler of the slopes to the two neighbours, and none at a peak or beside a gap.
double EmpiricalDistribution::tilt_of(std::size_t i) const {
  const auto width = [&](std::size_t j) { return bins_[j].high - bins_[j].low; };
  const auto trials = [&](std::size_t j) { return bins_[j].through - before(j); };
  if (i == 0 || i + 1 == bins_.size() || width(i - 1) == 0 || width(i) == 0 || width(i + 1) == 0)
    return 0;
  const auto tilt_to = [&](std::size_t j) {
    const double distance = (bins_[j].low - bins_[i].low) + (width(j) - width(i)) / 2;
    return (trials(j) / trials(i) * (width(i) / width(j)) - 1) * (width(i) / distance);
  };
  const double left = tilt_to(i - 1);
  const double right = tilt_to(i + 1);
  return left * right > 0 ? std::clamp(2 / (1 / left + 1 / right), -1.0, 1.0) : 0;
}

double EmpiricalDistribution::at_rank(double rank) const {
  std::size_t bin = bins_.size();
  return at_rank(rank, bin);
}

double EmpiricalDistribution::at_rank(double rank, std::size_t& near) const {
  constexpr int kMostSteps = 8;
  if (rank >= count()) return bins_.back().high;
  const auto holds = [&] {
    return bins_[near].through >= rank && (near == 0 || before(near) < rank);
  };
  int steps = near < bins_.size() ? 0 : kMostSteps;
  for (; steps < kMostSteps && !holds(); ++steps)
    near = bins_[near].through < rank ? near + 1 : near - (near > 0 ? 1 : 0);
  if (steps == kMostSteps)
    near = static_cast<std::size_t>(std::ranges::lower_bound(bins_, rank, {}, &Bin::through) -
                                    bins_.begin());
  const Bin& bin = bins_[near];
  if (!bin.tilt) bin.tilt = tilt_of(near);
  const double start = before(near);
  const double share = std::max(0.0, rank - start) / (bin.through - start);
  // Solves share = t + tilt·t(t − 1)/2.
  const double slope = 1 - *bin.tilt / 2;
  const double t = 2 * share / (slope + std::sqrt(slope * slope + 2 * *bin.tilt * share));
  return bin.low + t * (bin.high - bin.low);
}

double EmpiricalDistribution::rank_of(double x) const {
  const auto bin = std::lower_bound(bins_.begin(), bins_.end(), x,
                                    [](const Bin& b, double at) { return b.high < at; });
  if (bin == bins_.end()) return count();
  const double start = before(static_cast<std::size_t>(bin - bins_.begin()));
  if (x <= bin->low) return start;
  return start + (bin->through - start) * ((x - bin->low) / (bin->high - bin->low));
}

// The rank of a true quantile is binomial, so no density has to be estimated.
double EmpiricalDistribution::standard_error_at(double rank) const {
  const double spread = std::max(1.0, std::sqrt(rank * (1 - rank / count())));
  const double from = std::max(0.0, rank - 2 * spread);
  const double to = std::min(count(), rank + 2 * spread);
  return (at_rank(to) - at_rank(from)) * spread / (to - from);
}

Estimate EmpiricalDistribution::quantile(double probability) const {
  const double rank = probability * count();
  return {at_rank(rank), standard_error_at(rank)};
}

// Near its minimum the width is a parabola plus a random walk, so the minimum wanders as Chernoff's
// distribution, of standard deviation 0.513. The starts whose width is within κ steps of that walk
// span 2κ^(2/3) of its units.
IntervalEstimate EmpiricalDistribution::shortest_interval(double coverage) const {
  constexpr int kSteps = 400;
  constexpr double kKappa = 4;
  const double covered = coverage * count();
  const double room = count() - covered;
  std::size_t lower_bin = 0;
  std::size_t upper_bin = 0;
  const auto width = [&](double start) {
    return at_rank(start + covered, upper_bin) - at_rank(start, lower_bin);
  };
  double best = 0;
  double least = width(0);
  const auto try_start = [&](double start) {
    if (start < 0 || start > room) return;
    if (const double candidate = width(start); candidate < least) {
      least = candidate;
      best = start;
    }
  };
  for (const Bin& bin : bins_) {
    try_start(bin.through + 1e-3);
    try_start(bin.through - covered);
  }
  try_start(room);
  for (int step = 0; step <= kSteps; ++step) try_start(room * step / kSteps);
  const double coarse = best;
  for (int step = -20; step <= 20; ++step) try_start(coarse + room * step / kSteps / 20);

  const double high = best + covered;
  const auto gap = [&](double rank) {
    return standard_error_at(rank) / std::max(1.0, std::sqrt(rank * (1 - rank / count())));
  };
  const double walk = kKappa * std::hypot(gap(best), gap(high));
  double from = best;
  double to = best;
  const auto widen = [&](double start) {
    if (start < 0 || start > room) return;
    if (width(start) - least > walk * std::sqrt(std::abs(start - best))) return;
    from = std::min(from, start);
    to = std::max(to, start);
  };
  static const std::array<double, kSteps + 1> kCubes = [] {
    std::array<double, kSteps + 1> cubes{};
    for (int step = 0; step <= kSteps; ++step)
      cubes[step] = std::pow(static_cast<double>(step) / kSteps, 3);
    return cubes;
  }();
  for (const double cube : kCubes) widen(best - room * cube);
  for (const double cube : kCubes) widen(best + room * cube);
  for (int step = 0; step <= kSteps; ++step) widen(room * step / kSteps);
  // With no parabola at all the minimum follows the arcsine law over the whole range.
  const bool flat = to - from > 0.99 * room;
  const double factor = flat ? std::sqrt(0.125) : 0.513 / (2 * std::cbrt(kKappa * kKappa));
  const auto end = [&](double shift) -> Estimate {
    const double wander = factor * (at_rank(to + shift) - at_rank(from + shift));
    return {at_rank(best + shift), std::hypot(wander, standard_error_at(best + shift))};
  };
  return {end(0), end(covered)};
}

Histogram EmpiricalDistribution::histogram() const {
  constexpr int kBars = 60;
  const double inner_low = at_rank(0.025 * count());
  const double inner_high = at_rank(0.975 * count());
  const double margin = inner_high > inner_low ? 0.4 * (inner_high - inner_low) : HUGE_VAL;
  Histogram result{
      {std::max(at_rank(0), inner_low - margin), std::min(at_rank(count()), inner_high + margin)}};
  const auto [low, high] = result.range;
  if (!(high > low)) return {result.range, {1}};
  double below = rank_of(low);
  for (int bar = 1; bar <= kBars; ++bar) {
    const double edge =
        bar < kBars ? low + (high - low) * bar / kBars : std::nextafter(high, HUGE_VAL);
    const double through = rank_of(edge);
    result.probability.push_back((through - below) / count());
    below = through;
  }
  return result;
}

// A power law widens by the same factor over every decade of probability. A jump does so in one
// decade only, so the lighter of two counts.
EmpiricalDistribution::TailIndex EmpiricalDistribution::tail_index() const {
  constexpr double kDecade = 8;
  TailIndex heaviest{HUGE_VAL, HUGE_VAL};
  const double outermost = std::min(std::cbrt(count()) / 2, count() / 640);
  if (outermost < 1) return heaviest;
  const double median = at_rank(count() / 2);
  for (const bool upper : {false, true}) {
    const auto distance = [&](double beyond) {
      return std::abs(at_rank(upper ? count() - beyond : beyond) - median);
    };
    TailIndex side{0, 0};
    for (const double beyond : {outermost, outermost * kDecade}) {
      const double growth = std::log(distance(beyond) / distance(beyond * kDecade));
      const double index = growth > 0 ? std::log(kDecade) / growth : HUGE_VAL;
      side.estimate = std::max(side.estimate, index);
      side.upper_bound = std::max(side.upper_bound, index * (1 + 1.5 / std::sqrt(beyond)));
    }
    if (side.estimate < heaviest.estimate) heaviest = side;
  }
  return heaviest;
}

}  // namespace gumshoe::engine
