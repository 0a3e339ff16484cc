#include "engine/simd/simd.hpp"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <cstdlib>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

Simd supported(Simd simd) {
  if (!simd_supported(simd)) {
    throw InputError(
        fmt::format("GUMSHOE_SIMD is '{}', which this processor lacks", simd_name(simd)));
  }
  return simd;
}

Simd from_environment() {
  const char* wanted = std::getenv("GUMSHOE_SIMD");
  const bool forced = wanted != nullptr && *wanted != '\0';
  for (const Simd simd : {Simd::avx512, Simd::avx2, Simd::scalar}) {
    if (forced ? simd_name(simd) == wanted : simd_supported(simd)) return supported(simd);
  }
  throw InputError(fmt::format("GUMSHOE_SIMD is '{}', but it must be avx512, avx2 or scalar",
                               forced ? wanted : ""));
}

Simd& current() {
  static Simd simd = from_environment();
  return simd;
}

}  // namespace

bool simd_supported(Simd simd) {
  static const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  return simd == Simd::scalar || (targets & (simd == Simd::avx2 ? HWY_AVX2 : HWY_AVX3)) != 0;
}

Simd active_simd() {
  return current();
}

void use_simd(Simd simd) {
  current() = supported(simd);
}

std::string_view simd_name(Simd simd) {
  return simd == Simd::avx512 ? "avx512" : simd == Simd::avx2 ? "avx2" : "scalar";
}

}  // namespace gumshoe::engine
