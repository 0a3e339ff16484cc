// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_LANES_INL
#undef GUMSHOE_PROCEDURE_LANES_INL
#else
#define GUMSHOE_PROCEDURE_LANES_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include <array>
#include <limits>
#include <vector>

#include "engine/simd/bundle-inl.hpp"

// The vectors of a procedure. Its sums and searches are chains of dependent steps, which leave a
// processor idle. So with AVX2, two vectors take each step together: eight lanes, as AVX-512 has.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

namespace native = hwy::HWY_NAMESPACE;
using NativeDoubles = engine::HWY_NAMESPACE::Doubles;
using NativeV = engine::HWY_NAMESPACE::V;
constexpr std::size_t kNativeLanes = engine::HWY_NAMESPACE::kLanes;

#if HWY_TARGET == HWY_AVX2
/// Highway's operations, on two vectors.
namespace hn {

template <class T>
struct Pair {
  T low, high;
};

#define GUMSHOE_PAIRED_FUNCTION(name)                                          \
  template <class... T>                                                        \
  HWY_INLINE auto name(Pair<T>... x)->Pair<decltype(native::name(x.low...))> { \
    return {native::name(x.low...), native::name(x.high...)};                  \
  }
#define GUMSHOE_PAIRED_OPERATOR(op)                             \
  template <class T>                                            \
  HWY_INLINE auto operator op(Pair<T> x, Pair<T> y)             \
      ->Pair<decltype(x.low op y.low)> {       /* NOLINT: op */ \
    return {x.low op y.low, x.high op y.high}; /* NOLINT: op */ \
  }
GUMSHOE_PAIRED_FUNCTION(Abs)
GUMSHOE_PAIRED_FUNCTION(And)
GUMSHOE_PAIRED_FUNCTION(AndNot)
GUMSHOE_PAIRED_FUNCTION(CopySign)
GUMSHOE_PAIRED_FUNCTION(Floor)
GUMSHOE_PAIRED_FUNCTION(IfThenElse)
GUMSHOE_PAIRED_FUNCTION(IfThenElseZero)
GUMSHOE_PAIRED_FUNCTION(IfThenZeroElse)
GUMSHOE_PAIRED_FUNCTION(Max)
GUMSHOE_PAIRED_FUNCTION(Min)
GUMSHOE_PAIRED_FUNCTION(MulAdd)
GUMSHOE_PAIRED_FUNCTION(MulSub)
GUMSHOE_PAIRED_FUNCTION(Neg)
GUMSHOE_PAIRED_FUNCTION(NegMulAdd)
GUMSHOE_PAIRED_FUNCTION(Not)
GUMSHOE_PAIRED_FUNCTION(Or)
GUMSHOE_PAIRED_FUNCTION(Sqrt)
GUMSHOE_PAIRED_OPERATOR(+)
GUMSHOE_PAIRED_OPERATOR(-)
GUMSHOE_PAIRED_OPERATOR(*)
GUMSHOE_PAIRED_OPERATOR(/)
GUMSHOE_PAIRED_OPERATOR(<)
GUMSHOE_PAIRED_OPERATOR(>)
GUMSHOE_PAIRED_OPERATOR(<=)
GUMSHOE_PAIRED_OPERATOR(>=)
GUMSHOE_PAIRED_OPERATOR(==)
GUMSHOE_PAIRED_OPERATOR(!=)
#undef GUMSHOE_PAIRED_FUNCTION
#undef GUMSHOE_PAIRED_OPERATOR

}  // namespace hn

using V = hn::Pair<NativeV>;
using Mask = hn::Pair<native::Mask<NativeDoubles>>;
constexpr std::size_t kLanes = 2 * kNativeLanes;

/// Of make(lane), for the first lane of each native vector.
template <class Make>
HWY_INLINE V assemble(Make make) {
  return {make(0), make(kNativeLanes)};
}

template <class T>
HWY_INLINE T part(hn::Pair<T> x, std::size_t lane) {
  return lane == 0 ? x.low : x.high;
}
#else
namespace hn = native;

using V = NativeV;
using Mask = native::Mask<NativeDoubles>;
constexpr std::size_t kLanes = kNativeLanes;

template <class Make>
HWY_INLINE V assemble(Make make) {
  return make(0);
}

template <class T>
HWY_INLINE T part(T x, std::size_t /*lane*/) {
  return x;
}
#endif

#undef GUMSHOE_BY_LANE
#define GUMSHOE_BY_LANE(vector) \
  assemble([&]([[maybe_unused]] std::size_t lane) GUMSHOE_INLINE_LAMBDA { return vector; })

constexpr std::size_t kLastPart = kLanes - kNativeLanes;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// clang-format off
HWY_INLINE V all(double x) { return GUMSHOE_BY_LANE(native::Set(NativeDoubles(), x)); }
HWY_INLINE V load(const double* from) { return GUMSHOE_BY_LANE(native::LoadU(NativeDoubles(), from + lane)); }
HWY_INLINE V lane_numbers() { return GUMSHOE_BY_LANE(native::Iota(NativeDoubles(), static_cast<double>(lane))); }
HWY_INLINE V exp_of(V x) { return GUMSHOE_BY_LANE(native::Exp(NativeDoubles(), part(x, lane))); }
HWY_INLINE V log_of(V x) { return GUMSHOE_BY_LANE(native::CallLog(NativeDoubles(), part(x, lane))); }
HWY_INLINE V log1p_of(V x) { return GUMSHOE_BY_LANE(native::CallLog1p(NativeDoubles(), part(x, lane))); }
HWY_INLINE V expm1_of(V x) { return GUMSHOE_BY_LANE(native::CallExpm1(NativeDoubles(), part(x, lane))); }
HWY_INLINE double first_lane(V x) { return native::GetLane(part(x, 0)); }
HWY_INLINE V whole(std::size_t count) { return all(static_cast<int>(count)); }
HWY_INLINE Mask no_lane() { return all(0) > all(1); }
HWY_INLINE V one_if(Mask mask) { return hn::IfThenElseZero(mask, all(1)); }
// clang-format on

HWY_INLINE bool any(Mask mask) {
  return !native::AllFalse(NativeDoubles(), native::Or(part(mask, 0), part(mask, kLastPart)));
}

HWY_INLINE std::size_t count_of(Mask mask) {
  return native::CountTrue(NativeDoubles(), part(mask, 0)) +
         (kLastPart > 0 ? native::CountTrue(NativeDoubles(), part(mask, kLastPart)) : 0);
}

/// An intrinsic's store may alias anything, so the compiler loads every pointer and size again
/// after each. This one aliases only its own type.
template <class T, std::size_t kCount, class Vector>
HWY_INLINE void store_as(Vector v, T* to) {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent alias's attributes
  typedef T Packed __attribute__((vector_size(kCount * sizeof(T)), aligned(sizeof(T))));
  if constexpr (sizeof(Vector) == sizeof(Packed)) {
    *reinterpret_cast<Packed*>(to) = __builtin_bit_cast(Packed, v);
  } else {
    native::StoreU(v, native::DFromV<Vector>(), to);
  }
}

HWY_INLINE void store(V v, double* to) {
  store_as<double, kNativeLanes>(part(v, 0), to);
  if (kLastPart > 0) store_as<double, kNativeLanes>(part(v, kLastPart), to + kLastPart);
}

/// At whole numbers that are not negative.
HWY_INLINE V look_up(const double* table, V index) {
  const native::RebindToSigned<NativeDoubles> indices;
  const V shift = all(0x1p52);
  return GUMSHOE_BY_LANE(native::GatherIndex(NativeDoubles(), table,
                                             native::BitCast(indices, part(index + shift, lane)) -
                                                 native::BitCast(indices, part(shift, lane))));
}

/// By plain loads, which are quicker than AVX2's gather.
HWY_INLINE V at_rows(const double* column, const std::array<std::size_t, kLanes>& rows) {
  std::array<double, kLanes> lanes;
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < kLanes; ++lane) lanes[lane] = column[rows[lane]];
  return load(lanes.data());
}

/// A vector in memory.
struct alignas(kLanes * sizeof(double)) Kept {
  HWY_INLINE Kept& operator=(V v) {
    store(v, lanes.data());
    return *this;
  }
  HWY_INLINE operator V() const { return load(lanes.data()); }

  std::array<double, kLanes> lanes;
};

/// An array of vectors.
class Lanes {
 public:
  explicit Lanes(std::size_t size) : cells_(size) {}

  HWY_INLINE V operator[](std::size_t i) const { return cells_[i]; }
  HWY_INLINE void set(std::size_t i, V v) { store(v, cells_[i].lanes.data()); }
  HWY_INLINE void add(std::size_t i, V v) { set(i, (*this)[i] + v); }
  HWY_INLINE double& at(std::size_t i, std::size_t lane) { return cells_[i].lanes[lane]; }
  [[nodiscard]] HWY_INLINE double at(std::size_t i, std::size_t lane) const {
    return cells_[i].lanes[lane];
  }

 private:
  std::vector<Kept> cells_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
