#include "engine/summary/moments.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/summary/finite.hpp"

namespace gumshoe::engine {
namespace {

using Means = std::array<long double, 4>;

Means means(const Tally& tally, std::size_t position, double count) {
  Means result{};
  for (std::size_t k = 0; k < result.size(); ++k) {
    result[k] = exact_total(&tally.sums[position + k * kExactSumWords]) / count;
  }
  return result;
}

long double positive_root(long double x) {
  return x < 0 ? 0 : std::sqrt(x);
}

}  // namespace

SampleMoments sample_moments(const Layout& layout, const Tally& tally, std::size_t output,
                             double count) {
  const double least = tally.minima[Layout::least(output)];
  if (least == -tally.minima[Layout::greatest(output)]) return {{least, 0}, {0, 0}};
  const Bins& bins = layout.bins(output);
  const long double scale = 1 / static_cast<long double>(bins.inverse_scale);
  const auto [m, s2, s3, s4] = means(tally, layout.power(output, 0), count);
  const long double variance = s2 - m * m;
  const long double fourth = s4 - 4 * m * s3 + 6 * m * m * s2 - 3 * m * m * m * m;
  const long double u = positive_root(variance * count / (count - 1));
  // Cramér (1946), 27.4: the variance of s², and from it that of s.
  const long double scatter = fourth - variance * variance * (count - 3) / (count - 1);
  return {{if_finite((bins.scaled_centre + m) * scale), if_finite(u * scale / std::sqrt(count))},
          {if_finite(u * scale), if_finite(positive_root(scatter / count) / (2 * u) * scale)}};
}

Estimate sample_correlation(const Layout& layout, const Tally& tally, std::size_t first,
                            std::size_t second, double count) {
  const Means a = means(tally, layout.power(first, 0), count);
  const Means b = means(tally, layout.power(second, 0), count);
  const auto [ab, aabb, aaab, abbb] =
      means(tally, layout.cross(second * (second - 1) / 2 + first, 0), count);
  const long double r = (ab - a[0] * b[0]) / std::sqrt((a[1] - a[0] * a[0]) * (b[1] - b[0] * b[0]));
  if (!std::isfinite(r)) return {};
  // Cramér (1946), 27.8, about the pilot's means, which are near enough for a standard error.
  const long double norm = std::sqrt(a[1] * b[1]);
  const long double rho = ab / norm;
  const long double squares = aabb / (norm * norm);
  const long double variance =
      squares - rho * (aaab / a[1] + abbb / b[1]) / norm +
      rho * rho / 4 * (a[3] / (a[1] * a[1]) + b[3] / (b[1] * b[1]) + 2 * squares);
  return {if_finite(std::clamp(r, -1.0L, 1.0L)), if_finite(positive_root(variance / count))};
}

}  // namespace gumshoe::engine
