#include "jobs/result/probability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"

namespace gumshoe::jobs {

std::optional<RareEvent> rare_event(Figure probability, Figure se) {
  if (!probability || !se || !(*se > 0)) return std::nullopt;
  const double p = std::min(*probability, 1 - *probability);
  // The standard error is √(p(1 − p)/N), and at least 1/N.
  const double trials = std::round(p < 1.001 * *se ? 1 / *se : p * (1 - p) / (*se * *se));
  const double count = std::round(p * trials);
  if (!(count >= 0 && count < 100) || p > 0.1) return std::nullopt;
  const double bound = engine::chi_squared_quantile(0.95, 2 * count + 2) / 2 / trials;
  return {{*probability > 0.5, count, trials, std::min(1.0, bound)}};
}

std::string probability_figure(Figure probability) {
  const double p = probability.value_or(NAN);
  if (p == 0 || p == 1) return fixed(p, 0);
  if (p > 0 && p < 0.00095) return fmt::format("{:.1e}", p);
  if (p > 0 && p < 0.0095) return significant(p, 2);
  if (!(p > 0.999 && p < 1)) return fixed(probability, 3);
  return fixed(p, std::min(16, 1 - static_cast<int>(std::floor(std::log10(1 - p)))));
}

std::string probability_text(Figure probability, Figure se) {
  if (!probability || !se || !(*se > 0)) return probability_figure(probability);
  if (const auto rare = rare_event(probability, se); rare && rare->count < 10) {
    const bool certain = rare->nearly_certain;
    return fmt::format("{} {} ({} of {} trials)", certain ? '>' : '<',
                       probability_figure(certain ? 1 - rare->upper_bound : rare->upper_bound),
                       count_text(certain ? rare->trials - rare->count : rare->count),
                       count_text(rare->trials));
  }
  const Rounding rounding(se);
  return fmt::format("{} ({} ± {})", probability_figure(probability), rounding(probability),
                     rounding(se));
}

}  // namespace gumshoe::jobs
