#include "models/link/published.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "engine/distributions/functions.hpp"

namespace gumshoe::models {
namespace {

// With each u(d) raised by `roundings` times its rounding.
double weight_of(const PublishedEquivalence& doe, double reference_u, double roundings = 0) {
  if (!doe.include || reference_u <= 0) return 0;
  return 1 / (1 + square((doe.u + roundings * doe.u_rounding) / reference_u));
}

double listed_weight(const PublishedComparison& published, double reference_u,
                     double roundings = 0) {
  double sum = 0;
  for (const PublishedEquivalence& doe : published.does)
    sum += weight_of(doe, reference_u, roundings);
  return sum;
}

void check_published_rows(const PublishedComparison& published, const Refuser& refuse) {
  check_uncertainty(published.reference_u, "u(KCRV)", published.place, refuse);
  if (published.does.empty()) refuse("no degree of equivalence is published", published.place);
  std::set<std::string> seen;
  for (const PublishedEquivalence& doe : published.does) {
    check_uncertainty(doe.u, fmt::format("u(D) of '{}'", doe.lab), doe.place, refuse);
    if (!seen.insert(doe.lab).second)
      refuse(fmt::format("'{}' has two published degrees of equivalence", doe.lab), doe.place);
    if (doe.include || doe.u > published.reference_u) continue;
    refuse(fmt::format("'{}' is outside the reference, so its u(D) = {:.4g} must exceed u(KCRV) = "
                       "{:.4g} (reference_u). Check both, and whether it was included after all",
                       doe.lab, doe.u, published.reference_u),
           doe.place);
  }
}

// Names the row at which the weights pass 1.
void check_weights(const PublishedComparison& published, double most_u, const Refuser& refuse) {
  const double least_u = published.reference_u - published.reference_u_rounding;
  double sum = 0;
  for (const PublishedEquivalence& doe : published.does) {
    sum += weight_of(doe, least_u, 1);
    if (sum <= 1 + 1e-9) continue;
    refuse(fmt::format(
               "the published degrees of equivalence contradict u(KCRV) = {:.5g} (reference_u{}): "
               "the weights u²(KCRV)/(u²(D) + u²(KCRV)) pass 1 at '{}' and sum to {:.4g}, which "
               "rounding does not explain. These rows allow at most {:.4g}. Check that it is the "
               "standard uncertainty and not U, and mark those outside the reference in a column "
               "'include'",
               published.reference_u, published.place.empty() ? "" : ", " + published.place,
               doe.lab, listed_weight(published, published.reference_u), most_u),
           doe.place);
  }
}

// The weighted DoEs of all laboratories sum to zero, so those listed can stray only by as much as
// the others can make up: u(KCRV)·√(W(1 − W)) for a listed weight W.
bool is_weighted_mean(const PublishedComparison& published, double u) {
  constexpr double kStandardDeviations = 4;
  const double least_u = std::max(u - published.reference_u_rounding, 0.0);
  double sum = 0;
  double rounding = 1e-9 * u;
  for (const PublishedEquivalence& doe : published.does) {
    const double weight = weight_of(doe, u);
    sum += weight * doe.d;
    rounding += weight * doe.d_rounding + (weight - weight_of(doe, least_u, 1)) * std::abs(doe.d);
  }
  const double unlisted = std::max(1 - listed_weight(published, least_u, 1), 0.0);
  return std::abs(sum) <= rounding + kStandardDeviations * u * std::sqrt(unlisted);
}

}  // namespace

RecoveredComparison recover_comparison(const Link& link, const Refuser& refuse) {
  const PublishedComparison& published = *link.published;
  check_published_rows(published, refuse);
  RecoveredComparison recovered{{.name = link.name,
                                 .reference = Reference::given,
                                 .significance = link.significance,
                                 .bilateral = link.bilateral,
                                 .procedure = false},
                                {.value = published.reference_value.value_or(0)}};
  double u = published.reference_u;
  if (listed_weight(published, u) > 1) {
    u *= engine::bracketed_root(
        [&](double share) { return listed_weight(published, share * u) - 1; }, 0, 1);
    check_weights(published, u, refuse);
    if (u < 0.99 * published.reference_u) {
      recovered.warnings.push_back(
          fmt::format("u(KCRV) is taken as {:.3g}, the most that the published degrees of "
                      "equivalence allow; {:.3g} agrees with that only to its printed digits",
                      u, published.reference_u));
    }
  } else {
    recovered.reference.u_unlisted = u * std::sqrt(1 - listed_weight(published, u));
  }
  for (const PublishedEquivalence& doe : published.does) {
    recovered.reference.weights.push_back(weight_of(doe, u));
    recovered.comparison.measurements.push_back(
        {.lab = doe.lab,
         .value = recovered.reference.value + doe.d,
         .u = std::sqrt(square(doe.u) + (doe.include ? square(u) : -square(u))),
         .include = doe.include,
         .place = doe.place});
  }
  if (!is_weighted_mean(published, u)) {
    recovered.warnings.emplace_back(
        "the published degrees of equivalence do not average to zero with the weights that their "
        "uncertainties imply, so the KCRV seems not to be their weighted mean, as the link takes "
        "it to be: check the signs, and who was in the reference");
  }
  return recovered;
}

}  // namespace gumshoe::models
