#include "engine/random/variates.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/random/variates.cpp"
#include <hwy/foreach_target.h>

#include "engine/random/math-inl.hpp"
#include "engine/random/pcg-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

using std::numbers::log2e;

// Box and Muller (1958). The angle covers a quarter turn; its two spare bits choose the quarter.
HWY_INLINE void fill_normal(VectorPcg& pcg, double mean, double u, double* out, std::size_t count) {
  const std::size_t half = count / 2;
  pcg.fill(out, half, [](W word) GUMSHOE_INLINE_LAMBDA { return scaled_log(uniform(word), -2); });
  pcg.for_each(half, [&](std::size_t i, W word) GUMSHOE_INLINE_LAMBDA {
    const V radius = hn::Sqrt(load(out + i)) * all(u);
    const V angle = centred(word);
    const V sine = sin_half_pi(angle);
    const V cosine = hn::Xor(cos_half_pi(angle), from_bits(hn::ShiftLeft<63>(word)));
    const Mask swap = hn::RebindMask(Doubles(), hn::TestBit(word, all_words(2)));
    store(hn::MulAdd(radius, hn::IfThenElse(swap, sine, cosine), all(mean)), out + i);
    store(hn::MulAdd(radius, hn::IfThenElse(swap, cosine, sine), all(mean)), out + half + i);
  });
}

void normal(const Stream& stream, const Distribution& distribution, double* block) {
  VectorPcg pcg(stream);
  fill_normal(pcg, distribution.value(), distribution.u(), block, kBlock);
}

// Bailey (1994), without rejection: t = sin(πv)·√(ν(w^(−2/ν) − 1)).
void student(const Stream& stream, const Distribution& distribution, double* block) {
  VectorPcg pcg(stream);
  const double factor = -2 * log2e / distribution.dof();
  pcg.fill(block, kBlock,
           [&](W word) GUMSHOE_INLINE_LAMBDA { return scaled_log(uniform(word), factor); });
  const V scale = all(distribution.u() * std::sqrt(distribution.dof()));
  const V value = all(distribution.value());
  pcg.for_each(kBlock, [&](std::size_t i, W word) GUMSHOE_INLINE_LAMBDA {
    const V radius = hn::Sqrt(two_to_the(load(block + i), 1));
    store(hn::MulAdd(radius, sin_pi(centred(word)) * scale, value), block + i);
  });
}

void rectangular(const Stream& stream, const Distribution& distribution, double* block) {
  const V width = all(2 * distribution.half_width());
  const V value = all(distribution.value());
  VectorPcg(stream).fill(block, kBlock, [&](W word) GUMSHOE_INLINE_LAMBDA {
    return hn::MulAdd(centred(word), width, value);
  });
}

void arcsine(const Stream& stream, const Distribution& distribution, double* block) {
  const V half_width = all(distribution.half_width());
  const V value = all(distribution.value());
  VectorPcg(stream).fill(block, kBlock, [&](W word) GUMSHOE_INLINE_LAMBDA {
    return hn::MulAdd(sin_pi(centred(word)), half_width, value);
  });
}

template <class Combine>
HWY_INLINE void from_two_uniforms(const Stream& stream, double* block, Combine combine) {
  VectorPcg pcg(stream);
  pcg.fill(block, kBlock, [](W word) GUMSHOE_INLINE_LAMBDA { return centred(word); });
  pcg.for_each(kBlock, [&](std::size_t i, W word) GUMSHOE_INLINE_LAMBDA {
    store(combine(load(block + i), centred(word)), block + i);
  });
}

// JCGM 101, 6.4.4.4; a triangle is the trapezoid with β = 0.
void trapezoidal(const Stream& stream, const Distribution& distribution, double* block) {
  const V wide = all(distribution.half_width() * (1 + distribution.form()));
  const V narrow = all(distribution.half_width() * (1 - distribution.form()));
  const V value = all(distribution.value());
  from_two_uniforms(stream, block, [&](V a, V b) GUMSHOE_INLINE_LAMBDA {
    return hn::MulAdd(a, wide, b * narrow) + value;
  });
}

// JCGM 101, 6.4.3.4.
void curvilinear(const Stream& stream, const Distribution& distribution, double* block) {
  const V width = all(2 * distribution.half_width());
  const V slack = all(4 * distribution.half_width() * distribution.form());
  const V value = all(distribution.value());
  from_two_uniforms(stream, block, [&](V a, V b) GUMSHOE_INLINE_LAMBDA {
    return hn::MulAdd(hn::MulAdd(a, slack, width), b, value);
  });
}

HWY_INLINE V clamped_two_to_the(V x) {
  return two_to_the(hn::Min(hn::Max(x, all(-1021)), all(1021)));
}

void lognormal(const Stream& stream, const Distribution& distribution, double* block) {
  const double relative_u = distribution.u() / distribution.value();
  const double variance = std::log1p(relative_u * relative_u);
  VectorPcg pcg(stream);
  fill_normal(pcg, -variance / 2 * log2e, std::sqrt(variance) * log2e, block, kBlock);
  const V value = all(distribution.value());
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    store(value * clamped_two_to_the(load(block + i)), block + i);
  }
}

void exponential(const Stream& stream, const Distribution& distribution, double* block) {
  const V value = all(distribution.value());
  VectorPcg(stream).fill(block, kBlock, [&](W word) GUMSHOE_INLINE_LAMBDA {
    return value * scaled_log(uniform(word), -1);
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
  const V c = all(1 / std::sqrt(9 * d));
  const V scale = all(distribution.value() * (d / shape));
  const V grace = all(shape > kAlwaysAccepted ? HUGE_VAL : 0);
  VectorPcg pcg(stream);
  HWY_ALIGN double scores[kBlock];
  HWY_ALIGN double logs[kBlock];
  HWY_ALIGN double accepted[kBlock + kRefill + 8];
  std::size_t found = 0;
  for (std::size_t count = kBlock; found < kBlock; count = kRefill) {
    fill_normal(pcg, 0, 1, scores, count);
    pcg.fill(logs, count,
             [](W word) GUMSHOE_INLINE_LAMBDA { return scaled_log(uniform(word), 1); });
    for (std::size_t i = 0; i < count; i += kLanes) {
      const V x = load(scores + i);
      const V root = hn::MulAdd(c, x, all(1));
      const V v = root * root * root;
      const V shortfall = (all(1) - v) + scaled_log(hn::Max(v, all(1e-300)), 1);
      const V bound = hn::MulAdd(all(d), shortfall, hn::MulAdd(x, x * all(0.5), grace));
      const Mask keep = hn::And(root > all(0), load(logs + i) < bound);
      found += hn::CompressStore(v * scale, keep, Doubles(), accepted + found);
    }
  }
  std::memcpy(block, accepted, kBlock * sizeof(double));
  if (shape >= 1) return;
  pcg.for_each(kBlock, [&](std::size_t i, W word) GUMSHOE_INLINE_LAMBDA {
    store(load(block + i) * clamped_two_to_the(scaled_log(uniform(word), log2e / shape)),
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
  HWY_ALIGN double words[kBlock];
  VectorPcg(stream).fill(words, kBlock,
                         [](W word) GUMSHOE_INLINE_LAMBDA { return from_bits(word); });
  std::memcpy(block, words, sizeof(words));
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
