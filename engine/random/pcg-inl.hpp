// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_RANDOM_PCG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_RANDOM_PCG_INL
#undef GUMSHOE_RANDOM_PCG_INL
#else
#define GUMSHOE_RANDOM_PCG_INL
#endif

#include <array>

#include "engine/random/variates.hpp"
#include "engine/simd/vector-inl.hpp"

#undef GUMSHOE_INLINE_LAMBDA
#define GUMSHOE_INLINE_LAMBDA HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

constexpr std::uint64_t kMultiplier = 6364136223846793005U;
constexpr std::size_t kChains = 4;  // hides the latency of the multiplication
constexpr std::size_t kStride = kChains * kLanes;

/// k steps take state s to multiplier[k]·s + increment[k]·c.
struct Jumps {
  constexpr Jumps() {
    for (std::size_t k = 1; k <= kStride; ++k) {
      multiplier[k] = multiplier[k - 1] * kMultiplier;
      increment[k] = increment[k - 1] * kMultiplier + 1;
    }
  }
  std::array<std::uint64_t, kStride + 1> multiplier{1};
  std::array<std::uint64_t, kStride + 1> increment{0};
};
constexpr Jumps kJumps;

/// PCG RXS-M-XS 64 (O'Neill, 2014). The lanes leapfrog through one sequence, so the output is
/// that of the scalar generator at any vector width.
class VectorPcg {
 public:
  HWY_INLINE explicit VectorPcg(const Stream& stream) {
    const std::uint64_t increment = stream.sequence << 1U | 1U;
    const std::uint64_t first = (stream.seed + increment) * kMultiplier + increment;
    for (std::size_t i = 0; i < kChains; ++i) {
      states_[i] = hn::LoadU(Words(), &kJumps.multiplier[i * kLanes]) * all_words(first) +
                   hn::LoadU(Words(), &kJumps.increment[i * kLanes]) * all_words(increment);
    }
    multiplier_ = all_words(kJumps.multiplier[kStride]);
    increment_ = all_words(kJumps.increment[kStride] * increment);
  }

  /// Calls use(position, word) for the next `count` words, a multiple of 32. Work done there
  /// overlaps with the generator's own.
  template <class Use>
  HWY_INLINE void for_each(std::size_t count, Use use) {
    for (std::size_t at = 0; at < count; at += kStride) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kChains; ++i) {
        use(at + i * kLanes, permute(states_[i]));
        states_[i] = states_[i] * multiplier_ + increment_;
      }
    }
  }

  /// Stores shape(word) for the next `count` words.
  template <class Shape>
  HWY_INLINE void fill(double* out, std::size_t count, Shape shape) {
    for_each(count,
             [&](std::size_t i, W word) GUMSHOE_INLINE_LAMBDA { store(shape(word), out + i); });
  }

 private:
  static HWY_INLINE W permute(W state) {
    const W shifted = state >> (hn::ShiftRight<59>(state) + all_words(5));
    const W word = hn::Xor(state, shifted) * all_words(12605985483714917081U);
    return hn::Xor(word, hn::ShiftRight<43>(word));
  }

  W states_[kChains];
  W multiplier_;
  W increment_;
};

/// The top 52 bits as a number in [1, 2).
HWY_INLINE V one_to_two(W word) {
  return from_bits(hn::Or(hn::ShiftRight<12>(word), bits_of(all(1))));
}

/// (k + ½)/2⁵²: never 0 or 1.
HWY_INLINE V uniform(W word) {
  return one_to_two(word) - all(1 - 0x1p-53);
}

/// Symmetric about zero within (−½, ½).
HWY_INLINE V centred(W word) {
  return uniform(word) - all(0.5);
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
