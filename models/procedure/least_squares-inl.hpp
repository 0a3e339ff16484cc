// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_LEAST_SQUARES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#undef GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#else
#define GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#endif

#include <algorithm>

#include "models/procedure/blocks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Generalised least squares of the included results, with one value for each loop.
///
/// X says which loop a result is in, W is the inverse of V + τ²I, C = (XᵀWX)⁻¹, and
/// P = W − WXCXᵀW takes the results to their weighted residuals.
class LeastSquares {
 public:
  struct Residuals {
    V chi2;       ///< yᵀPy
    V chi2_fall;  ///< yᵀP²y, which is −dχ²/dτ²
    V trace;      ///< of P
  };

  explicit LeastSquares(const Trials& trials)
      : trials_(trials),
        plan_(trials.plan),
        loops_(plan_.loops.size()),
        with_tau_(plan_.uncorrelated),
        stated_blocks_(trials, true),
        tau_blocks_(trials, *plan_.method.estimator->estimates_tau),
        c_(loops_ * loops_),
        xwy_(loops_),
        mean_(loops_),
        pivots_(loops_) {}

  void fit_as_stated() {
    if (!plan_.blocks.empty()) stated_blocks_.follow();
    weight_ = &trials_.weight;
    blocks_ = &stated_blocks_;
    solve([this](std::size_t i) GUMSHOE_INLINE_LAMBDA { return trials_.weight[i]; });
  }

  void fit(V tau2) {
    if (!plan_.blocks.empty()) tau_blocks_.weigh(tau2);
    weight_ = &with_tau_;
    blocks_ = &tau_blocks_;
    // The sums are taken while the next weight is divided out.
    solve([this, tau2](std::size_t i) GUMSHOE_INLINE_LAMBDA {
      const V weight = trials_.included[i] / (trials_.variance[i] + tau2);
      with_tau_.set(i, weight);
      return weight;
    });
  }

  [[nodiscard]] V mean(std::size_t loop) const { return mean_[loop]; }
  [[nodiscard]] V variance(std::size_t loop) const { return c_[loop * loops_ + loop]; }
  [[nodiscard]] V residual(std::size_t i) const { return trials_.value[i] - mean_[loop_of(i)]; }

  /// Of result i in the mean of a loop.
  [[nodiscard]] HWY_INLINE V weight(std::size_t loop, std::size_t i) const {
    if (i < plan_.uncorrelated) return c_[loop * loops_ + loop_of(i)] * single(i);
    V sum = all(0);
    for (std::size_t m = 0; m < loops_; ++m)
      sum = sum + c_[loop * loops_ + m] * blocks_->wx[row(i) + m];
    return sum;
  }

  /// (Py)ᵢ
  [[nodiscard]] V weighted_residual(std::size_t i) const {
    if (i < plan_.uncorrelated) return single(i) * residual(i);
    const auto [first, size, offset] = block_of(i);
    V sum = all(0);
    for (std::size_t j = 0; j < size; ++j) {
      sum = sum + blocks_->inverse[offset + (i - first) * size + j] * residual(first + j);
    }
    return sum;
  }

  /// Pᵢⱼ
  [[nodiscard]] V projection(std::size_t i, std::size_t j) const {
    if (i < plan_.uncorrelated) return single(i) * (all(i == j ? 1 : 0) - weight(loop_of(i), j));
    const auto [first, size, offset] = block_of(i);
    const bool together = j >= first && j < first + size;
    V sum = together ? blocks_->inverse[offset + (i - first) * size + (j - first)] : all(0);
    for (std::size_t l = 0; l < loops_; ++l) sum = sum - blocks_->wx[row(i) + l] * weight(l, j);
    return sum;
  }

  /// Inlined, so that a caller pays only for the sums that it takes.
  [[nodiscard]] HWY_INLINE Residuals residuals() const {
    Residuals sums{all(0), all(0), all(0)};
    for (std::size_t l = 0; l < loops_; ++l) {
      const std::size_t end = plan_.loops[l].uncorrelated_end;
      const V mean = mean_[l];
      const V of_mean = variance(l);
#pragma GCC unroll 2
      for (std::size_t i = plan_.loops[l].uncorrelated_begin; i < end; ++i) {
        const V r = trials_.value[i] - mean;
        const V weighted = single(i) * r;
        sums = {sums.chi2 + weighted * r, sums.chi2_fall + weighted * weighted,
                sums.trace + single(i) * (all(1) - single(i) * of_mean)};
      }
    }
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        V weighted = all(0);
        for (std::size_t j = 0; j < size; ++j) {
          weighted = weighted + blocks_->inverse[offset + i * size + j] * residual(first + j);
        }
        sums = {sums.chi2 + weighted * residual(first + i), sums.chi2_fall + weighted * weighted,
                sums.trace + blocks_->inverse[offset + i * size + i]};
        for (std::size_t l = 0; l < loops_; ++l)
          sums.trace = sums.trace - blocks_->wx[row(first + i) + l] * weight(l, first + i);
      }
    }
    return sums;
  }

  /// −2 times the restricted log-likelihood, but for a constant. After fit().
  [[nodiscard]] V deviance() const {
    V sum = residuals().chi2;
    for (std::size_t i = 0; i < plan_.uncorrelated; ++i) {
      sum = sum - log_of(single(i) + (all(1) - trials_.included[i]));
    }
    for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i) {
      sum = sum + log_of(blocks_->pivots[i]);
    }
    for (std::size_t l = 0; l < loops_; ++l) sum = sum + log_of(pivots_[l]);
    return sum;
  }

 private:
  [[nodiscard]] V single(std::size_t i) const {
    return (*weight_)[i];
  }
  [[nodiscard]] std::size_t loop_of(std::size_t i) const {
    return plan_.results[i].loop;
  }
  [[nodiscard]] std::size_t row(std::size_t i) const {
    return blocks_->row(i);
  }
  [[nodiscard]] const Block& block_of(std::size_t i) const {
    return *std::partition_point(plan_.blocks.begin(), plan_.blocks.end(),
                                 [i](const Block& one) { return one.first + one.size <= i; });
  }

  struct LoopSums {
    V weights;
    V weighted_values;
  };

  template <class WeightOf>
  [[nodiscard]] HWY_INLINE LoopSums sums_of(std::size_t l, WeightOf weight_of) const {
    V sum = all(0);
    V weighted = all(0);
    const std::size_t end = plan_.loops[l].uncorrelated_end;
#pragma GCC unroll 2
    for (std::size_t i = plan_.loops[l].uncorrelated_begin; i < end; ++i) {
      const V weight = weight_of(i);
      sum = sum + weight;
      weighted = weighted + weight * trials_.value[i];
    }
    for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i) {
      weighted = weighted + blocks_->wx[row(i) + l] * trials_.value[i];
    }
    return {sum, weighted};
  }

  // With kKnownLoops, the small loops unroll; zero serves any number.
  template <std::size_t kKnownLoops, class WeightOf>
  HWY_INLINE void solve_for(WeightOf weight_of) {
    const std::size_t loops = kKnownLoops > 0 ? kKnownLoops : loops_;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < loops * loops; ++k) c_.set(k, blocks_->xwx[k]);
#pragma GCC unroll 2
    for (std::size_t l = 0; l < loops; ++l) {
      const LoopSums sums = sums_of(l, weight_of);
      c_.add(l * loops + l, sums.weights);
      xwy_.set(l, sums.weighted_values);
    }
    invert(c_, 0, loops, pivots_, 0);
#pragma GCC unroll 2
    for (std::size_t l = 0; l < loops; ++l) {
      V sum = all(0);
#pragma GCC unroll 2
      for (std::size_t m = 0; m < loops; ++m) sum = sum + c_[l * loops + m] * xwy_[m];
      mean_.set(l, sum);
    }
  }

  template <class WeightOf>
  void solve(WeightOf weight_of) {
    if (loops_ == 1) return solve_for<1>(weight_of);
    if (loops_ == 2) return solve_for<2>(weight_of);
    solve_for<0>(weight_of);
  }

  const Trials& trials_;
  const Plan& plan_;
  std::size_t loops_;
  Lanes with_tau_;
  const Lanes* weight_ = &with_tau_;  // W of the uncorrelated results
  BlockWeights stated_blocks_;
  BlockWeights tau_blocks_;
  const BlockWeights* blocks_ = &stated_blocks_;
  Lanes c_;
  Lanes xwy_;
  Lanes mean_;
  Lanes pivots_;  // of XᵀWX
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
