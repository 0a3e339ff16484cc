#include "jobs/kinds/link/as_ratio.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "models/evaluate.hpp"
#include "models/link/linking_labs.hpp"

namespace gumshoe::jobs {
namespace {

// Deviations from a nominal value have no meaningful ratio.
bool is_far_from_zero(const ComparisonResult& comparison) {
  constexpr double kLeastUncertainties = 10;
  std::size_t far = 0;
  for (const EntryResult& entry : comparison.entries) {
    if (entry.value <= 0) return false;
    far += entry.value > kLeastUncertainties * entry.u ? 1 : 0;
  }
  return comparison.loops.size() == 1 && 2 * far > comparison.entries.size();
}

// Of the linking laboratories' uncertainties: CIPM over regional, as a logarithm.
double log_ratio_of_uncertainties(const LinkResult& result, const ComparisonResult& cipm) {
  double sum = 0;
  for (const LinkingLab& lab : result.linking_labs) {
    const auto u_in = [&](const ComparisonResult& comparison) {
      return std::ranges::find(comparison.entries, lab.lab, &EntryResult::lab)->u;
    };
    sum += std::log(u_in(cipm) / u_in(*result.regional));
  }
  return sum / static_cast<double>(result.linking_labs.size());
}

}  // namespace

Json as_ratio_json(const Link& link, const LinkResult& result, const ComparisonResult& cipm) {
  constexpr double kApartIfInconsistent = 1.05;
  constexpr double kApartOtherwise = 2;
  if (link.form == LinkForm::ratio || !models::from_comparisons(link) || !is_far_from_zero(cipm) ||
      !is_far_from_zero(*result.regional))
    return nullptr;
  const double apart =
      std::log(cipm.entries[0].value) - std::log(result.regional->entries[0].value);
  const bool fails = result.consistency && result.consistency->p < link.significance;
  // Without a failed test, the sign of a factor is that the uncertainties follow the values.
  if (std::abs(apart) < std::log(fails ? kApartIfInconsistent : kApartOtherwise) ||
      (!fails && log_ratio_of_uncertainties(result, cipm) / apart < 0.5))
    return nullptr;
  Link trial = link;
  trial.form = LinkForm::ratio;
  trial.bilateral = Bilateral::none;
  engine::GumOnlySimulator analytic({});
  try {
    const LinkResult ratio =
        std::move(models::evaluate(std::span(&trial, 1), analytic, "")[0].result);
    const std::optional<Consistency>& test = ratio.consistency;
    if (test && test->p < link.significance) return nullptr;
    return {{"factor", number_json(ratio.factor)},
            {"birge", test ? number_json(test->birge) : Json()}};
  } catch (const InputError&) {
    return nullptr;  // these results allow no ratio
  }
}

}  // namespace gumshoe::jobs
