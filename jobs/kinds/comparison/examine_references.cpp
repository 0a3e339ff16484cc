#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/kinds/comparison/examination.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/result/names.hpp"

namespace gumshoe::jobs {
namespace {

// Below half a per cent, a weight prints as nothing.
constexpr double kNegativeWeight = -0.005;
constexpr double kDominantWeight = 0.8;
constexpr double kSmallScatter = 0.5;

void examine_weights(const Json& point, const Json& reference, Examination& examination) {
  std::vector<IncludedResult> results = included_results(point);
  const std::string loop = text_at(reference, "loop");
  std::erase_if(results,
                [&](const IncludedResult& one) { return one.loop != loop || !one.weight; });
  if (results.empty()) return;
  const auto [least, most] = std::ranges::minmax(results, {}, &IncludedResult::weight);
  const double lowest = least.weight.value_or(0);
  const double highest = most.weight.value_or(0);
  if (lowest < kNegativeWeight) {
    const auto [low, high] = std::ranges::minmax(results, {}, &IncludedResult::value);
    const double value = number_at(reference, "value").value_or(0);
    const char* outside = value < low.value    ? ", and lies below every result"
                          : value > high.value ? ", and lies above every result"
                                               : "";
    examination.add(
        point,
        {Level::caution,
         "negative-weight",
         fmt::format("The correlations give {0} a negative weight, {1}: the reference value moves "
                     "away from that result{2}. That is right only if the correlations are well "
                     "known. Check them, or use --reference mean, which needs no weights.",
                     result_label(least.name, loop), significant(lowest, 2), outside),
         {{"weight", lowest}, {"value", value}}},
        -lowest);
  } else if (highest >= kDominantWeight && results.size() >= 3) {
    examination.add(
        point,
        {Level::caution,
         "dominant-result",
         fmt::format("{} has {} % of the weight, so the reference value is nearly its result, and "
                     "an error common to both would not show. Check its uncertainty, or use a "
                     "reference that trusts it less, such as --reference cutoff-mean.",
                     result_label(most.name, loop), std::floor(100 * highest)),
         {{"weight", highest}}},
        highest);
  }
}

void examine_scatter(const Json& point, const Json& reference, Examination& examination) {
  if (text_at(reference, "u_from") != "scatter") return;
  const double u = number_at(reference, "u").value_or(0);
  const double propagated =
      number_at(reference, "gum.u").value_or(number_at(reference, "mc.u").value_or(0));
  if (u >= kSmallScatter * propagated) return;
  examination.add(
      point,
      {u < 0.01 * propagated ? Level::problem : Level::caution,
       "small-scatter",
       fmt::format("The scatter of the results gives the reference value u = {}, where their own "
                   "uncertainties give {}. Results can agree by chance, by rounding or by a shared "
                   "error: use --reference-uncertainty propagated.",
                   examination.amount(u), examination.amount(propagated)),
       {{"u", u}, {"u_propagated", propagated}}},
      -u / propagated);
}

void examine_drift(Examination& examination) {
  std::vector<std::pair<const Json*, const Json*>> lines;
  std::vector<double> p;
  for (const Json* point : examination.points) {
    for (const Json* loop : items_at(*point, "references")) {
      if (!number_at(*loop, "drift.slope") || flag_at(*loop, "drift.applied")) continue;
      lines.emplace_back(point, loop);
      p.push_back(
          number_at(*loop, "drift.p").value_or(flag_at(*loop, "drift.significant") ? 0 : 1));
    }
  }
  const std::vector<double> adjusted = adjusted_for_number(p);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [point, loop] = lines[i];
    if (!(adjusted[i] < number_at(*point, "method.significance"))) continue;
    const double slope = number_at(*loop, "drift.slope").value_or(0);
    examination.add(
        *point,
        {Level::caution,
         "drift",
         fmt::format("{} drifts by {} a day ({}), and the results are not corrected for it: the "
                     "drift counts as instability. --drift corrects them.",
                     result_label("The travelling standard", text_at(*loop, "loop")),
                     examination.amount(slope), p_phrase(p[i])),
         {{"slope", slope}, {"p", p[i]}}},
        -p[i]);
  }
}

}  // namespace

void examine_references(Examination& examination) {
  for (const Json* point : examination.points) {
    for (const Json* reference : items_at(*point, "references")) {
      examine_weights(*point, *reference, examination);
      examine_scatter(*point, *reference, examination);
    }
  }
  examine_drift(examination);
}

}  // namespace gumshoe::jobs
