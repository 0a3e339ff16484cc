#pragma once

#include <cstddef>
#include <string_view>

namespace gumshoe::engine {

/// Trials that one instruction of the tape works on. Part of the definition of the random streams.
constexpr std::size_t kBlock = 512;

enum class Simd { scalar, avx2, avx512 };

bool simd_supported(Simd simd);
/// The best that the processor has, unless GUMSHOE_SIMD or use_simd() forces another.
/// Throws InputError for one that is unknown or that the processor lacks.
Simd active_simd();
void use_simd(Simd simd);
std::string_view simd_name(Simd simd);

template <class Function>
Function* for_active_simd(Function* scalar, Function* avx2, Function* avx512) {
  const Simd simd = active_simd();
  if (simd == Simd::avx512 && avx512 != nullptr) return avx512;
  return simd != Simd::scalar && avx2 != nullptr ? avx2 : scalar;
}

}  // namespace gumshoe::engine

/// The active instruction set's version of a function that Highway compiled for each.
#define GUMSHOE_DISPATCH(name)                                             \
  ::gumshoe::engine::for_active_simd<decltype(HWY_STATIC_DISPATCH(name))>( \
      &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name))
