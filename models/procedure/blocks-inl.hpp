// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_BLOCKS_INL
#undef GUMSHOE_PROCEDURE_BLOCKS_INL
#else
#define GUMSHOE_PROCEDURE_BLOCKS_INL
#endif

#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Gauss-Jordan in place. A positive definite matrix needs no pivoting.
inline void eliminate(Lanes& a, std::size_t offset, std::size_t size, Lanes& pivots,
                      std::size_t first) {
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t row_k = offset + k * size;
    pivots.set(first + k, a[row_k + k]);
    const V reciprocal = all(1) / a[row_k + k];
    a.set(row_k + k, all(1));
    for (std::size_t j = 0; j < size; ++j) a.set(row_k + j, a[row_k + j] * reciprocal);
    for (std::size_t i = 0; i < size; ++i) {
      if (i == k) continue;
      const std::size_t row_i = offset + i * size;
      const V factor = a[row_i + k];
      a.set(row_i + k, all(0));
      for (std::size_t j = 0; j < size; ++j) a.set(row_i + j, a[row_i + j] - factor * a[row_k + j]);
    }
  }
}

/// In place. The product of the pivots, stored from `first` on, is the determinant.
HWY_INLINE void invert(Lanes& a, std::size_t offset, std::size_t size, Lanes& pivots,
                       std::size_t first) {
  if (size == 1) {
    pivots.set(first, a[offset]);
    return a.set(offset, all(1) / a[offset]);
  }
  if (size != 2) return eliminate(a, offset, size, pivots, first);
  // Two loops are common, and this waits for one division instead of two.
  const V upper = a[offset];
  const V shared = hn::Neg(a[offset + 1]);
  const V lower = a[offset + 3];
  const V determinant = upper * lower - shared * shared;
  const V reciprocal = all(1) / determinant;
  a.set(offset, lower * reciprocal);
  a.set(offset + 1, shared * reciprocal);
  a.set(offset + 2, shared * reciprocal);
  a.set(offset + 3, upper * reciprocal);
  pivots.set(first, determinant);
  pivots.set(first + 1, all(1));
}

/// W, the inverse covariance of the included results of each block, with zeros for the others.
/// X says which loop a result is in. An object serves either follow() or weigh(), never both.
class BlockWeights {
 public:
  BlockWeights(const Trials& trials, bool used)
      : inverse(used ? trials.plan.correlation.size() : 0),
        wx((trials.plan.size() - trials.plan.uncorrelated) * trials.plan.loops.size()),
        xwx(trials.plan.loops.size() * trials.plan.loops.size()),
        pivots(trials.plan.size()),
        trials_(trials),
        plan_(trials.plan),
        complete_(0),
        kept_(plan_.size()),
        column_(plan_.size()) {}

  /// With the stated variances. It inverts only when they change, and takes each excluded result
  /// out in n² steps rather than n³. It must see each trial first with all results included.
  void follow() {
    if (up_to_date()) return;
    bool changed = restore();
    for (const Block& block : plan_.blocks) {
      while (remove_next(block)) changed = true;
    }
    if (changed) sum_by_loop();
  }

  /// With τ² added. An excluded result takes a row of the identity through the inversion.
  void weigh(V tau2) {
    const Lanes& included = trials_.included;
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        const std::size_t at = offset + i * size;
        for (std::size_t j = 0; j < size; ++j) {
          inverse.set(at + j,
                      trials_.covariance[at + j] * included[first + i] * included[first + j]);
        }
        inverse.add(at + i, hn::IfThenElse(included[first + i] > all(0), tau2, all(1)));
      }
      invert(inverse, offset, size, pivots, first);
      for (std::size_t i = 0; i < size; ++i) {
        const std::size_t diagonal = offset + i * size + i;
        inverse.set(diagonal, inverse[diagonal] * included[first + i]);
      }
    }
    sum_by_loop();
  }

  /// Of result i in `wx`.
  [[nodiscard]] std::size_t row(std::size_t i) const {
    return (i - plan_.uncorrelated) * plan_.loops.size();
  }

  Lanes inverse;
  Lanes wx;
  Lanes xwx;
  Lanes pivots;  ///< after weigh()

 private:
  [[nodiscard]] HWY_INLINE bool up_to_date() const {
    Mask differs = no_lane();
    for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i) {
      differs = hn::Or(differs, kept_[i] != trials_.included[i]);
    }
    return version_ == trials_.covariance_version && !any(differs);
  }

  // Starts again from all results if a new trial has begun, and says whether it did.
  bool restore() {
    if (version_ != trials_.covariance_version) {
      version_ = trials_.covariance_version;
      complete_ = trials_.covariance;
      for (const auto& [first, size, offset] : plan_.blocks)
        invert(complete_, offset, size, pivots, first);
    } else {
      Mask returned = no_lane();
      for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i) {
        returned = hn::Or(returned, kept_[i] < trials_.included[i]);
      }
      if (!any(returned)) return false;
    }
    inverse = complete_;
    for (std::size_t i = plan_.uncorrelated; i < plan_.size(); ++i) kept_.set(i, all(1));
    return true;
  }

  // Each lane takes out its first result that is newly excluded; false if no lane has one.
  bool remove_next(const Block& block) {
    const auto [first, size, offset] = block;
    Mask done = no_lane();
    V pivot = all(1);
    for (std::size_t k = 0; k < size; ++k) {
      const Mask hit = hn::AndNot(done, kept_[first + k] > trials_.included[first + k]);
      if (!any(hit)) continue;
      for (std::size_t j = 0; j < size; ++j) {
        column_.set(j, hn::IfThenElse(hit, inverse[offset + k * size + j],
                                      hn::IfThenElseZero(done, column_[j])));
      }
      pivot = hn::IfThenElse(hit, column_[k], pivot);
      kept_.set(first + k, hn::IfThenZeroElse(hit, kept_[first + k]));
      done = hn::Or(done, hit);
    }
    if (!any(done)) return false;
    const V reciprocal = all(1) / pivot;
    for (std::size_t i = 0; i < size; ++i) {
      const V factor = column_[i] * reciprocal;
      const V kept = kept_[first + i];
      for (std::size_t j = 0, at = offset + i * size; j < size; ++j, ++at) {
        inverse.set(at, (inverse[at] - factor * column_[j]) * kept * kept_[first + j]);
      }
    }
    return true;
  }

  void sum_by_loop() {
    const std::size_t loops = plan_.loops.size();
    for (std::size_t k = 0; k < loops * loops; ++k) xwx.set(k, all(0));
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t l = 0; l < loops; ++l) {
          V sum = all(0);
          for (std::size_t j = 0; j < size; ++j) {
            if (plan_.results[first + j].loop == l) sum = sum + inverse[offset + i * size + j];
          }
          wx.set(row(first + i) + l, sum);
          xwx.add(plan_.results[first + i].loop * loops + l, sum);
        }
      }
    }
  }

  const Trials& trials_;
  const Plan& plan_;
  std::size_t version_ = 0;
  Lanes complete_;  // W of all results
  Lanes kept_;      // the results that `inverse` still has
  Lanes column_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
