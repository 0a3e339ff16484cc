// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_LEAST_SQUARES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#undef GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#else
#define GUMSHOE_PROCEDURE_LEAST_SQUARES_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Generalised least squares of the included results, with one value for each loop.
///
/// X says which loop a result is in, W is the inverse of V + τ²I, C = (XᵀWX)⁻¹, and
/// P = W − WXCXᵀW takes the results to their weighted residuals.
class LeastSquares {
 public:
  struct Residuals {
    V chi2;  ///< yᵀPy
    V pull;  ///< yᵀP²y, which is −dχ²/dτ²
  };

  explicit LeastSquares(const Trials& trials)
      : trials_(trials),
        plan_(trials.plan),
        loops_(plan_.loops.size()),
        with_tau_(plan_.singles),
        inverse_(plan_.correlation.size()),
        wx_((plan_.size() - plan_.singles) * loops_),
        blocks_xwx_(loops_ * loops_),
        c_(loops_ * loops_),
        xwy_(loops_),
        mean_(loops_),
        pivot_(plan_.size() + loops_) {}

  void fit(V tau2) {
    const bool stated = !any(tau2 > all(0));
    weight_ = stated ? &trials_.weight : &with_tau_;
    for (std::size_t i = 0; !stated && i < plan_.singles; ++i) {
      with_tau_.set(i, trials_.included[i] / (trials_.variance[i] + tau2));
    }
    if (!stated || blocks_version_ != trials_.blocks_version) weigh_blocks(tau2);
    blocks_version_ = stated ? trials_.blocks_version : 0;
    for (std::size_t k = 0; k < loops_ * loops_; ++k) c_.set(k, blocks_xwx_[k]);
    for (std::size_t l = 0; l < loops_; ++l) {
      V sum = all(0);
      V weighted = all(0);
      for (std::size_t i = plan_.loops[l].singles_begin; i < plan_.loops[l].singles_end; ++i) {
        sum = sum + single(i);
        weighted = weighted + single(i) * trials_.value[i];
      }
      for (std::size_t i = plan_.singles; i < plan_.size(); ++i) {
        weighted = weighted + wx_[row(i) + l] * trials_.value[i];
      }
      c_.add(l * loops_ + l, sum);
      xwy_.set(l, weighted);
    }
    invert(c_, 0, loops_, plan_.size());
    for (std::size_t l = 0; l < loops_; ++l) {
      V sum = all(0);
      for (std::size_t m = 0; m < loops_; ++m) sum = sum + c_[l * loops_ + m] * xwy_[m];
      mean_.set(l, sum);
    }
  }

  [[nodiscard]] V mean(std::size_t loop) const { return mean_[loop]; }
  [[nodiscard]] V variance(std::size_t loop) const { return c_[loop * loops_ + loop]; }
  [[nodiscard]] V residual(std::size_t i) const { return trials_.value[i] - mean_[loop_of(i)]; }

  /// Of result i in the mean of a loop.
  [[nodiscard]] V weight(std::size_t loop, std::size_t i) const {
    if (i < plan_.singles) return c_[loop * loops_ + loop_of(i)] * single(i);
    V sum = all(0);
    for (std::size_t m = 0; m < loops_; ++m) sum = sum + c_[loop * loops_ + m] * wx_[row(i) + m];
    return sum;
  }

  [[nodiscard]] Residuals residuals() const {
    Residuals sums{all(0), all(0)};
    for (std::size_t l = 0; l < loops_; ++l) {
      for (std::size_t i = plan_.loops[l].singles_begin; i < plan_.loops[l].singles_end; ++i) {
        const V r = trials_.value[i] - mean_[l];
        const V weighted = single(i) * r;
        sums = {sums.chi2 + weighted * r, sums.pull + weighted * weighted};
      }
    }
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        V weighted = all(0);
        for (std::size_t j = 0; j < size; ++j) {
          weighted = weighted + inverse_[offset + i * size + j] * residual(first + j);
        }
        sums = {sums.chi2 + weighted * residual(first + i), sums.pull + weighted * weighted};
      }
    }
    return sums;
  }

  /// Of P.
  [[nodiscard]] V trace() const {
    V sum = all(0);
    for (std::size_t i = 0; i < plan_.singles; ++i) {
      sum = sum + single(i) * (all(1) - single(i) * variance(loop_of(i)));
    }
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        sum = sum + inverse_[offset + i * size + i];
        for (std::size_t l = 0; l < loops_; ++l) {
          sum = sum - wx_[row(first + i) + l] * weight(l, first + i);
        }
      }
    }
    return sum;
  }

  /// −2 times the restricted log-likelihood, but for a constant.
  [[nodiscard]] V deviance() const {
    V sum = residuals().chi2;
    for (std::size_t i = 0; i < plan_.singles; ++i) {
      sum = sum - hn::CallLog(Doubles(), single(i) + (all(1) - trials_.included[i]));
    }
    for (std::size_t i = plan_.singles; i < plan_.size() + loops_; ++i) {
      sum = sum + hn::CallLog(Doubles(), pivot_[i]);
    }
    return sum;
  }

 private:
  [[nodiscard]] V single(std::size_t i) const { return (*weight_)[i]; }
  [[nodiscard]] std::size_t loop_of(std::size_t i) const { return plan_.results[i].loop; }
  [[nodiscard]] std::size_t row(std::size_t i) const { return (i - plan_.singles) * loops_; }

  // In place. Two loops are common, and their formula waits for one division instead of two.
  HWY_INLINE void invert(Lanes& a, std::size_t offset, std::size_t size, std::size_t first_pivot) {
    if (size != 2) return eliminate(a, offset, size, first_pivot);
    const V first = a[offset];
    const V shared = a[offset + 1];
    const V second = a[offset + 3];
    const V determinant = first * second - shared * shared;
    const V reciprocal = all(1) / determinant;
    a.set(offset, second * reciprocal);
    a.set(offset + 1, hn::Neg(shared) * reciprocal);
    a.set(offset + 2, hn::Neg(shared) * reciprocal);
    a.set(offset + 3, first * reciprocal);
    pivot_.set(first_pivot, determinant);
    pivot_.set(first_pivot + 1, all(1));
  }

  // Gauss-Jordan. A positive definite matrix needs no pivoting.
  void eliminate(Lanes& a, std::size_t offset, std::size_t size, std::size_t first_pivot) {
    for (std::size_t k = 0; k < size; ++k) {
      const std::size_t row_k = offset + k * size;
      pivot_.set(first_pivot + k, a[row_k + k]);
      const V reciprocal = all(1) / a[row_k + k];
      a.set(row_k + k, all(1));
      for (std::size_t j = 0; j < size; ++j) a.set(row_k + j, a[row_k + j] * reciprocal);
      for (std::size_t i = 0; i < size; ++i) {
        if (i == k) continue;
        const std::size_t row_i = offset + i * size;
        const V factor = a[row_i + k];
        a.set(row_i + k, all(0));
        for (std::size_t j = 0; j < size; ++j) {
          a.set(row_i + j, a[row_i + j] - factor * a[row_k + j]);
        }
      }
    }
  }

  void weigh_blocks(V tau2) {
    for (std::size_t k = 0; k < loops_ * loops_; ++k) blocks_xwx_.set(k, all(0));
    for (const Block& block : plan_.blocks) weigh_block(block, tau2);
  }

  // An excluded result takes a row of the identity through the inversion, and then drops out.
  void weigh_block(const Block& block, V tau2) {
    const auto [first, size, offset] = block;
    const Lanes& included = trials_.included;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t at = offset + i * size;
      for (std::size_t j = 0; j < size; ++j) {
        inverse_.set(at + j,
                     trials_.covariance[at + j] * included[first + i] * included[first + j]);
      }
      inverse_.add(at + i, hn::IfThenElse(included[first + i] > all(0), tau2, all(1)));
    }
    invert(inverse_, offset, size, first);
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t at = offset + i * size;
      const std::size_t wx = row(first + i);
      inverse_.set(at + i, inverse_[at + i] * included[first + i]);
      for (std::size_t l = 0; l < loops_; ++l) wx_.set(wx + l, all(0));
      for (std::size_t j = 0; j < size; ++j) wx_.add(wx + loop_of(first + j), inverse_[at + j]);
      for (std::size_t l = 0; l < loops_; ++l) {
        blocks_xwx_.add(loop_of(first + i) * loops_ + l, wx_[wx + l]);
      }
    }
  }

  const Trials& trials_;
  const Plan& plan_;
  std::size_t loops_;
  Lanes with_tau_;
  const Lanes* weight_ = &with_tau_;  // W of the uncorrelated results
  Lanes inverse_;                     // W of the blocks
  Lanes wx_;                          // their rows of WX
  Lanes blocks_xwx_;
  std::size_t blocks_version_ = 0;  // that these three hold at τ = 0
  Lanes c_;
  Lanes xwy_;
  Lanes mean_;
  Lanes pivot_;  // their product is the determinant of the blocks, then of XᵀWX
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
