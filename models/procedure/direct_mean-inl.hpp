// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_DIRECT_MEAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_DIRECT_MEAN_INL
#undef GUMSHOE_PROCEDURE_DIRECT_MEAN_INL
#else
#define GUMSHOE_PROCEDURE_DIRECT_MEAN_INL
#endif

#include "models/procedure/outcomes-inl.hpp"
#include "models/procedure/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// The weighted mean of trials whose exclusions are known beforehand. It fits all results and the
/// included ones in the same two passes, where LeastSquares takes four and copies the table first.
/// Each sum is taken in LeastSquares' order, so the bits are the same.
class DirectMean {
 public:
  static constexpr std::size_t kLoops = 2;

  [[nodiscard]] static bool serves(const Plan& plan) {
    return plan.method.estimator == &definition_of(Reference::weighted_mean) &&
           plan.loops.size() <= kLoops && plan.largest_block() <= 2;
  }

  explicit DirectMean(const Plan& plan)
      : plan_(plan),
        redraws_(!plan.redrawn.empty()),
        precision_(redraws_ ? Stretch::kMostVectors * plan.uncorrelated : 0),
        pairs_(Stretch::kMostVectors * plan.blocks.size()),
        fits_(Stretch::kMostVectors) {
    for (std::size_t i = 0; i < plan.size(); ++i)
      stated_.push_back(
          {1 / plan.variance[i], kLeastVarianceShare * plan.variance[i], 1 / plan.results[i].dof});
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const Block& block = plan.blocks[k % plan.blocks.size()];
      invert_pair(block, all(plan.variance[block.first]), all(plan.variance[block.first + 1]),
                  pairs_[k]);
    }
  }

  /// Fills all results but `included`, which it reads. The stretch starts at row `first`.
  void evaluate(const Stretch& stretch, Results results, std::size_t first) {
    if (plan_.loops.size() == 1) {
      redraws_ ? run<1, true>(stretch, results, first) : run<1, false>(stretch, results, first);
    } else {
      redraws_ ? run<2, true>(stretch, results, first) : run<2, false>(stretch, results, first);
    }
  }

 private:
  struct Stated {
    double precision;
    double least_variance;
    double inverse_dof;
  };

  // A symmetric matrix of two rows.
  struct Symmetric {
    std::array<Kept, 2> own;
    Kept shared;

    [[nodiscard]] HWY_INLINE V at(std::size_t i, std::size_t j) const {
      return i == j ? own[i] : shared;
    }
  };

  // The inverse covariance of two correlated results.
  struct Pair {
    Symmetric complete;
    std::array<Kept, 2> alone;  // of one without the other
    Symmetric included;
  };

  struct Fit {
    std::array<Kept, kLoops> mean;
    Symmetric covariance;
  };
  struct Fits {
    Fit complete;
    Fit included;
  };

  // Of the uncorrelated results of each loop.
  struct Sums {
    V weights[kLoops];
    V values[kLoops];
  };

  static HWY_INLINE void invert_two(V upper, V between, V lower, Symmetric& inverse) {
    const V shared = hn::Neg(between);
    const V reciprocal = all(1) / (upper * lower - shared * shared);
    inverse.own[0] = lower * reciprocal;
    inverse.own[1] = upper * reciprocal;
    inverse.shared = shared * reciprocal;
  }

  void invert_pair(const Block& block, V upper, V lower, Pair& pair) const {
    invert_two(upper, all(plan_.correlation[block.offset + 2]) * hn::Sqrt(lower * upper), lower,
               pair.complete);
    const Symmetric& w = pair.complete;
    for (std::size_t i = 0; i < 2; ++i)
      pair.alone[i] = w.at(i, i) - w.at(0, 1) * (all(1) / w.at(1 - i, 1 - i)) * w.at(0, 1);
  }

  [[nodiscard]] HWY_INLINE V variance_of(const Stretch& stretch, std::size_t i,
                                         std::size_t g) const {
    return hn::Max(load(stretch[i].variance + g * kLanes), all(stated_[i].least_variance));
  }

  template <bool kRedraws>
  [[nodiscard]] HWY_INLINE V precision_of(std::size_t i, std::size_t g) const {
    return kRedraws ? precision_[g * plan_.uncorrelated + i] : all(stated_[i].precision);
  }

  [[nodiscard]] HWY_INLINE std::span<Pair> pairs_of(std::size_t g) {
    return {pairs_.data() + g * plan_.blocks.size(), plan_.blocks.size()};
  }

  // Row i of a pair's inverse covariance, summed over the results of loop l.
  [[nodiscard]] HWY_INLINE V in_loop(const Block& block, const Symmetric& w, std::size_t i,
                                     std::size_t l) const {
    const bool first = plan_.results[block.first].loop == l;
    const bool second = plan_.results[block.first + 1].loop == l;
    if (first && second) return w.at(i, 0) + w.at(i, 1);
    return first ? w.at(i, 0) : second ? w.at(i, 1) : all(0);
  }

  template <std::size_t kCount, bool kRedraws>
  void run(const Stretch& stretch, Results results, std::size_t first) {
    for (std::size_t g = 0; g < stretch.vectors(); ++g) fit<kCount, kRedraws>(stretch, g);
    for (std::size_t g = 0; g < stretch.vectors(); ++g)
      conclude<kCount, kRedraws>(stretch, g, results, first + g * kLanes);
  }

  template <std::size_t kCount, bool kRedraws>
  HWY_INLINE void fit(const Stretch& stretch, std::size_t g) {
    const std::size_t at = g * kLanes;
    Sums complete{};
    Sums included{};
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kCount; ++l) {
      complete.weights[l] = complete.values[l] = included.weights[l] = included.values[l] = all(0);
      for (std::size_t i = plan_.loops[l].uncorrelated_begin, end = plan_.loops[l].uncorrelated_end;
           i < end; ++i) {
        if (kRedraws)
          precision_.set(g * plan_.uncorrelated + i, all(1) / variance_of(stretch, i, g));
        const V weight = precision_of<kRedraws>(i, g);
        const V weighted = weight * load(stretch[i].value + at);
        const V kept = load(stretch[i].included + at);
        complete.weights[l] = complete.weights[l] + weight;
        complete.values[l] = complete.values[l] + weighted;
        // A product with 0 or 1 is exact, so fusing it changes nothing.
        included.weights[l] = hn::MulAdd(weight, kept, included.weights[l]);
        included.values[l] = hn::MulAdd(weighted, kept, included.values[l]);
      }
    }
    const Block* block = plan_.blocks.data();
    for (Pair& pair : pairs_of(g)) {
      const std::size_t i = block->first;
      if (kRedraws)
        invert_pair(*block, variance_of(stretch, i, g), variance_of(stretch, i + 1, g), pair);
      const V kept[2] = {load(stretch[i].included + at), load(stretch[i + 1].included + at)};
#pragma GCC unroll 2
      for (std::size_t k = 0; k < 2; ++k)
        pair.included.own[k] = kept[k] * hn::IfThenElse(kept[1 - k] > all(0),
                                                        pair.complete.at(k, k), V(pair.alone[k]));
      pair.included.shared = pair.complete.at(0, 1) * kept[0] * kept[1];
      ++block;
    }
    solve<kCount>(stretch, g, complete, &Pair::complete, fits_[g].complete);
    solve<kCount>(stretch, g, included, &Pair::included, fits_[g].included);
  }

  template <std::size_t kCount>
  HWY_INLINE void solve(const Stretch& stretch, std::size_t g, Sums sums, Symmetric Pair::*weights,
                        Fit& fit) {
    V own[kLoops] = {all(0), all(0)};
    V between = all(0);
    const Block* block = plan_.blocks.data();
    for (const Pair& pair : pairs_of(g)) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < 2; ++i) {
        const std::size_t loop = plan_.results[block->first + i].loop;
        const V value = load(stretch[block->first + i].value + g * kLanes);
#pragma GCC unroll 2
        for (std::size_t l = 0; l < kCount; ++l) {
          const V weight = in_loop(*block, pair.*weights, i, l);
          sums.values[l] = sums.values[l] + weight * value;
          if (loop == l) own[l] = own[l] + weight;
          if (loop < l) between = between + weight;
        }
      }
      ++block;
    }
    Symmetric& c = fit.covariance;
    if constexpr (kCount == 1) {
      c.own[0] = all(1) / (own[0] + sums.weights[0]);
      fit.mean[0] = c.at(0, 0) * sums.values[0];
    } else {
      invert_two(own[0] + sums.weights[0], between, own[1] + sums.weights[1], c);
#pragma GCC unroll 2
      for (std::size_t l = 0; l < kCount; ++l)
        fit.mean[l] = c.at(l, 0) * sums.values[0] + c.at(l, 1) * sums.values[1];
    }
  }

  HWY_INLINE V add_pairs(V chi2, const Stretch& stretch, std::size_t g, Symmetric Pair::*weights,
                         const Fit& fit) {
    const Block* block = plan_.blocks.data();
    for (const Pair& pair : pairs_of(g)) {
      const auto residual = [&](std::size_t i) HWY_ATTR {
        return load(stretch[i].value + g * kLanes) - V(fit.mean[plan_.results[i].loop]);
      };
      const V r[2] = {residual(block->first), residual(block->first + 1)};
      const Symmetric& w = pair.*weights;
#pragma GCC unroll 2
      for (std::size_t i = 0; i < 2; ++i)
        chi2 = chi2 + (w.at(i, 0) * r[0] + w.at(i, 1) * r[1]) * r[i];
      ++block;
    }
    return chi2;
  }

  template <std::size_t kCount, bool kRedraws>
  HWY_INLINE void conclude(const Stretch& stretch, std::size_t g, Results results,
                           std::size_t row) {
    const std::size_t at = g * kLanes;
    const Fits& fits = fits_[g];
    V initial_chi2 = all(0);
    V chi2 = all(0);
    V dof = all(-static_cast<double>(kCount));
    for (std::size_t l = 0; l < kCount; ++l) {
      const V initial_mean = fits.complete.mean[l];
      const V mean = fits.included.mean[l];
      for (std::size_t i = plan_.loops[l].uncorrelated_begin, end = plan_.loops[l].uncorrelated_end;
           i < end; ++i) {
        const V weight = precision_of<kRedraws>(i, g);
        const V value = load(stretch[i].value + at);
        const V kept = load(stretch[i].included + at);
        const V initial = value - initial_mean;
        const V residual = value - mean;
        initial_chi2 = initial_chi2 + weight * initial * initial;
        chi2 = hn::MulAdd(weight * residual * residual, kept, chi2);
        dof = dof + kept;
      }
    }
    for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i)
      dof = dof + load(stretch[i].included + at);
    store(add_pairs(initial_chi2, stretch, g, &Pair::complete, fits.complete),
          results[TrialResults::initial_chi2] + row);
    const V birge2 = add_pairs(chi2, stretch, g, &Pair::included, fits.included) / dof;
    store_consistency(plan_, birge2, dof, results, row);
    const V scatter_k = look_up(plan_.scatter_k.data(), dof);
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kCount; ++l) {
      const V variance = fits.included.covariance.at(l, l);
      const V by_scatter = variance * birge2;
      store_loop(
          plan_, l,
          {fits.included.mean[l], variance,
           plan_.most_inverse_dof > 0 ? inverse_dof<kCount, kRedraws>(stretch, g, l) : all(0),
           plan_.method.knapp_hartung ? hn::Max(by_scatter, variance) : by_scatter, scatter_k},
          results, row);
    }
  }

  // Welch and Satterthwaite's, of the reference of loop l.
  template <std::size_t kCount, bool kRedraws>
  HWY_INLINE V inverse_dof(const Stretch& stretch, std::size_t g, std::size_t l) {
    const Symmetric& c = fits_[g].included.covariance;
    const V per_variance = all(1) / c.at(l, l);
    V sum = all(0);
    for (std::size_t m = 0; m < kCount; ++m) {
      const V per_weight = c.at(l, m) * per_variance * c.at(l, m);
      for (std::size_t i = plan_.loops[m].uncorrelated_begin, end = plan_.loops[m].uncorrelated_end;
           i < end; ++i) {
        const V share =
            per_weight * precision_of<kRedraws>(i, g) * load(stretch[i].included + g * kLanes);
        sum = sum + share * share * all(stated_[i].inverse_dof);
      }
    }
    const Block* block = plan_.blocks.data();
    for (const Pair& pair : pairs_of(g)) {
      for (std::size_t i = 0; i < 2; ++i) {
        V weight = all(0);
        for (std::size_t m = 0; m < kCount; ++m)
          weight = weight + c.at(l, m) * in_loop(*block, pair.included, i, m);
        const V share = weight * weight * variance_of(stretch, block->first + i, g) * per_variance;
        sum = sum + share * share * all(stated_[block->first + i].inverse_dof);
      }
      ++block;
    }
    return sum;
  }

  const Plan& plan_;
  bool redraws_;
  std::vector<Stated> stated_;
  // These three go vector by vector.
  Lanes precision_;
  std::vector<Pair> pairs_;
  std::vector<Fits> fits_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
