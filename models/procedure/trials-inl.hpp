// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_TRIALS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_TRIALS_INL
#undef GUMSHOE_PROCEDURE_TRIALS_INL
#else
#define GUMSHOE_PROCEDURE_TRIALS_INL
#endif

#include <span>

#include "models/procedure/lanes-inl.hpp"
#include "models/procedure/plan.hpp"

/// The active instruction set's version of a function that makes a kernel, as a plain function.
#define GUMSHOE_KERNEL(name) \
  (+[](const VectorObject& trials) { return GUMSHOE_DISPATCH(name)(trials); })
#define GUMSHOE_RULE_KERNEL(name)                       \
  (+[](VectorObject& trials, VectorObject& estimator) { \
    return GUMSHOE_DISPATCH(name)(trials, estimator);   \
  })

// Each lane of a vector is one trial. A loop runs until every lane is done, and must leave a lane
// that is done as it is. Sums use no fused multiply-add: the real data go through here too, and
// their figures must not depend on the instruction set.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// A column for each argument or result of evaluate_trials(), with a trial in each row.
using Arguments = std::span<const double* const>;
using Results = std::span<double* const>;

HWY_INLINE V drawn_variance(const Plan& plan, std::size_t result, const double* drawn) {
  return hn::Max(load(drawn), all(kLeastVarianceShare * plan.variance[result]));
}

/// The results table of each trial.
struct Trials : VectorObject {
  explicit Trials(const Plan& of)
      : plan(of),
        value(of.size()),
        variance(of.size()),
        precision(of.size()),
        covariance(of.correlation.size()),
        included(of.size()),
        weight(of.size()),
        count(of.loops.size()) {
    for (std::size_t i = 0; i < plan.size(); ++i) set_variance(i, all(plan.variance[i]));
    scale_blocks();
  }

  void set_variance(std::size_t i, V v) {
    variance.set(i, v);
    precision.set(i, all(1) / v);
  }

  /// The covariances follow the variances at the stated correlations.
  void scale_blocks() {
    ++covariance_version;
    for (const auto& [first, size, offset] : plan.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        covariance.set(offset + i * size + i, variance[first + i]);
        for (std::size_t j = 0; j < i; ++j) {
          const V entry = all(plan.correlation[offset + i * size + j]) *
                          hn::Sqrt(variance[first + i] * variance[first + j]);
          covariance.set(offset + i * size + j, entry);
          covariance.set(offset + j * size + i, entry);
        }
      }
    }
  }

  void include_all() {
    for (std::size_t i = 0, size = plan.size(); i < size; ++i) {
      included.set(i, all(1));
      weight.set(i, precision[i]);
    }
    for (std::size_t l = 0; l < plan.loops.size(); ++l) {
      count.set(l, whole(plan.loops[l].members.size()));
    }
  }

  /// In lanes that still include the result.
  HWY_INLINE void exclude(std::size_t i, Mask hit) {
    included.set(i, hn::IfThenZeroElse(hit, included[i]));
    weight.set(i, hn::IfThenZeroElse(hit, weight[i]));
    count.add(plan.results[i].loop, hn::IfThenElseZero(hit, all(-1)));
  }

  [[nodiscard]] V dof() const {
    V sum = all(0);
    for (std::size_t l = 0; l < plan.loops.size(); ++l) sum = sum + count[l] - all(1);
    return sum;
  }

  const Plan& plan;
  Lanes value;
  Lanes variance;
  Lanes precision;   ///< 1/variance
  Lanes covariance;  ///< the matrices of the blocks
  Lanes included;    ///< 1 or 0
  Lanes weight;      ///< included/variance
  Lanes count;       ///< included in each loop
  std::size_t covariance_version = 0;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
