// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_EXCLUDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_EXCLUDER_INL
#undef GUMSHOE_PROCEDURE_EXCLUDER_INL
#else
#define GUMSHOE_PROCEDURE_EXCLUDER_INL
#endif

#include "models/procedure/estimator-inl.hpp"
#include "models/procedure/stretch-inl.hpp"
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
    const V chi2 = start();
    apply(applies_at(chi2), fails_test(chi2));
    return chi2;
  }

  /// For a plan that DirectMean serves, a rule may have a quicker way that ends the same.
  [[nodiscard]] virtual bool foresees() const { return !plan_.method.rule->excludes(); }
  /// Fills the columns `included`, and returns the vectors that are left to run().
  virtual Stretch::Vectors foresee(const Stretch& stretch) {
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      for (std::size_t at = 0; at < stretch.trials(); at += kLanes)
        store(all(1), stretch[i].included + at);
    }
    return 0;
  }

  /// run() without the rule.
  V start() {
    trials_.include_all();
    estimator_.forget();
    search.fill(SubsetSearch::found);
    return estimator_.chi2();
  }

  [[nodiscard]] Mask applies_at(V chi2) const {
    return plan_.method.only_if_inconsistent ? fails_test(chi2) : hn::Not(no_lane());
  }

  /// A rule that drops one result a round may say so, and then gives that result's index for each
  /// `active` lane, or −1. It leaves the estimate as it is.
  [[nodiscard]] virtual bool has_rounds() const { return false; }
  virtual V next_to_drop(Mask /*active*/) { return all(-1); }

  Lanes round{0};
  Lanes statistic{0};
  std::array<SubsetSearch, kLanes> search{};

 protected:
  /// Acts in the `active` lanes only: Trials::exclude() and note() for each result that it drops,
  /// and then Estimator::forget(). `inconsistent` are the lanes that fail the χ² test.
  virtual void apply(Mask /*active*/, Mask /*inconsistent*/) {}

  [[nodiscard]] Mask fails_test(V chi2) const { return chi2 > all(plan_.critical_chi2.back()); }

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
