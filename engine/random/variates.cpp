#include "engine/random/variates.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/random/variates.cpp"
#include <hwy/foreach_target.h>

#include "engine/random/pcg-inl.hpp"
#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

using std::numbers::log2e;

// `one` where the second bit of the word is set, else `other`.
HWY_INLINE V choose(W word, V one, V other) {
  return hn::IfThenElse(hn::RebindMask(Doubles(), hn::TestBit(word, all_words(2))), one, other);
}

// The first half of the logarithms of `count` uniforms. Divisions and roots are slow, so each gets
// a pass with the generator, which works while they wait.
HWY_INLINE void fill_reduced_logs(VectorPcg& pcg, double* exponents, double* ratios,
                                  std::size_t count) {
  pcg.for_each(count, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
    const ReducedLog reduced = reduce_log(uniform(words));
    store(reduced.exponent, exponents + i);
    store(reduced.ratio, ratios + i);
  });
}

// Box and Muller (1958). The angle covers a quarter turn; its two spare bits choose the quarter.
HWY_INLINE void fill_normal(VectorPcg& pcg, double mean, double u, double* out, std::size_t count) {
  const std::size_t half = count / 2;
  fill_reduced_logs(pcg, out, out + half, half);
  pcg.for_each(half, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
    const ReducedLog reduced = {load_numbers(out + i), load_numbers(out + half + i)};
    store(square_root(scaled_log(reduced, -2)), out + i);
    store(from_bits(words), out + half + i);
  });
  for (std::size_t i = 0; i < half; i += kBundleLanes) {
    const Numbers radius = load_numbers(out + i) * number(u);
    const Bits words = bits_of(load_numbers(out + half + i));
    const Numbers turn = angle(words);
    const Numbers sine = sin_half_pi(turn);
    const Numbers cosine = cos_half_pi(turn) ^ from_bits(shift_left<63>(words));
    store(mul_add(radius, each(choose, words, sine, cosine), number(mean)), out + i);
    store(mul_add(radius, each(choose, words, cosine, sine), number(mean)), out + half + i);
  }
}

void normal(const Stream& stream, const Distribution& distribution, double* block) {
  VectorPcg pcg(stream);
  fill_normal(pcg, distribution.value(), distribution.u(), block, kBlock);
}

// Bailey (1994), without rejection: t = sin(πv)·√(ν(w^(−2/ν) − 1)).
void student(const Stream& stream, const Distribution& distribution, double* block) {
  VectorPcg pcg(stream);
  const double factor = -2 * log2e / distribution.dof();
  HWY_ALIGN double exponents[kBlock];
  fill_reduced_logs(pcg, exponents, block, kBlock);
  for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
    const ReducedLog reduced = {load_numbers(exponents + i), load_numbers(block + i)};
    store(two_to_the(scaled_log(reduced, factor), 1), block + i);
  }
  const Numbers scale = number(distribution.u() * std::sqrt(distribution.dof()));
  const Numbers value = number(distribution.value());
  pcg.for_each(kBlock, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
    const Numbers radius = square_root(load_numbers(block + i));
    store(mul_add(radius, sin_pi(angle(words)) * scale, value), block + i);
  });
}

void rectangular(const Stream& stream, const Distribution& distribution, double* block) {
  const Numbers width = number(2 * distribution.half_width());
  const Numbers lower = number(distribution.value() - distribution.half_width());
  VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
    return mul_add(uniform(words), width, lower);
  });
}

void arcsine(const Stream& stream, const Distribution& distribution, double* block) {
  const Numbers half_width = number(distribution.half_width());
  const Numbers value = number(distribution.value());
  VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
    return mul_add(sin_pi(angle(words)), half_width, value);
  });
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
void trapezoidal(const Stream& stream, const Distribution& distribution, double* block) {
  const Numbers wide = number(distribution.half_width() * (1 + distribution.form()));
  const Numbers narrow = number(distribution.half_width() * (1 - distribution.form()));
  const Numbers value = number(distribution.value());
  from_two_uniforms(stream, block, [&](Numbers a, Numbers b) GUMSHOE_INLINE_LAMBDA {
    return mul_add(a, wide, b * narrow) + value;
  });
}

// JCGM 101, 6.4.3.4.
void curvilinear(const Stream& stream, const Distribution& distribution, double* block) {
  const Numbers width = number(2 * distribution.half_width());
  const Numbers slack = number(4 * distribution.half_width() * distribution.form());
  const Numbers value = number(distribution.value());
  from_two_uniforms(stream, block, [&](Numbers a, Numbers b) GUMSHOE_INLINE_LAMBDA {
    return mul_add(mul_add(a, slack, width), b, value);
  });
}

HWY_INLINE Numbers clamped_two_to_the(Numbers x) {
  return two_to_the(held_between(x, -1021, 1021));
}

void lognormal(const Stream& stream, const Distribution& distribution, double* block) {
  const double relative_u = distribution.u() / distribution.value();
  const double variance = std::log1p(relative_u * relative_u);
  VectorPcg pcg(stream);
  fill_normal(pcg, -variance / 2 * log2e, std::sqrt(variance) * log2e, block, kBlock);
  const Numbers value = number(distribution.value());
  for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
    store(value * clamped_two_to_the(load_numbers(block + i)), block + i);
  }
}

void exponential(const Stream& stream, const Distribution& distribution, double* block) {
  const Numbers value = number(distribution.value());
  VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
    return value * scaled_log(uniform(words), -1);
  });
}

// Marsaglia and Tsang (2000). Accepted draws keep their order, whatever the vector width.
void gamma(const Stream& stream, const Distribution& distribution, double* block) {
  constexpr std::size_t kRefill = 64;
  // Beyond this shape fewer than 1 in 10¹⁰ are rejected, and the test is all rounding error.
  constexpr double kAlwaysAccepted = 1e9;
  const double ratio = distribution.value() / distribution.u();
  const double shape = std::min(ratio * ratio, 1e300);
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const Numbers c = number(1 / std::sqrt(9 * d));
  const Numbers scale = number(distribution.value() * (d / shape));
  const Numbers grace = number(shape > kAlwaysAccepted ? HUGE_VAL : 0);
  VectorPcg pcg(stream);
  HWY_ALIGN double scores[kBlock];
  HWY_ALIGN double logs[kBlock];
  HWY_ALIGN double accepted[kBlock + kRefill + 8];
  std::size_t found = 0;
  for (std::size_t count = kBlock; found < kBlock; count = kRefill) {
    fill_normal(pcg, 0, 1, scores, count);
    pcg.fill(logs, count,
             [](Bits words) GUMSHOE_INLINE_LAMBDA { return scaled_log(uniform(words), 1); });
    for (std::size_t i = 0; i < count; i += kBundleLanes) {
      const Numbers x = load_numbers(scores + i);
      const Numbers root = mul_add(c, x, number(1));
      const Numbers v = root * root * root;
      const Numbers shortfall = (number(1) - v) + scaled_log(held_between(v, 1e-300, 1e300), 1);
      const Numbers bound = mul_add(number(d), shortfall, mul_add(x, x * number(0.5), grace));
      const auto keep = [&](V draw, V its_root, V log, V its_bound) GUMSHOE_INLINE_LAMBDA {
        const Mask kept = hn::And(its_root > all(0), log < its_bound);
        return found += hn::CompressStore(draw, kept, Doubles(), accepted + found);
      };
      each(keep, v * scale, root, load_numbers(logs + i), bound);
    }
  }
  std::memcpy(block, accepted, kBlock * sizeof(double));
  if (shape >= 1) return;
  pcg.for_each(kBlock, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
    store(load_numbers(block + i) * clamped_two_to_the(scaled_log(uniform(words), log2e / shape)),
          block + i);
  });
}

}  // namespace

Generator find_generator(Distribution::Shape shape) {
  using Shape = Distribution::Shape;
  switch (shape) {
    case Shape::normal: return normal;
    case Shape::student: return student;
    case Shape::rectangular: return rectangular;
    case Shape::arcsine: return arcsine;
    case Shape::triangular:
    case Shape::trapezoidal: return trapezoidal;
    case Shape::curvilinear_trapezoid: return curvilinear;
    case Shape::lognormal: return lognormal;
    case Shape::gamma: return gamma;
    case Shape::exponential: return exponential;
  }
  return nullptr;
}

void fill_words(const Stream& stream, std::uint64_t* block) {
  HWY_ALIGN double raw[kBlock];
  VectorPcg(stream).fill(raw, kBlock,
                         [](Bits words) GUMSHOE_INLINE_LAMBDA { return from_bits(words); });
  std::memcpy(block, raw, sizeof(raw));
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

Generator generator_for(Distribution::Shape shape) {
  return GUMSHOE_DISPATCH(find_generator)(shape);
}

void random_words(const Stream& stream, std::uint64_t* block) {
  GUMSHOE_DISPATCH(fill_words)(stream, block);
}

}  // namespace gumshoe::engine
#endif
