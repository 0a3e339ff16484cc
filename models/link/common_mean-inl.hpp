// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_LINK_COMMON_MEAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_LINK_COMMON_MEAN_INL
#undef GUMSHOE_LINK_COMMON_MEAN_INL
#else
#define GUMSHOE_LINK_COMMON_MEAN_INL
#endif

#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// CommonMean in each lane. It works on the differences from the last estimate, whose covariance
/// has an inverse even where that of the estimates has none.
class CommonMeanLanes {
 public:
  explicit CommonMeanLanes(std::size_t most)
      : values(most),
        covariance(most * most),
        weights(most),
        factor_(most * most),
        inverse_pivots_(most),
        solution_(most) {}

  /// Of the first `size` estimates, with `added` joining each variance. It must be positive, if
  /// only just: of several sets of weights that are equally good it picks the most nearly equal.
  void factorise(std::size_t size, V added) {
    size_ = size;
    added_.set(0, added);
    const std::size_t last = size - 1;
    for (std::size_t i = 0; i < last; ++i) {
      const V from_last = at(last, last) - at(last, i) + added;
      for (std::size_t j = 0; j <= i; ++j) {
        V entry = at(i, j) - at(last, j) + from_last;
        for (std::size_t k = 0; k < j; ++k)
          entry = hn::NegMulAdd(solution_[k], factor_[j * size + k], entry);
        if (j == i) {
          inverse_pivots_.set(i, all(1) / (entry + added));
        } else {
          solution_.set(j, entry);
          factor_.set(i * size + j, entry * inverse_pivots_[j]);
        }
      }
    }
  }

  V chi2() {
    const std::size_t last = size_ - 1;
    for (std::size_t i = 0; i < last; ++i) solution_.set(i, values[i] - values[last]);
    forward();
    V sum = all(0);
    for (std::size_t i = 0; i < last; ++i)
      sum = hn::MulAdd(solution_[i] * solution_[i], inverse_pivots_[i], sum);
    return sum;
  }

  /// −dχ²/d(added), straight after chi2().
  V chi2_fall() {
    const V sum = backward();
    V squares = sum * sum;
    for (std::size_t i = 0; i + 1 < size_; ++i)
      squares = hn::MulAdd(solution_[i], solution_[i], squares);
    return squares;
  }

  void weigh() {
    const std::size_t last = size_ - 1;
    for (std::size_t i = 0; i < last; ++i)
      solution_.set(i, at(last, last) + added_[0] - at(last, i));
    forward();
    weights.set(last, all(1) - backward());
    for (std::size_t i = 0; i < last; ++i) weights.set(i, solution_[i]);
  }

  Lanes values;
  Lanes covariance;  ///< its lower triangle, in rows of `size`
  Lanes weights;

 private:
  [[nodiscard]] HWY_INLINE V at(std::size_t i, std::size_t j) const {
    return covariance[i * size_ + j];
  }

  HWY_INLINE void forward() {
    for (std::size_t i = 1; i + 1 < size_; ++i) {
      V entry = solution_[i];
      for (std::size_t k = 0; k < i; ++k)
        entry = hn::NegMulAdd(factor_[i * size_ + k], solution_[k], entry);
      solution_.set(i, entry);
    }
  }

  // Returns the sum of the solution.
  HWY_INLINE V backward() {
    V sum = all(0);
    for (std::size_t i = size_ - 1; i-- > 0;) {
      V entry = solution_[i] * inverse_pivots_[i];
      for (std::size_t k = i + 1; k + 1 < size_; ++k)
        entry = hn::NegMulAdd(factor_[k * size_ + i], solution_[k], entry);
      solution_.set(i, entry);
      sum = sum + entry;
    }
    return sum;
  }

  std::size_t size_ = 0;
  Lanes added_{1};
  Lanes factor_;  // L of L·D·Lᵀ
  Lanes inverse_pivots_;
  Lanes solution_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
