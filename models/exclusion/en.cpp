#include <fmt/core.h>

#include <bit>

#include "models/exclusion/rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/exclusion/en.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/excluder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

using engine::HWY_NAMESPACE::bits_of;
using engine::HWY_NAMESPACE::Words;

class LargestEn final : public Excluder {
 public:
  LargestEn(VectorObject& trials, VectorObject& estimator)
      : Excluder(trials, estimator), suspects_(plan_.size()) {}

  [[nodiscard]] bool has_rounds() const override { return true; }
  V next_to_drop(Mask active) override { return worst_of_round(active).index; }

 private:
  // d²/u²(d) = top/bottom, kept as a fraction since division is slow.
  struct Worst {
    V top;
    V bottom;
    V index;
  };

  // What joins every result's variance in u²(d).
  [[nodiscard]] V common_variance(std::size_t loop) const {
    return estimator_.tau2() + (plan_.method.use_scatter ? estimator_.scatter_variance[loop]
                                                         : estimator_.variance[loop]);
  }

  // Lists the results that may have |Eₙ| > 1 in some lane. They are few, and the test is cheap.
  HWY_INLINE void find_suspects(Mask active) {
    constexpr std::size_t kBits = 64;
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
      const auto suspect = [&](std::size_t i) HWY_ATTR {
        const V d = trials_.value[i] - reference;
        return hn::MulSub(d, d, allowance) * trials_.weight[i] > all(4 - 1e-6);
      };
      // Each lane collects a bit for each result, so that the lanes meet only once.
      for (std::size_t first = loop.uncorrelated_begin; first < loop.uncorrelated_end;
           first += kBits) {
        auto lane_bits = hn::Zero(Words());
#pragma GCC unroll 4
        for (std::size_t i = std::min(first + kBits, loop.uncorrelated_end); i > first; --i) {
          lane_bits = lane_bits + lane_bits - bits_of(hn::VecFromMask(Doubles(), suspect(i - 1)));
        }
        std::array<std::uint64_t, kLanes> lanes{};
        hn::StoreU(lane_bits, Words(), lanes.data());
        std::uint64_t bits = 0;
#pragma GCC unroll 8
        for (const std::uint64_t lane : lanes) bits |= lane;
        for (; bits != 0; bits &= bits - 1) *next++ = first + std::countr_zero(bits);
      }
      for (std::size_t k = loop.uncorrelated_end - loop.uncorrelated_begin; k < loop.members.size();
           ++k) {
        *next = loop.members[k];
        next += any(suspect(*next)) ? 1 : 0;
      }
    }
    suspect_count_ = next - suspects_.data();
  }

  [[nodiscard]] std::span<const std::size_t> suspects() const {
    return {suspects_.data(), suspect_count_};
  }

  HWY_INLINE Worst worst_of_round(Mask active) {
    estimator_.estimate();
    if (plan_.method.use_scatter) estimator_.estimate_scatter_in_use();
    find_suspects(active);
    constexpr double kLostInRounding = 1e-14;
    Worst worst{all(4), all(1), all(-1)};
    for (const std::size_t i : suspects()) {
      const std::size_t l = plan_.results[i].loop;
      const V d = trials_.value[i] - estimator_.reference[l];
      const V bottom =
          trials_.variance[i] + common_variance(l) - all(2) * estimator_.covariance(l, i);
      const Mask open = hn::And(hn::And(active, trials_.count[l] > whole(kLeastKept)),
                                bottom > trials_.variance[i] * all(kLostInRounding));
      const V top = hn::IfThenElseZero(open, d * d * trials_.included[i]);
      const Mask larger = top * worst.bottom > hn::Abs(bottom) * all(1 + kTie) * worst.top;
      worst = {hn::IfThenElse(larger, top, worst.top), hn::IfThenElse(larger, bottom, worst.bottom),
               hn::IfThenElse(larger, whole(i), worst.index)};
    }
    return worst;
  }

  void apply(Mask active, Mask /*inconsistent*/) override {
    for (std::size_t number = 1; any(active); ++number) {
      const Worst worst = worst_of_round(active);
      active = worst.index >= all(0);
      if (!any(active)) return;
      for (const std::size_t i : suspects()) {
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
  std::size_t suspect_count_ = 0;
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
