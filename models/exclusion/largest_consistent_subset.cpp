#include "models/exclusion/rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/exclusion/largest_consistent_subset.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/excluder-inl.hpp"
#include "models/subset/few_drops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class LargestConsistentSubset final : public Excluder {
 public:
  LargestConsistentSubset(VectorObject& trials, VectorObject& estimator)
      : Excluder(trials, estimator), few_drops_(trials_) {}

 private:
  void apply(Mask /*active*/, Mask inconsistent) override {
    if (!any(inconsistent)) return;
    search_one_by_one(
        recording_ ? lane_numbers() == all(0)
                   : few_drops_.run(estimator_.stated_fit(), estimator_.chi2(), inconsistent));
    estimator_.forget();
  }

  void search_one_by_one(Mask active) {
    if (!any(active)) return;
    std::array<double, kLanes> wanted{};
    store(one_if(active), wanted.data());
    std::vector<double> values(plan_.size());
    std::vector<double> variances(plan_.size());
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (wanted[lane] == 0) continue;
      for (std::size_t i = 0; i < plan_.size(); ++i) {
        values[i] = trials_.value.at(i, lane);
        variances[i] = trials_.variance.at(i, lane);
      }
      const Subset subset = largest_consistent_subset(plan_, values, variances);
      search[lane] = subset.search;
      for (const std::size_t i : subset.dropped) {
        trials_.exclude(i, lane_numbers() == whole(lane));
        if (recording_) note(i, active, 1, all(kInfinity));
      }
    }
  }

  FewDrops few_drops_;
};

KernelPointer make_largest_consistent_subset(VectorObject& trials, VectorObject& estimator) {
  return std::make_unique<LargestConsistentSubset>(trials, estimator);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {
namespace {

RuleWork work_of_search(const Plan& plan) {
  const auto size = static_cast<double>(plan.size());
  const auto block = static_cast<double>(plan.largest_block());
  return {
      .operations = plan.blocks.empty() ? 300 * size : 10 * size * size * block * (1 + block / 8),
      .what = "the exact search for the largest consistent subset"};
}

}  // namespace

template <>
RuleDefinition define_rule<ExclusionRule::largest_consistent_subset>() {
  return {.name = "largest-consistent-subset",
          .label = "Largest consistent subset",
          .description = "the largest subset that passes the χ² test at {significance} is kept",
          .reason = Exclusion::Reason::largest_consistent_subset,
          .reason_text = "not in the largest consistent subset",
          .kernel = GUMSHOE_RULE_KERNEL(make_largest_consistent_subset),
          .work = work_of_search,
          .uses_reference = false,
          .tests_subsets = true};
}

}  // namespace gumshoe::models
#endif
