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

/// Applies an exclusion rule. Each rule derives from this, which itself excludes nothing.
class Excluder : public VectorObject {
 public:
  Excluder(VectorObject& trials, VectorObject& estimator)
      : trials_(static_cast<Trials&>(trials)),
        plan_(trials_.plan),
        estimator_(static_cast<Estimator&>(estimator)) {}

  /// Keeps the round and the statistic of each exclusion, which trials have no use for. The data
  /// must then be the same in every lane.
  void record() {
    recording_ = true;
    round = statistic = Lanes(plan_.size());
  }

  /// Starts from all results, and returns their χ².
  V run() {
    trials_.include_all();
    estimator_.forget();
    search.fill(SubsetSearch::found);
    const V chi2 = estimator_.chi2();
    const Mask inconsistent = chi2 > all(plan_.critical_chi2.back());
    apply(plan_.method.only_if_inconsistent ? inconsistent : hn::Not(no_lane()), inconsistent);
    return chi2;
  }

  Lanes round{0};
  Lanes statistic{0};
  std::array<SubsetSearch, kLanes> search{};

 protected:
  /// Acts in the `active` lanes only: Trials::exclude() and note() for each result that it drops,
  /// and then Estimator::forget(). `inconsistent` are the lanes that fail the χ² test.
  virtual void apply(Mask /*active*/, Mask /*inconsistent*/) {}

  /// While recording_. `figure` is infinite where the rule has no statistic.
  void note(std::size_t i, Mask hit, std::size_t number, V figure) {
    round.set(i, hn::IfThenElse(hit, whole(number), round[i]));
    statistic.set(i, hn::IfThenElse(hit, figure, statistic[i]));
  }

  Trials& trials_;
  const Plan& plan_;
  Estimator& estimator_;
  bool recording_ = false;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
