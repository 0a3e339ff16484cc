// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_TRIALS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_TRIALS_INL
#undef GUMSHOE_PROCEDURE_TRIALS_INL
#else
#define GUMSHOE_PROCEDURE_TRIALS_INL
#endif

#include <array>
#include <limits>
#include <vector>

#include "engine/simd/vector-inl.hpp"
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

namespace hn = hwy::HWY_NAMESPACE;
using engine::HWY_NAMESPACE::all;
using engine::HWY_NAMESPACE::Doubles;
using engine::HWY_NAMESPACE::kLanes;
using engine::HWY_NAMESPACE::load;
using engine::HWY_NAMESPACE::Mask;
using engine::HWY_NAMESPACE::store;
using engine::HWY_NAMESPACE::V;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// clang-format off
HWY_INLINE V whole(std::size_t count) { return all(static_cast<int>(count)); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Doubles(), mask); }
HWY_INLINE Mask no_lane() { return hn::FirstN(Doubles(), 0); }
HWY_INLINE V one_if(Mask mask) { return hn::IfThenElseZero(mask, all(1)); }
// clang-format on

/// An intrinsic's store may alias anything, so the compiler loads every pointer and size again
/// after each. This one aliases only doubles.
HWY_INLINE void put(V v, double* to) {
  using Packed __attribute__((vector_size(kLanes * sizeof(double)), aligned(sizeof(double)))) =
      double;
  *reinterpret_cast<Packed*>(to) = __builtin_bit_cast(Packed, v);
}

/// An array of vectors.
class Lanes {
 public:
  explicit Lanes(std::size_t size) : cells_(size) {}

  HWY_INLINE V operator[](std::size_t i) const { return load(cells_[i].lanes.data()); }
  HWY_INLINE void set(std::size_t i, V v) { put(v, cells_[i].lanes.data()); }
  HWY_INLINE void add(std::size_t i, V v) { set(i, (*this)[i] + v); }
  HWY_INLINE double& at(std::size_t i, std::size_t lane) { return cells_[i].lanes[lane]; }
  [[nodiscard]] HWY_INLINE double at(std::size_t i, std::size_t lane) const {
    return cells_[i].lanes[lane];
  }

 private:
  struct alignas(kLanes * sizeof(double)) Cell {
    std::array<double, kLanes> lanes;
  };
  std::vector<Cell> cells_;
};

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
