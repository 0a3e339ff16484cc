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
        record_(record) {}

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
  // Eₙ² = top/bottom, kept as a fraction since division is slow.
  struct Worst {
    V top;
    V bottom;
    V index;
  };

  Worst largest_en(Mask active) {
    constexpr double kLostInRounding = 1e-14;
    estimator_.estimate();
    if (plan_.method.use_scatter) estimator_.estimate_scatter();
    Worst worst{all(1), all(1), all(-1)};
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V quarter =
          hn::IfThenElseZero(hn::And(active, trials_.count[l] > whole(kLeastKept)), all(0.25));
      const V reference = estimator_.reference[l];
      const V common =
          estimator_.tau2() +
          (plan_.method.use_scatter ? estimator_.scatter_variance[l] : estimator_.variance[l]);
      for (const std::size_t i : plan_.loops[l].members) {
        const V d = trials_.value[i] - reference;
        const V bottom = trials_.variance[i] + common - all(2) * estimator_.covariance(l, i);
        const V top = d * d * quarter * trials_.included[i];
        const Mask larger = hn::And(bottom > trials_.variance[i] * all(kLostInRounding),
                                    top * worst.bottom > bottom * all(1 + kTie) * worst.top);
        worst = {hn::IfThenElse(larger, top, worst.top),
                 hn::IfThenElse(larger, bottom, worst.bottom),
                 hn::IfThenElse(larger, whole(i), worst.index)};
      }
    }
    return worst;
  }

  void by_en(Mask active) {
    for (std::size_t number = 1; any(active); ++number) {
      const Worst worst = largest_en(active);
      active = worst.index >= all(0);
      if (!any(active)) return;
      for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
        for (const std::size_t i : plan_.loops[l].members) {
          const Mask hit = worst.index == whole(i);
          trials_.included.set(i, hn::IfThenZeroElse(hit, trials_.included[i]));
          if (!record_) continue;
          const V d = trials_.value[i] - estimator_.reference[l];
          note(i, hit, number, hn::CopySign(hn::Sqrt(worst.top / worst.bottom), d));
        }
      }
      changed();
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
        trials_.included.set(i, hn::IfThenZeroElse(hit, all(1)));
        if (record_) note(i, hit, 1, d / deviation);
      }
    }
    changed();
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
        trials_.included.at(i, lane) = 0;
        if (record_) note(i, active, 1, all(kInfinity));
      }
    }
    changed();
  }

  void note(std::size_t i, Mask hit, std::size_t number, V figure) {
    round.set(i, hn::IfThenElse(hit, whole(number), round[i]));
    statistic.set(i, hn::IfThenElse(hit, figure, statistic[i]));
  }

  void changed() {
    trials_.recount();
    estimator_.forget();
  }

  Trials& trials_;
  const Plan& plan_;
  Estimator& estimator_;
  bool record_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
