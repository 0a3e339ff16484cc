// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_SIMD_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_SIMD_VECTOR_INL
#undef GUMSHOE_SIMD_VECTOR_INL
#else
#define GUMSHOE_SIMD_VECTOR_INL
#endif

#include <hwy/highway.h>

#include "engine/simd/simd.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Words = hn::RebindToUnsigned<Doubles>;
using V = hn::Vec<Doubles>;
using W = hn::Vec<Words>;
using Mask = hn::Mask<Doubles>;
constexpr std::size_t kLanes = hn::MaxLanes(Doubles());

// clang-format off
HWY_INLINE V all(double x) { return hn::Set(Doubles(), x); }
HWY_INLINE W all_words(std::uint64_t x) { return hn::Set(Words(), x); }
HWY_INLINE V load(const double* from) { return hn::LoadU(Doubles(), from); }
HWY_INLINE void store(V v, double* to) { hn::StoreU(v, Doubles(), to); }
HWY_INLINE W bits_of(V v) { return hn::BitCast(Words(), v); }
HWY_INLINE V from_bits(W w) { return hn::BitCast(Doubles(), w); }
// clang-format on

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
