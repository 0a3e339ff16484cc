// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_DISTRIBUTIONS_DEFINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_DISTRIBUTIONS_DEFINE_INL
#undef GUMSHOE_DISTRIBUTIONS_DEFINE_INL
#else
#define GUMSHOE_DISTRIBUTIONS_DEFINE_INL
#endif

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <numbers>

#include "engine/distributions/functions.hpp"
#include "engine/distributions/shape.hpp"
#include "engine/random/pcg-inl.hpp"
#include "engine/simd/math-inl.hpp"

// All that the files under shapes/ may use. They have no includes and no guard of their own.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

using Shape = Distribution::Shape;
using std::numbers::log2e;

/// See ShapeDefinition.
template <Shape shape>
struct DefineShape;

inline Bounds within_half_width(const Distribution& d) {
  return {d.value() - d.half_width(), d.value() + d.half_width()};
}

// The half-width in units of u, on the side of the score.
inline double standardised_limit(const Distribution& d, NormalScore at) {
  return std::copysign(d.half_width() / d.u(), at.z);
}

// The distance from the centre, in half-widths, that leaves `tail` outside.
inline double trapezoid_reach(double beta, double tail) {
  if (tail < (1 - beta) / (2 * (1 + beta))) return 1 - std::sqrt(2 * tail * (1 - beta * beta));
  return (0.5 - tail) * (1 + beta);
}

inline double trapezoid_characteristic(const Distribution& d, double t) {
  const double turn = t * d.half_width() / d.u() / 2;
  return sinc(turn * (1 + d.form())) * sinc(turn * (1 - d.form()));
}

inline double trapezoid_envelope(const Distribution& d, double t) {
  const double turn = t * d.half_width() / d.u() / 2;
  return power_law(turn * (1 + d.form()), 1, 1) * power_law(turn * (1 - d.form()), 1, 1);
}

// `one` where the second bit of the word is set, else `other`.
HWY_INLINE V choose(W word, V one, V other) {
  return hn::IfThenElse(hn::RebindMask(Doubles(), hn::TestBit(word, all_words(2))), one, other);
}

// Divisions and roots are slow. With AVX-512 they are so slow that each gets a pass with the
// generator, which works while they wait. With narrower vectors, short passes are quicker.
constexpr bool kRootsWait = kLanes == 8;

// The first half of the logarithms of `count` uniforms. Unless kRootsWait, the next `count` words
// are begun in `words`.
HWY_INLINE void fill_reduced_logs(VectorPcg& pcg, double* exponents, double* ratios, double* words,
                                  std::size_t count) {
  if constexpr (!kRootsWait)
    pcg.fill(ratios, count, [](Bits first) GUMSHOE_INLINE_LAMBDA { return uniform(first); });
  pcg.begin_each(count, [&](std::size_t i, Bits begun) GUMSHOE_INLINE_LAMBDA {
    if constexpr (!kRootsWait) store(from_bits(begun), words + i);
    const ReducedLog reduced =
        reduce_log(kRootsWait ? uniform(VectorPcg::finish(begun)) : load_numbers(ratios + i));
    store(reduced.exponent, exponents + i);
    store(reduced.ratio, ratios + i);
  });
}

// Integer steps, for the gaps that a pass of polynomials leaves.
HWY_INLINE void finish_words(double* words) {
  store(from_bits(VectorPcg::finish(bits_of(load_numbers(words)))), words);
}

// Box and Muller (1958). The angle covers a quarter turn; its two spare bits choose the quarter.
HWY_INLINE void fill_normal(VectorPcg& pcg, double mean, double u, double* out, std::size_t count) {
  const std::size_t half = count / 2;
  HWY_ALIGN double angles[kBlock / 2];
  fill_reduced_logs(pcg, out, out + half, angles, half);
  const auto squared_radius = [&](std::size_t i) GUMSHOE_INLINE_LAMBDA {
    return scaled_log({load_numbers(out + i), load_numbers(out + half + i)}, -2);
  };
  if constexpr (kRootsWait) {
    pcg.for_each(half, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
      store(square_root(squared_radius(i)), out + i);
      store(from_bits(words), angles + i);
    });
  } else {
    for (std::size_t i = 0; i < half; i += kBundleLanes) {
      store(squared_radius(i), out + i);
      finish_words(angles + i);
    }
  }
  for (std::size_t i = 0; i < half; i += kBundleLanes) {
    const Numbers stored = load_numbers(out + i);
    const Numbers radius = (kRootsWait ? stored : square_root(stored)) * number(u);
    const Bits words = bits_of(load_numbers(angles + i));
    const Numbers turn = angle(words);
    const Numbers sine = sin_half_pi(turn);
    const Numbers cosine = cos_half_pi(turn) ^ from_bits(shift_left<63>(words));
    store(mul_add(radius, each(choose, words, sine, cosine), number(mean)), out + i);
    store(mul_add(radius, each(choose, words, cosine, sine), number(mean)), out + half + i);
  }
}

template <class Combine>
HWY_INLINE void from_two_uniforms(const Stream& stream, double* block, Combine combine) {
  VectorPcg pcg(stream);
  pcg.fill(block, kBlock, [](Bits words) GUMSHOE_INLINE_LAMBDA { return centred(words); });
  pcg.for_each(kBlock, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
    store(combine(load_numbers(block + i), centred(words)), block + i);
  });
}

// JCGM 101, 6.4.4.4; a triangle is the trapezoid with β = 0.
HWY_INLINE void fill_trapezoid(const Stream& stream, const Distribution& distribution,
                               double* block) {
  const Numbers wide = number(distribution.half_width() * (1 + distribution.form()));
  const Numbers narrow = number(distribution.half_width() * (1 - distribution.form()));
  const Numbers value = number(distribution.value());
  from_two_uniforms(stream, block, [&](Numbers a, Numbers b) GUMSHOE_INLINE_LAMBDA {
    return mul_add(a, wide, b * narrow) + value;
  });
}

HWY_INLINE Numbers clamped_two_to_the(Numbers x) {
  return two_to_the(held_between(x, -1021, 1021));
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
