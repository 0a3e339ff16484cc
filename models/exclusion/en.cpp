#include <fmt/core.h>

#include <optional>

#include "models/exclusion/rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/exclusion/en.cpp"
#include <hwy/foreach_target.h>

#include "models/exclusion/en_screen-inl.hpp"
#include "models/procedure/excluder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class LargestEn final : public Excluder {
 public:
  LargestEn(VectorObject& trials, VectorObject& estimator)
      : Excluder(trials, estimator), suspects_(plan_.size()) {}

  [[nodiscard]] bool has_rounds() const override { return true; }
  V next_to_drop(Mask active) override { return worst_of_round(active).index; }

  [[nodiscard]] bool foresees() const override { return EnScreen::serves(plan_); }
  Stretch::Vectors foresee(const Stretch& stretch) override {
    if (!screen_) screen_.emplace(plan_);
    return screen_->run(stretch);
  }

 private:
  using Suspects = std::span<const std::size_t>;

  // d²/u²(d) = top/bottom, kept as a fraction since division is slow.
  struct Worst {
    V top;
    V bottom;
    V index;
    Suspects among;
  };

  // What joins every result's variance in u²(d).
  [[nodiscard]] V common_variance(std::size_t loop) const {
    return estimator_.tau2() + (plan_.method.use_scatter ? estimator_.scatter_variance[loop]
                                                         : estimator_.variance[loop]);
  }

  // Lists the results that may have |Eₙ| > 1 in some lane. They are few, and the test is cheap.
  HWY_INLINE Suspects find_suspects(Mask active) {
    std::size_t* next = suspects_.data();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const LoopPlan& loop = plan_.loops[l];
      if (!estimator_.by_least_squares()) {
        next = std::copy(loop.members.begin(), loop.members.end(), next);
        continue;
      }
      const V reference = estimator_.reference[l];
      const V allowance = hn::IfThenElse(
          active, all(4) * (common_variance(l) - all(2) * estimator_.variance[l]), all(kInfinity));
      for (const std::size_t i : loop.members) {
        const V d = trials_.value[i] - reference;
        *next = i;
        next += any(hn::MulSub(d, d, allowance) * trials_.weight[i] > all(4 - 1e-6)) ? 1 : 0;
      }
    }
    return {suspects_.data(), next};
  }

  HWY_INLINE Worst worst_of_round(Mask active) {
    estimator_.estimate();
    if (plan_.method.use_scatter) estimator_.estimate_scatter_in_use();
    constexpr double kLostInRounding = 1e-14;
    Worst worst{all(4), all(1), all(-1), find_suspects(active)};
    for (const std::size_t i : worst.among) {
      const std::size_t l = plan_.results[i].loop;
      const V d = trials_.value[i] - estimator_.reference[l];
      const V bottom =
          trials_.variance[i] + common_variance(l) - all(2) * estimator_.covariance(l, i);
      const Mask open = hn::And(hn::And(active, trials_.count[l] > whole(kLeastKept)),
                                bottom > trials_.variance[i] * all(kLostInRounding));
      const V top = hn::IfThenElseZero(open, d * d * trials_.included[i]);
      const Mask larger = top * worst.bottom > hn::Abs(bottom) * all(1 + kTie) * worst.top;
      worst = {hn::IfThenElse(larger, top, worst.top), hn::IfThenElse(larger, bottom, worst.bottom),
               hn::IfThenElse(larger, whole(i), worst.index), worst.among};
    }
    return worst;
  }

  void apply(Mask active, Mask /*inconsistent*/) override {
    for (std::size_t number = 1; any(active); ++number) {
      const Worst worst = worst_of_round(active);
      active = worst.index >= all(0);
      if (!any(active)) return;
      for (const std::size_t i : worst.among) {
        const Mask hit = worst.index == whole(i);
        trials_.exclude(i, hit);
        if (!recording_) continue;
        const V d = trials_.value[i] - estimator_.reference[plan_.results[i].loop];
        note(i, hit, number, hn::CopySign(hn::Sqrt(worst.top / worst.bottom) * all(0.5), d));
      }
      estimator_.forget();
    }
  }

  std::vector<std::size_t> suspects_;
  std::optional<EnScreen> screen_;
};

KernelPointer make_en(VectorObject& trials, VectorObject& estimator) {
  return std::make_unique<LargestEn>(trials, estimator);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {
namespace {

// The rounds go on until no lane has a result to drop.
RuleWork rounds_of_en(const Plan& plan) {
  return {.estimates = 3 + static_cast<double>(plan.size()) / 12};
}

std::vector<std::string> warn_of_last_two(const ComparisonResult& result) {
  std::vector<std::string> warnings;
  for (const LoopResult& loop : result.loops) {
    const bool discrepant =
        std::any_of(result.labs.begin(), result.labs.end(), [&](const LabResult& lab) {
          const EntryResult& entry = result.entries[lab.entries[0]];
          return entry.included && entry.loop == loop.loop && is_discrepant(lab.doe.en.value_or(0));
        });
    if (loop.included > kLeastKept || !discrepant) continue;
    warnings.push_back(fmt::format(
        "the last two results{} disagree, with |En| > 1, but the rule cannot tell which is wrong "
        "and keeps both",
        in_loop(loop.loop)));
  }
  return warnings;
}

}  // namespace

template <>
RuleDefinition define_rule<ExclusionRule::en>() {
  return {.name = "en",
          .label = "Largest |En| > 1",
          .description = "the result with the largest |En| > 1 is dropped, until there is none",
          .reason = Exclusion::Reason::en,
          .reason_text = "En = {statistic}",
          .kernel = GUMSHOE_RULE_KERNEL(make_en),
          .work = rounds_of_en,
          .uses_reference = true,
          .tests_subsets = false,
          .warnings = warn_of_last_two};
}

}  // namespace gumshoe::models
#endif
