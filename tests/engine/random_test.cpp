#include <hwy/contrib/sort/vqsort.h>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>
#include <pcg_random.hpp>

#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;
using Cdf = std::function<double(double)>;

double phi(double x) {
  return std::erfc(-x / std::numbers::sqrt2) / 2;
}

Cdf student_cdf(double dof) {
  return [dof](double t) {
    const double tail = boost::math::ibeta(dof / 2, 0.5, dof / (dof + t * t)) / 2;
    return t < 0 ? tail : 1 - tail;
  };
}

Cdf gamma_cdf(double shape) {
  return [shape](double x) { return x <= 0 ? 0 : boost::math::gamma_p(shape, x * shape); };
}

// On [−1, 1].
Cdf trapezoid_cdf(double beta) {
  return [beta](double x) {
    const double a = std::min(std::abs(x), 1.0);
    const double tail =
        a > beta ? (1 - a) * (1 - a) / (2 * (1 - beta * beta)) : 0.5 - a / (1 + beta);
    return x < 0 ? tail : 1 - tail;
  };
}

// A rectangle's distribution function, averaged over half-widths from 0.6 to 1.4.
double curvilinear_cdf(double x) {
  const double from = std::clamp(std::abs(x), 0.6, 1.4);
  const double tail = (1.4 - from - std::abs(x) * std::log(1.4 / from)) / 1.6;
  return x < 0 ? tail : 1 - tail;
}

struct Case {
  Distribution distribution;
  Cdf cdf;
};

std::vector<Case> cases() {
  const double sigma = std::sqrt(std::log(5.0));
  return {{D::normal(3, 2), [](double x) { return phi((x - 3) / 2); }},
          {D::student(0, 1, 0.5), student_cdf(0.5)},
          {D::student(0, 1, 2), student_cdf(2)},
          {D::student(5, 2, 7.3), [](double x) { return student_cdf(7.3)((x - 5) / 2); }},
          {D::student(0, 1, 1e12), phi},
          {D::rectangular(1, 1), [](double x) { return x / 2; }},
          {D::triangular(0, 1), trapezoid_cdf(0)},
          {D::trapezoidal(0, 1, 0.4), trapezoid_cdf(0.4)},
          {D::arcsine(0, 2), [](double x) { return 0.5 + std::asin(x / 2) / std::numbers::pi; }},
          {D::curvilinear_trapezoid(0, 1, 0.4), curvilinear_cdf},
          {D::lognormal(1, 2), [sigma](double x) { return phi(std::log(x) / sigma + sigma / 2); }},
          {D::gamma(1, 2), gamma_cdf(0.25)},
          {D::gamma(1, 1), gamma_cdf(1)},
          {D::gamma(1, 0.25), gamma_cdf(16)},
          {D::gamma(1, 1e-6), [](double x) { return phi((x - 1) / 1e-6); }},
          {D::exponential(3), [](double x) { return -std::expm1(-x / 3); }}};
}

// F of the r-th of n order statistics is Beta(r, n + 1 − r), far into the tails too.
void expect_distributed_as(std::vector<double> trials, const Cdf& cdf) {
  hwy::Sorter()(trials.data(), trials.size(), hwy::SortAscending());
  const std::size_t n = trials.size();
  for (std::size_t beyond = 1; beyond <= n / 2; beyond *= 2) {
    for (const std::size_t rank : {beyond, n + 1 - beyond}) {
      const double p = boost::math::ibeta(static_cast<double>(rank),
                                          static_cast<double>(n + 1 - rank), cdf(trials[rank - 1]));
      EXPECT_GT(std::min(p, 1 - p), phi(-kSigmas)) << "rank " << rank;
    }
  }
}

double correlation(const double* a, const double* b, std::size_t n) {
  double sa = 0, sb = 0, saa = 0, sbb = 0, sab = 0;
  for (std::size_t i = 0; i < n; ++i) {
    sa += a[i];
    sb += b[i];
    saa += a[i] * a[i];
    sbb += b[i] * b[i];
    sab += a[i] * b[i];
  }
  const auto count = static_cast<double>(n);
  return (sab - sa * sb / count) / std::sqrt((saa - sa * sa / count) * (sbb - sb * sb / count));
}

TEST(Pcg, MatchesTheReferenceImplementation) {
  for (const Simd simd : supported_simds()) {
    const ScopedSimd scoped(simd);
    for (std::uint64_t block = 0; block < 20; ++block) {
      const Stream stream = StreamKey::of(7, "x").block(block << 28U);
      std::vector<std::uint64_t> words(kBlock);
      random_words(stream, words.data());
      pcg64_once_insecure reference(stream.seed, stream.sequence);
      for (const std::uint64_t word : words) ASSERT_EQ(word, reference());
    }
  }
}

TEST(Generators, FollowTheirDistributionFunctionsIntoTheTails) {
  for (const Simd simd : {Simd::scalar, active_simd()}) {
    const ScopedSimd scoped(simd);
    for (const Case& one : cases()) {
      SCOPED_TRACE(std::string(one.distribution.shape_name()) + " on " +
                   std::string(simd_name(simd)));
      Model model;
      const std::size_t blocks = simd == Simd::scalar ? 512 : 4096;
      expect_distributed_as(draw(model, {model.input("x", one.distribution)}, blocks)[0], one.cdf);
    }
  }
}

TEST(Generators, GiveTheSameBitsOnAvx2AndAvx512) {
  if (!simd_supported(Simd::avx512)) GTEST_SKIP() << "this processor lacks AVX-512";
  for (const Case& one : cases()) {
    Model model;
    const Quantity x = model.input("x", one.distribution);
    const auto on = [&](Simd simd) {
      const ScopedSimd scoped(simd);
      return draw(model, {x}, 32);
    };
    EXPECT_TRUE(on(Simd::avx2) == on(Simd::avx512)) << one.distribution.shape_name();
  }
}

TEST(Streams, AreIndependentBetweenInputsSeedsAndBlocks) {
  Model model;
  const Quantity a = model.input("a", D::normal(0, 1));
  const Quantity b = model.input("b", D::normal(0, 1));
  const auto trials = draw(model, {a, b, a * a, b * b}, 1024);
  const auto other_seed = draw(model, {a}, 1024, 2);
  const std::size_t n = trials[0].size() - 2 * kBlock;
  const double limit = kSigmas / std::sqrt(static_cast<double>(n));
  EXPECT_NEAR(correlation(trials[0].data(), other_seed[0].data(), n), 0, limit);
  for (const std::size_t i : {0, 2}) {
    EXPECT_NEAR(correlation(trials[i].data(), trials[i + 1].data(), n), 0, limit);
    // Half a block apart lie the two normals of one radius.
    for (const std::size_t lag : {std::size_t{1}, std::size_t{8}, kBlock / 2, kBlock, 2 * kBlock}) {
      EXPECT_NEAR(correlation(trials[i].data(), trials[i].data() + lag, n), 0, limit) << lag;
      EXPECT_NEAR(correlation(trials[i].data(), trials[i + 1].data() + lag, n), 0, limit) << lag;
    }
  }
}

TEST(Streams, FollowTheNameAndNotTheOrderOfInputs) {
  Model alone;
  Model second;
  second.input("other", D::normal(0, 1));
  EXPECT_TRUE(draw(alone, {alone.input("x", D::normal(0, 1))}, 2) ==
              draw(second, {second.input("x", D::normal(0, 1))}, 2));
}

// Enough inputs for several panels of the matrix, the last of them not full.
TEST(CorrelatedNormals, HaveTheStatedMatrixInEveryPartOfABlock) {
  constexpr std::size_t kInputs = 21;
  constexpr std::size_t kBlocks = 64;
  const auto stated = [](std::size_t i, std::size_t j) { return std::pow(-0.7, i - j); };
  Model model;
  std::vector<Quantity> x;
  for (std::size_t i = 0; i < kInputs; ++i) {
    x.push_back(model.input("x" + std::to_string(i), D::normal(0, 1)));
    for (std::size_t j = 0; j < i; ++j) model.correlate(x[j], x[i], stated(i, j));
  }
  const auto trials = draw(model, x, kBlocks);
  // Eight neighbouring trials of every block: a fault in one vector would drown in the whole.
  for (const std::size_t first : {std::size_t{0}, kBlock / 2, kBlock - 8}) {
    std::vector<std::vector<double>> part(kInputs);
    for (std::size_t i = 0; i < kInputs; ++i) {
      for (std::size_t t = 0; t < 8 * kBlocks; ++t)
        part[i].push_back(trials[i][t / 8 * kBlock + first + t % 8]);
      for (std::size_t j = 0; j < i; ++j) {
        const double r = correlation(part[i].data(), part[j].data(), 8 * kBlocks);
        EXPECT_NEAR(std::atanh(r), std::atanh(stated(i, j)),
                    kSigmas / std::sqrt(8.0 * kBlocks - 3));
      }
    }
  }
  if (!simd_supported(Simd::avx512)) return;
  const ScopedSimd narrower(Simd::avx2);
  EXPECT_TRUE(draw(model, x, kBlocks) == trials);
}

TEST(Copula, KeepsEachDistribution) {
  for (const Case& one : cases()) {
    SCOPED_TRACE(one.distribution.shape_name());
    Model model;
    const Quantity x = model.input("x", one.distribution);
    model.correlate(model.input("z", D::normal(0, 1)), x, 0.5);
    expect_distributed_as(draw(model, {x}, 256)[0], one.cdf);
  }
}

TEST(Copula, GivesTheStatedCorrelation) {
  const std::vector<Distribution> shapes = {D::normal(0, 1), D::rectangular(0, 1), D::arcsine(0, 1),
                                            D::student(0, 1, 12), D::gamma(1, 0.5)};
  for (const double r : {-0.7, 0.85}) {
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      Model model;
      const Quantity a = model.input("a", shapes[i]);
      const Quantity b = model.input("b", shapes[(i + 1) % shapes.size()]);
      model.correlate(a, b, r);
      model.output("a", a);
      model.output("b", b);
      EXPECT_ESTIMATES(evaluate(model, {.trials = 1'000'000}).correlations[0].mc, r) << i;
    }
  }
}

TEST(MultivariateT, KeepsEachMarginalAndGivesAStudentSum) {
  Model model;
  const auto x = model.simultaneous({{"a", {1, 2, 3, 4, 5}}, {"b", {2, 1, 4, 3, 7}}});
  const auto trials = draw(model, {x[0], x[0] + x[1]}, 1024);
  expect_distributed_as(trials[0],
                        [](double a) { return student_cdf(4)((a - 3) / std::sqrt(0.5)); });
  // The five sums 3, 3, 7, 7, 12 have mean 6.4 and s² = 13.8.
  expect_distributed_as(trials[1],
                        [](double y) { return student_cdf(4)((y - 6.4) / std::sqrt(13.8 / 5)); });
}

}  // namespace
}  // namespace gumshoe::engine
