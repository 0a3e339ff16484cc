// For a given mean μ, the best k results are those with the least (x − μ)²/u², and their order
// changes only where two of these parabolas cross (Cox's sweep). Halving the range of μ first
// settles most results as in or out, and rules out most of the range.

#include <algorithm>
#include <cmath>

#include "models/subset/subset.hpp"

namespace gumshoe::models {
namespace {

using Indices = std::vector<std::size_t>;

struct WeightedMean {
  double weight = 0;
  double mean = 0;
  double chi2 = 0;

  void add(double value, double variance) {
    const double d = value - mean;
    const double share = 1 / (1 + weight * variance);
    chi2 += d * d * weight * share;
    mean += d * share;
    weight += 1 / variance;
  }
};

class LoopSearch {
 public:
  LoopSearch(std::span<const double> values, std::span<const double> variances, double limit)
      : x_(values), v_(variances), best_{limit} {}

  // The `kept` members with the least χ², if that is under the limit.
  BestSubset run(const Indices& members, std::size_t kept) {
    double low = x_[members[0]];
    double high = low;
    for (const std::size_t i : members) {
      low = std::min(low, x_[i]);
      high = std::max(high, x_[i]);
      finest_ = std::min(finest_, kFinestRange * std::sqrt(v_[i]));
    }
    narrow(low, high, {}, members, kept);
    return best_;
  }

 private:
  static constexpr std::size_t kFewEnoughToSweep = 6;
  static constexpr double kFinestRange = 1e-6;

  [[nodiscard]] double term(std::size_t i, double mean) const {
    return square(x_[i] - mean) / v_[i];
  }
  [[nodiscard]] double least_term(std::size_t i, double low, double high) const {
    return term(i, std::clamp(x_[i], low, high));
  }
  [[nodiscard]] double most_term(std::size_t i, double low, double high) const {
    return std::max(square(x_[i] - low), square(x_[i] - high)) / v_[i];
  }

  // Reorders the terms, with the smaller ones first.
  static double nth(std::vector<double>& terms, std::size_t n) {
    std::nth_element(terms.begin(), terms.begin() + static_cast<std::ptrdiff_t>(n), terms.end());
    return terms[n];
  }

  // With μ in [low, high], `wanted` of the `open` results join those that are `certain`.
  void narrow(double low, double high, WeightedMean certain, const Indices& open,
              std::size_t wanted) {
    const double middle = (low + high) / 2;
    if (wanted == 0 || wanted == open.size()) return try_at(middle, certain, open, wanted);
    terms_.clear();
    for (const std::size_t i : open) terms_.push_back(least_term(i, low, high));
    const double surely_in = nth(terms_, wanted);
    double bound =
        certain.chi2 + certain.weight * square(certain.mean - std::clamp(certain.mean, low, high));
    for (std::size_t k = 0; k < wanted; ++k) bound += terms_[k];
    if (best_.rules_out(bound)) return;

    terms_.clear();
    for (const std::size_t i : open) terms_.push_back(most_term(i, low, high));
    const double surely_out = nth(terms_, wanted - 1);
    const std::size_t certain_before = certain_.size();
    Indices undecided;
    for (const std::size_t i : open) {
      if (most_term(i, low, high) < surely_in) {
        certain.add(x_[i], v_[i]);
        certain_.push_back(i);
        --wanted;
      } else if (least_term(i, low, high) <= surely_out) {
        undecided.push_back(i);
      }
    }
    if (can_sweep(undecided) || high - low < finest_ || middle <= low || middle >= high) {
      sweep(low, high, certain, undecided, wanted);
    } else if (certain.mean < middle) {
      narrow(low, middle, certain, undecided, wanted);
      narrow(middle, high, certain, undecided, wanted);
    } else {
      narrow(middle, high, certain, undecided, wanted);
      narrow(low, middle, certain, undecided, wanted);
    }
    certain_.resize(certain_before);
  }

  // Halving never separates identical results.
  [[nodiscard]] bool can_sweep(const Indices& open) const {
    return open.size() <= kFewEnoughToSweep ||
           std::all_of(open.begin(), open.end(),
                       [&](std::size_t i) { return x_[i] == x_[open[0]] && v_[i] == v_[open[0]]; });
  }

  void sweep(double low, double high, const WeightedMean& certain, const Indices& open,
             std::size_t wanted) {
    std::vector<double> edges = {low, high};
    for (std::size_t a = 0; a < open.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const double ratio = std::sqrt(v_[open[b]] / v_[open[a]]);
        const double gap = x_[open[b]] - x_[open[a]];
        for (const double divisor : {1 + ratio, 1 - ratio}) {
          if (divisor == 0) continue;
          const double crossing = x_[open[a]] + gap / divisor;
          if (crossing > low && crossing < high) edges.push_back(crossing);
        }
      }
    }
    std::sort(edges.begin(), edges.end());
    for (std::size_t k = 1; k < edges.size(); ++k) {
      if (k > 1 && edges[k] == edges[k - 1]) continue;
      try_at((edges[k - 1] + edges[k]) / 2, certain, open, wanted);
    }
  }

  void try_at(double mean, WeightedMean subset, Indices open, std::size_t wanted) {
    std::sort(open.begin(), open.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(term(a, mean), a) < std::pair(term(b, mean), b);
    });
    open.resize(wanted);
    for (const std::size_t i : open) subset.add(x_[i], v_[i]);
    if (best_.rules_out(subset.chi2)) return;
    open.insert(open.end(), certain_.begin(), certain_.end());
    best_.offer(subset.chi2, std::move(open));
  }

  std::span<const double> x_;
  std::span<const double> v_;
  BestSubset best_;
  double finest_ = kInfiniteDof;
  Indices certain_;
  std::vector<double> terms_;
};

}  // namespace

// Independent loops add their χ², so the best way to share out the drops builds up loop by loop.
Subset subset_of_independent(const Plan& plan, std::span<const double> values,
                             std::span<const double> variances) {
  const std::size_t loops = plan.loops.size();
  std::vector<std::vector<BestSubset>> alone(loops);     // [loop][drops from it]
  std::vector<std::vector<BestSubset>> together(loops);  // [loop][drops from it and those before]
  for (std::size_t drops = 0; drops < plan.dof(); ++drops) {
    // The limit only falls as the drops rise, so what it has ruled out stays ruled out.
    const double limit = plan.critical_chi2[plan.dof() - drops];
    for (std::size_t l = 0; l < loops; ++l) {
      const Indices& members = plan.loops[l].members;
      if (drops <= spare_results(plan.loops[l])) {
        alone[l].push_back(
            LoopSearch(values, variances, limit).run(members, members.size() - drops));
      }
      BestSubset best{limit};
      for (std::size_t here = l == 0 ? drops : 0; here < alone[l].size(); ++here) {
        const BestSubset nothing{0, true};
        const BestSubset& before = l == 0 ? nothing : together[l - 1][drops - here];
        if (!before.found || !alone[l][here].found) continue;
        Indices kept = before.indices;
        kept.insert(kept.end(), alone[l][here].indices.begin(), alone[l][here].indices.end());
        best.offer(before.chi2 + alone[l][here].chi2, std::move(kept));
      }
      together[l].push_back(std::move(best));
    }
    const BestSubset& best = together.back().back();
    if (!best.found) continue;
    Subset subset;
    for (std::size_t i = 0; i < plan.size(); ++i) {
      if (!std::binary_search(best.indices.begin(), best.indices.end(), i)) {
        subset.dropped.push_back(i);
      }
    }
    return subset;
  }
  return {SubsetSearch::none};
}

Subset largest_consistent_subset(const Plan& plan, std::span<const double> values,
                                 std::span<const double> variances) {
  return plan.blocks.empty() ? subset_of_independent(plan, values, variances)
                             : subset_of_correlated(plan, values, variances);
}

}  // namespace gumshoe::models
