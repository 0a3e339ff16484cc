#include "models/exclusion/rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/exclusion/mad.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/excluder-inl.hpp"
#include "models/procedure/medians-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class MadFromMedian final : public Excluder {
 public:
  MadFromMedian(VectorObject& trials, VectorObject& estimator)
      : Excluder(trials, estimator), medians_(trials_) {}

 private:
  void apply(Mask active, Mask /*inconsistent*/) override {
    constexpr double kMadToDeviation = 1.4826;
    if (!any(active)) return;
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V median = medians_.of_values(l);
      const V deviation = all(kMadToDeviation) * medians_.of_distances_from(l, median);
      const V limit = deviation * all(plan_.method.mad_factor * (1 + kTie));
      for (const std::size_t i : plan_.loops[l].members) {
        const V d = trials_.value[i] - median;
        const Mask hit = hn::And(active, hn::Abs(d) > limit);
        trials_.exclude(i, hit);
        if (recording_) note(i, hit, 1, d / deviation);
      }
    }
    estimator_.forget();
  }

  Medians medians_;
};

KernelPointer make_mad(VectorObject& trials, VectorObject& estimator) {
  return std::make_unique<MadFromMedian>(trials, estimator);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {
namespace {

std::vector<std::string> warn_of_zero_mad(const ComparisonResult& result) {
  for (const Exclusion& exclusion : result.unfrozen_exclusions) {
    if (exclusion.reason != Exclusion::Reason::mad || exclusion.statistic) continue;
    return {"most results are identical, so the MAD is zero and the rule excludes all others"};
  }
  return {};
}

}  // namespace

template <>
RuleDefinition define_rule<ExclusionRule::mad>() {
  return {.name = "mad",
          .label = "Distance from the median",
          .description = "results over {mad_factor} × 1.4826 × MAD from the median are dropped",
          .reason = Exclusion::Reason::mad,
          .reason_text = "{statistic} × 1.4826 × MAD from the median",
          .kernel = GUMSHOE_RULE_KERNEL(make_mad),
          .work = single_pass,
          .uses_reference = false,
          .tests_subsets = false,
          .warnings = warn_of_zero_mad};
}

}  // namespace gumshoe::models
#endif
