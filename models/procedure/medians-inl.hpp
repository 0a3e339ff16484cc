// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_MEDIANS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_MEDIANS_INL
#undef GUMSHOE_PROCEDURE_MEDIANS_INL
#else
#define GUMSHOE_PROCEDURE_MEDIANS_INL
#endif

#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Medians of a loop's included results, by a sorting network.
class Medians {
 public:
  explicit Medians(const Trials& trials)
      : trials_(trials), plan_(trials.plan), sorted_(plan_.size()) {}

  V of_values(std::size_t loop) { return middle(loop, all(0), false); }
  V of_distances_from(std::size_t loop, V centre) { return middle(loop, centre, true); }

 private:
  // Excluded results sort to the end.
  V middle(std::size_t loop, V centre, bool distance) {
    const std::vector<std::size_t>& members = plan_.loops[loop].members;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const V d = trials_.value[members[k]] - centre;
      sorted_.set(k, hn::IfThenElse(trials_.included[members[k]] > all(0),
                                    distance ? hn::Abs(d) : d, all(kInfinity)));
    }
    for (const auto& [i, j] : plan_.loops[loop].network) {
      const V a = sorted_[i];
      const V b = sorted_[j];
      sorted_.set(i, hn::Min(a, b));
      sorted_.set(j, hn::Max(a, b));
    }
    V lower = sorted_[0];
    V upper = lower;
    for (std::size_t k = 1; 2 * k <= members.size(); ++k) {
      lower = hn::IfThenElse(whole(2 * k) < trials_.count[loop], sorted_[k], lower);
      upper = hn::IfThenElse(whole(2 * k) <= trials_.count[loop], sorted_[k], upper);
    }
    return (lower + upper) * all(0.5);
  }

  const Trials& trials_;
  const Plan& plan_;
  Lanes sorted_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
