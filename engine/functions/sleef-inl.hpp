// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_FUNCTIONS_SLEEF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_FUNCTIONS_SLEEF_INL
#undef GUMSHOE_FUNCTIONS_SLEEF_INL
#else
#define GUMSHOE_FUNCTIONS_SLEEF_INL
#endif

#include "engine/simd/vector-inl.hpp"

// SLEEF's deterministic functions: "finz" gives the same bits on AVX2 and AVX-512. They are
// declared here because sleef.h hides those that the compiler's global flags do not enable.
#undef GUMSHOE_SLEEF_NAME
#undef GUMSHOE_SLEEF_TYPE
#if HWY_TARGET == HWY_AVX3
#define GUMSHOE_SLEEF_NAME(name, error) Sleef_finz_##name##d8_##error##avx512f
#define GUMSHOE_SLEEF_TYPE __m512d
#elif HWY_TARGET == HWY_AVX2
#define GUMSHOE_SLEEF_NAME(name, error) Sleef_finz_##name##d4_##error##avx2
#define GUMSHOE_SLEEF_TYPE __m256d
#else
#define GUMSHOE_SLEEF_NAME(name, error) Sleef_cinz_##name##d1_##error##purec
#define GUMSHOE_SLEEF_TYPE double
#endif

#define GUMSHOE_SLEEF_UNARY(name, error)                                             \
  extern "C" GUMSHOE_SLEEF_TYPE GUMSHOE_SLEEF_NAME(name, error)(GUMSHOE_SLEEF_TYPE); \
  HWY_INLINE V name(V x) {                                                           \
    return call(GUMSHOE_SLEEF_NAME(name, error), x);                                 \
  }
#define GUMSHOE_SLEEF_BINARY(name, error)                                            \
  extern "C" GUMSHOE_SLEEF_TYPE GUMSHOE_SLEEF_NAME(name, error)(GUMSHOE_SLEEF_TYPE,  \
                                                                GUMSHOE_SLEEF_TYPE); \
  HWY_INLINE V name(V a, V b) {                                                      \
    return call(GUMSHOE_SLEEF_NAME(name, error), a, b);                              \
  }

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE::sleef {

template <class Function, class... Vectors>
HWY_INLINE V call(Function function, Vectors... arguments) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  return V{function(arguments.raw...)};
#else
  double lanes[kLanes];
  for (std::size_t i = 0; i < kLanes; ++i) lanes[i] = function(hn::ExtractLane(arguments, i)...);
  return load(lanes);
#endif
}

// u10 and u35 bound the error at 1 and 3.5 units in the last place.
GUMSHOE_SLEEF_UNARY(exp, u10)
GUMSHOE_SLEEF_UNARY(log, u35)
GUMSHOE_SLEEF_UNARY(log10, u10)
GUMSHOE_SLEEF_UNARY(sin, u35)
GUMSHOE_SLEEF_UNARY(cos, u35)
GUMSHOE_SLEEF_UNARY(tan, u35)
GUMSHOE_SLEEF_UNARY(asin, u35)
GUMSHOE_SLEEF_UNARY(acos, u35)
GUMSHOE_SLEEF_UNARY(atan, u35)
GUMSHOE_SLEEF_UNARY(sinh, u35)
GUMSHOE_SLEEF_UNARY(cosh, u35)
GUMSHOE_SLEEF_UNARY(tanh, u35)
GUMSHOE_SLEEF_BINARY(pow, u10)
GUMSHOE_SLEEF_BINARY(atan2, u35)
GUMSHOE_SLEEF_BINARY(hypot, u35)

}  // namespace gumshoe::engine::HWY_NAMESPACE::sleef
HWY_AFTER_NAMESPACE();

#endif
