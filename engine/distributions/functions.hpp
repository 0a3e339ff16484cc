#pragma once

#include <functional>

#include "gumshoe/distribution.hpp"

// Boost.Math behind plain declarations, since it is slow to compile.
namespace gumshoe::engine {

double normal_quantile(double probability);
/// k with P(|t| ≤ k) = coverage; `dof` may be infinite.
double coverage_factor(double coverage, double dof);
/// P(|t| > |statistic|).
double student_two_sided_p(double statistic, double dof);
double chi_squared_quantile(double probability, double dof);
double chi_squared_upper_p(double statistic, double dof);
double student_quantile(double probability, double dof);
/// Of unit scale, with `tail` beyond it on the upper or the lower side.
double gamma_quantile(double shape, double tail, bool upper);

/// Where standardised values count from: the value, or zero for a wide positive distribution,
/// whose smallest draws would otherwise round to zero or below.
double standardised_origin(const Distribution& distribution);
/// (x − origin)/u at the point where the distribution function equals Φ(score).
double standardised_at_normal_score(const Distribution& distribution, double score);

/// The root of `function` between two points where its signs differ, to full precision.
double bracketed_root(const std::function<double(double)>& function, double low, double high);

}  // namespace gumshoe::engine
