// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_RANDOM_PCG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_RANDOM_PCG_INL
#undef GUMSHOE_RANDOM_PCG_INL
#else
#define GUMSHOE_RANDOM_PCG_INL
#endif

#include <array>

#include "engine/random/variates.hpp"
#include "engine/simd/bundle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

constexpr std::uint64_t kMultiplier = 6364136223846793005U;

/// k steps take state s to s + kJumps[k]·(s′ − s), where s′ is the state after s.
constexpr auto kJumps = [] {
  std::array<std::uint64_t, kBundleLanes + 1> jumps{};
  for (std::size_t k = 1; k <= kBundleLanes; ++k) jumps[k] = jumps[k - 1] * kMultiplier + 1;
  return jumps;
}();

/// Modulo 2⁶⁴. AVX2 has only products of 32 bits, and this takes a step less than Highway's.
HWY_INLINE Bits times(Bits x, std::uint64_t factor) {
#if HWY_TARGET == HWY_AVX2
  return each(
      [factor](W word) GUMSHOE_INLINE_LAMBDA {
        const hn::RepartitionToNarrow<Words> halves;
        const auto by = [&](std::uint64_t other)
                            GUMSHOE_INLINE_LAMBDA { return hn::BitCast(halves, all_words(other)); };
        const auto both = hn::BitCast(halves, word);
        return hn::MulEven(both, by(factor)) + hn::BitCast(Words(), both * by(factor << 32U)) +
               hn::ShiftLeft<32>(hn::MulEven(both, by(factor >> 32U)));
      },
      x);
#else
  return x * bits(factor);
#endif
}

/// PCG RXS-M-XS 64 (O'Neill, 2014). The lanes leapfrog through one sequence, so the output is
/// that of the scalar generator at any vector width.
class VectorPcg {
 public:
  HWY_INLINE explicit VectorPcg(const Stream& stream)
      : increment_(stream.sequence << 1U | 1U),
        state_((stream.seed + increment_) * kMultiplier + increment_) {}

  /// The first half of the work on the next `count` words, a multiple of 32: calls use(position,
  /// begun). Work done there overlaps with the generator's own.
  template <class Use>
  HWY_INLINE void begin_each(std::size_t count, Use use) {
    constexpr std::uint64_t kLeap = kJumps[kBundleLanes];
    Bits next =
        times(load_bits(kJumps.data()), state_ * (kMultiplier - 1) + increment_) + bits(state_);
    for (std::size_t at = 0; at < count; at += kBundleLanes) {
      const Bits states = next;
      next = times(states, kLeap * (kMultiplier - 1) + 1) + bits(kLeap * increment_);
      use(at, states ^ (states >> (shift_right<59>(states) + bits(5))));
    }
    state_ = hn::GetLane(next.a);
  }

  static HWY_INLINE Bits finish(Bits begun) {
    const Bits words = times(begun, 12605985483714917081U);
    return words ^ shift_right<43>(words);
  }

  /// Calls use(position, words) for the next `count` words.
  template <class Use>
  HWY_INLINE void for_each(std::size_t count, Use use) {
    begin_each(count,
               [&](std::size_t i, Bits begun) GUMSHOE_INLINE_LAMBDA { use(i, finish(begun)); });
  }

  /// Stores shape(words) for the next `count` words.
  template <class Shape>
  HWY_INLINE void fill(double* out, std::size_t count, Shape shape) {
    if constexpr (HWY_TARGET == HWY_AVX2) {  // whose registers do not hold both halves
      begin_each(count, [&](std::size_t i, Bits begun)
                            GUMSHOE_INLINE_LAMBDA { store(from_bits(begun), out + i); });
      for (std::size_t i = 0; i < count; i += kBundleLanes)
        store(shape(finish(bits_of(load_numbers(out + i)))), out + i);
    } else {
      for_each(count, [&](std::size_t i, Bits words)
                          GUMSHOE_INLINE_LAMBDA { store(shape(words), out + i); });
    }
  }

 private:
  std::uint64_t increment_;
  std::uint64_t state_;  // of one lane, so that the passes in between have every register
};

/// The top 52 bits as a number in [1, 2).
HWY_INLINE Numbers one_to_two(Bits words) {
  return from_bits(shift_right<12>(words) | bits_of(number(1)));
}

/// (k + ½)/2⁵²: never 0 or 1.
HWY_INLINE Numbers uniform(Bits words) {
  return one_to_two(words) - number(1 - 0x1p-53);
}

/// Symmetric about zero within (−½, ½).
HWY_INLINE Numbers centred(Bits words) {
  return uniform(words) - number(0.5);
}

/// In [−½, ½): one step cheaper than centred(), and an angle may reach its end.
HWY_INLINE Numbers angle(Bits words) {
  return one_to_two(words) - number(1.5);
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
