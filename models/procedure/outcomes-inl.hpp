// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_OUTCOMES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_OUTCOMES_INL
#undef GUMSHOE_PROCEDURE_OUTCOMES_INL
#else
#define GUMSHOE_PROCEDURE_OUTCOMES_INL
#endif

#include "models/procedure/kernel.hpp"
#include "models/procedure/trials-inl.hpp"

// From the evaluation of a vector of trials to their TrialResults, at row `first`.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

struct LoopOutcome {
  V error;
  V variance;
  V inverse_dof;  ///< by the Welch-Satterthwaite formula; unused if every ν is infinite
  V scatter_variance;
  V scatter_k;
};

HWY_INLINE V inverse_coverage_factor(const Plan& plan, V inverse_dof) {
  if (plan.most_inverse_dof == 0) return all(plan.inverse_k[0]);
  const auto steps = static_cast<double>(plan.inverse_k.size() - 1);
  const V unbounded = inverse_dof * all(steps / plan.most_inverse_dof);
  const V position = hn::IfThenElse(unbounded < all(steps), unbounded, all(steps));
  const V step = hn::Floor(hn::Min(position, all(steps - 1)));
  const V below = look_up(plan.inverse_k.data(), step);
  return below + (position - step) * (look_up(plan.inverse_k.data() + 1, step) - below);
}

HWY_INLINE void store_loop(const Plan& plan, std::size_t l, const LoopOutcome& loop,
                           Results results, std::size_t first) {
  const V shrunk = loop.error * inverse_coverage_factor(plan, loop.inverse_dof);
  store(loop.error, results[TrialResults::of_loop(l, TrialResults::error)] + first);
  store(one_if(shrunk * shrunk <= loop.variance),
        results[TrialResults::of_loop(l, TrialResults::covered)] + first);
  store(one_if(loop.error * loop.error <= loop.scatter_k * loop.scatter_k * loop.scatter_variance),
        results[TrialResults::of_loop(l, TrialResults::covered_by_scatter)] + first);
}

HWY_INLINE void store_consistency(const Plan& plan, V birge2, V dof, Results results,
                                  std::size_t first) {
  store(birge2, results[TrialResults::birge2] + first);
  store(one_if(dof < whole(plan.dof())), results[TrialResults::any_excluded] + first);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
