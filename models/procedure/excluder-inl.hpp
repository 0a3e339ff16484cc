// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_EXCLUDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_EXCLUDER_INL
#undef GUMSHOE_PROCEDURE_EXCLUDER_INL
#else
#define GUMSHOE_PROCEDURE_EXCLUDER_INL
#endif

#include "models/procedure/estimator-inl.hpp"
#include "models/subset/subset.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Applies the exclusion rule.
class Excluder {
 public:
  /// `record` keeps the round and the statistic of each exclusion, which trials have no use for.
  Excluder(Trials& trials, Estimator& estimator, bool record)
      : round(record ? trials.plan.size() : 0),
        statistic(record ? trials.plan.size() : 0),
        trials_(trials),
        plan_(trials.plan),
        estimator_(estimator),
        record_(record),
        suspects_(trials.plan.size() + 1) {}

  /// Starts from all results, and returns their χ².
  V run() {
    trials_.include_all();
    estimator_.forget();
    search.fill(SubsetSearch::found);
    const V chi2 = estimator_.chi2();
    const Mask inconsistent = chi2 > all(plan_.critical_chi2.back());
    const Mask active = plan_.method.only_if_inconsistent ? inconsistent : hn::Not(no_lane());
    switch (plan_.method.exclusion) {
      case ExclusionRule::none: break;
      case ExclusionRule::en: by_en(active); break;
      case ExclusionRule::mad: by_mad(active); break;
      case ExclusionRule::largest_consistent_subset:
        // Recorded data are the same in every lane.
        by_subset(hn::And(inconsistent, hn::FirstN(Doubles(), record_ ? 1 : kLanes)));
        break;
    }
    return chi2;
  }

  Lanes round;
  Lanes statistic;
  std::array<SubsetSearch, kLanes> search{};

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
  std::span<const std::size_t> find_suspects(Mask active) {
    std::size_t* next = suspects_.data();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const std::vector<std::size_t>& members = plan_.loops[l].members;
      if (!estimator_.by_least_squares()) {
        next = std::copy(members.begin(), members.end(), next);
        continue;
      }
      const V reference = estimator_.reference[l];
      const V allowance = hn::IfThenElse(
          active, all(4) * (common_variance(l) - all(2) * estimator_.variance[l]), all(kInfinity));
      for (const std::size_t i : members) {
        const V d = trials_.value[i] - reference;
        *next = i;
        next += any(hn::MulSub(d, d, allowance) * trials_.weight[i] > all(4 - 1e-6)) ? 1 : 0;
      }
    }
    return {suspects_.data(), next};
  }

  Worst largest_en(std::span<const std::size_t> suspects, Mask active) {
    constexpr double kLostInRounding = 1e-14;
    Worst worst{all(4), all(1), all(-1)};
    for (const std::size_t i : suspects) {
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

  void by_en(Mask active) {
    for (std::size_t number = 1; any(active); ++number) {
      estimator_.estimate();
      if (plan_.method.use_scatter) estimator_.estimate_scatter();
      const std::span<const std::size_t> suspects = find_suspects(active);
      const Worst worst = largest_en(suspects, active);
      active = worst.index >= all(0);
      if (!any(active)) return;
      for (const std::size_t i : suspects) {
        const Mask hit = worst.index == whole(i);
        trials_.exclude(i, hit);
        if (!record_) continue;
        const V d = trials_.value[i] - estimator_.reference[plan_.results[i].loop];
        note(i, hit, number, hn::CopySign(hn::Sqrt(worst.top / worst.bottom) * all(0.5), d));
      }
      estimator_.forget();
    }
  }

  void by_mad(Mask active) {
    constexpr double kMadToDeviation = 1.4826;
    if (!any(active)) return;
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V median = estimator_.median(l);
      const V deviation = all(kMadToDeviation) * estimator_.median_distance_from(l, median);
      const V limit = deviation * all(plan_.method.mad_factor * (1 + kTie));
      for (const std::size_t i : plan_.loops[l].members) {
        const V d = trials_.value[i] - median;
        const Mask hit = hn::And(active, hn::Abs(d) > limit);
        trials_.exclude(i, hit);
        if (record_) note(i, hit, 1, d / deviation);
      }
    }
    estimator_.forget();
  }

  // Few trials fail the χ² test, so these go one at a time.
  void by_subset(Mask active) {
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
        trials_.exclude(i, hn::Iota(Doubles(), 0) == whole(lane));
        if (record_) note(i, active, 1, all(kInfinity));
      }
    }
    estimator_.forget();
  }

  void note(std::size_t i, Mask hit, std::size_t number, V figure) {
    round.set(i, hn::IfThenElse(hit, whole(number), round[i]));
    statistic.set(i, hn::IfThenElse(hit, figure, statistic[i]));
  }

  Trials& trials_;
  const Plan& plan_;
  Estimator& estimator_;
  bool record_;
  std::vector<std::size_t> suspects_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
