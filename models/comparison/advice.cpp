#include "models/comparison/advice.hpp"

#include <numbers>

#include "engine/distributions/functions.hpp"
#include "engine/random/hash.hpp"
#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

double polynomial_at(double x, std::initializer_list<double> rising) {
  double sum = 0;
  for (auto term = std::rbegin(rising); term != std::rend(rising); ++term) sum = sum * x + *term;
  return sum;
}

// For the upper half of the order statistics, from the largest inwards.
std::vector<double> shapiro_wilk_weights(std::size_t count) {
  if (count == 3) return {std::numbers::sqrt2 / 2};
  const auto n = static_cast<double>(count);
  std::vector<double> scores(count / 2);
  double squares = 0;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] = -engine::normal_quantile((static_cast<double>(i) + 0.625) / (n + 0.25));
    squares += 2 * square(scores[i]);
  }
  const double x = 1 / std::sqrt(n);
  std::vector<double> weights{
      polynomial_at(x, {0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056})};
  if (count > 5)
    weights.push_back(polynomial_at(x, {0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633}));
  double inner_squares = squares;
  double inner_share = 1;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] += scores[i] / std::sqrt(squares);
    inner_squares -= 2 * square(scores[i]);
    inner_share -= 2 * square(weights[i]);
  }
  for (std::size_t i = weights.size(); i < scores.size(); ++i)
    weights.push_back(scores[i] * std::sqrt(inner_share / inner_squares));
  return weights;
}

// Shapiro and Wilk's test, with Royston's approximations (Applied Statistics 44 (1995) 547).
std::optional<double> shapiro_wilk_p(std::vector<double> values) {
  std::ranges::sort(values);
  if (values.back() - values.front() < 1e-9) return std::nullopt;
  const auto n = static_cast<double>(values.size());
  const std::vector<double> weights = shapiro_wilk_weights(values.size());
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    sum += weights[i] * (values[values.size() - 1 - i] - values[i]);
  const double w = std::min(square(sum) / ((n - 1) * sample_variance(values)), 1 - 1e-15);
  if (n == 3) return std::max(6 / std::numbers::pi * std::asin(std::sqrt(w)) - 2, 0.0);
  double z = std::log1p(-w);
  if (n <= 11) {
    const double bound = polynomial_at(n, {-2.273, 0.459});
    if (z >= bound) return 0;
    z = (-std::log(bound - z) - polynomial_at(n, {0.544, -0.39978, 0.025054, -6.714e-4})) /
        std::exp(polynomial_at(n, {1.3822, -0.77857, 0.062767, -0.0020322}));
  } else {
    z = (z - polynomial_at(std::log(n), {-1.5861, -0.31082, -0.083751, 0.0038915})) /
        std::exp(polynomial_at(std::log(n), {-0.4803, -0.082676, 0.0030302}));
  }
  return std::erfc(z / std::numbers::sqrt2) / 2;
}

// Of Miao, Gel and Gastwirth.
double asymmetry_of(const std::vector<double>& values) {
  const double median = median_of(values);
  double signed_sum = 0;
  double sum = 0;
  for (const double value : values) {
    signed_sum += value - median;
    sum += std::abs(value - median);
  }
  return sum > 0 ? std::abs(signed_sum) / sum : 0;
}

// Against the samples in which each deviation from the mean takes either sign: all of them, or a
// fixed choice. Turning every sign changes nothing, so the last one stays.
double symmetry_p(std::vector<double> values) {
  constexpr std::size_t kMostForAllSigns = 16;
  std::ranges::sort(values);
  const double observed = asymmetry_of(values);
  const double mean = mean_of(values);
  const std::size_t count = values.size();
  const bool all_signs = count <= kMostForAllSigns;
  const std::size_t samples = all_signs ? std::size_t{1} << (count - 1)
                                        : std::clamp<std::size_t>(1'000'000 / count, 2000, 20'000);
  engine::Hash random;
  std::vector<double> turned(count);
  std::size_t as_large = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    std::uint64_t signs = sample;
    for (std::size_t i = 0; i < count; ++i, signs >>= 1U) {
      if (!all_signs && i % 64 == 0) signs = random.word(i).value();
      turned[i] = (signs & 1U) != 0 ? mean - values[i] : values[i] - mean;
    }
    as_large += asymmetry_of(turned) >= observed - 1e-9 ? 1 : 0;
  }
  return static_cast<double>(as_large) / static_cast<double>(samples);
}

}  // namespace

Advice advise(const std::vector<double>& values, const std::vector<double>& u,
              double p_homogeneity) {
  const double median = median_of(values);
  std::vector<double> centred;
  std::vector<double> standardised;
  for (std::size_t i = 0; i < values.size(); ++i) {
    centred.push_back(values[i] - median);
    standardised.push_back(centred[i] / u[i]);
  }
  Advice advice{symmetry_p(std::move(centred)), shapiro_wilk_p(std::move(standardised))};
  const bool gaussian = advice.p_gaussian.value_or(1) >= Advice::kShapeLevel;
  if (p_homogeneity >= Advice::kHomogeneityLevel) {
    advice.reference = gaussian ? Reference::dersimonian_laird : Reference::weighted_median;
  } else if (advice.p_symmetry >= Advice::kShapeLevel) {
    advice.reference = gaussian ? Reference::bayes : Reference::bayes_laplace;
  }
  return advice;
}

}  // namespace gumshoe::models
