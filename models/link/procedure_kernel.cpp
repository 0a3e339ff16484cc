#include "models/link/procedure_kernel.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/link/procedure_kernel.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/bundle-inl.hpp"
#include "models/link/link_trial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {
namespace {

// Whether the intervals of the link and of the linked figures hold their true values.
class LinkedFigures {
 public:
  LinkedFigures(const LinkProcedurePlan& plan, const LinkedComparisons& comparisons)
      : plan_(plan), comparisons_(comparisons), link_(plan, comparisons) {}

  void evaluate(std::span<double* const> results, std::size_t first, bool same_covariances) {
    const LinkTrial::Estimate link = link_.estimate(same_covariances);
    double* const* result = results.data();
    store(holds(link.value, link.variance, plan_.link_k, plan_.typical_variance),
          *result++ + first);
    const bool scaled = plan_.ratio && plan_.apply;
    const V shift = plan_.apply ? link.value : all(0);
    // f over its true value, less 1
    const V growth = scaled ? expm1_of(shift) : all(0);
    const auto judge = [&](const Figure& figure, bool linked, double k) GUMSHOE_INLINE_LAMBDA {
      V variance = figure.variance;
      if (linked && plan_.apply && plan_.link_uncertainty) {
        const V carried = hn::MulAdd(figure.on_link, link.variance, all(2) * figure.with_link);
        variance = hn::MulAdd(figure.on_link, carried, variance);
      }
      store(holds(figure.value, variance, k, 1), *result++ + first);
    };
    for (std::size_t l = 0; l < plan_.reference_k.size(); ++l) {
      judge(scaled ? scaled_reference(growth) : shifted_reference(l, shift), true,
            plan_.reference_k[l]);
    }
    for (const auto& [index, linked, k] : plan_.linked_does) {
      const LinkProcedurePlan::Doe& doe = plan_.does[index];
      judge(scaled && linked ? scaled_doe(doe, growth) : shifted_doe(doe, linked ? shift : all(0)),
            linked, k);
    }
  }

 private:
  // A linked figure's error. Its variance and its covariance with the link take the link as exact.
  struct Figure {
    V value;
    V variance;
    V with_link;
    V on_link;  // ∂/∂ℓ
  };

  static HWY_INLINE V holds(V value, V variance, double k, double typical_variance) {
    return one_if(value * value <=
                  hn::MulAdd(all(k * k), variance, all(kCancelled * typical_variance)));
  }

  [[nodiscard]] HWY_INLINE Figure shifted_reference(std::size_t loop, V shift) const {
    return {comparisons_.reference[loop] - shift, comparisons_.between_references(loop, loop),
            link_.with_reference(loop), all(-1)};
  }

  [[nodiscard]] HWY_INLINE Figure shifted_doe(const LinkProcedurePlan::Doe& doe, V shift) const {
    const LinkProcedurePlan::Term* terms = &plan_.terms[doe.first_term];
    // A stated bias is the laboratory's true DoE.
    const V offset = shift - all(plan_.errors[terms[0].error].bias);
    if (doe.terms == 1) {
      return {comparisons_.value(terms[0]) + offset,
              comparisons_.between(terms[0], terms[0], terms[0].error), link_.with(terms[0]),
              all(1)};
    }
    Figure figure{offset, all(0), all(0), all(1)};
    for (std::size_t a = 0; a < doe.terms; ++a) {
      const V weight = comparisons_.merging[doe.first_term + a];
      figure.value = hn::MulAdd(weight, comparisons_.value(terms[a]), figure.value);
      figure.with_link = hn::MulAdd(weight, link_.with(terms[a]), figure.with_link);
      for (std::size_t b = 0; b < doe.terms; ++b) {
        figure.variance =
            hn::MulAdd(weight * comparisons_.merging[doe.first_term + b],
                       comparisons_.between(terms[a], terms[b], doe.slots[a * doe.terms + b]),
                       figure.variance);
      }
    }
    return figure;
  }

  // KCRV/f, times the true f.
  [[nodiscard]] Figure scaled_reference(V growth) const {
    const std::size_t kcrv = plan_.cipm.first_reference;
    const V truth = all(plan_.cipm.true_value);
    const V shrink = all(1) / (all(1) + growth);
    return {(comparisons_.reference[kcrv] - truth * growth) * shrink,
            comparisons_.between_references(kcrv, kcrv) * shrink * shrink,
            link_.with_reference(kcrv) * shrink,
            hn::Neg(truth + comparisons_.reference[kcrv]) * shrink};
  }

  // f·y − KCRV
  [[nodiscard]] Figure scaled_doe(const LinkProcedurePlan::Doe& doe, V growth) const {
    const LinkProcedurePlan::Term& term = plan_.terms[doe.first_term];
    const std::size_t kcrv = plan_.cipm.first_reference;
    const V truth = all(plan_.cipm.true_value);
    const double true_factor = plan_.cipm.true_value / plan_.regional.true_value;
    const V factor = all(true_factor) * (all(1) + growth);
    const V excess = hn::MulAdd(factor, comparisons_.error[term.error], truth * growth);
    const V own = factor * comparisons_.covariance[term.error] -
                  all(2) * comparisons_.with_reference(kcrv, term.error);
    return {
        excess - comparisons_.reference[kcrv] - all(true_factor * plan_.errors[term.error].bias),
        hn::MulAdd(factor, own, comparisons_.between_references(kcrv, kcrv)),
        factor * link_.with(term) - link_.with_reference(kcrv), truth + excess};
  }

  const LinkProcedurePlan& plan_;
  const LinkedComparisons& comparisons_;
  LinkTrial link_;
};

struct LinkWorkspace : VectorObject {
  explicit LinkWorkspace(const LinkProcedurePlan& plan)
      : comparisons(plan), figures(plan, comparisons) {}

  LinkedComparisons comparisons;
  LinkedFigures figures;
};

}  // namespace

void evaluate_link_lanes(const LinkProcedurePlan& plan, KernelPointer& workspace,
                         std::span<const LinkProcedurePlan::Draw* const> draws,
                         std::span<const double* const> arguments, std::span<double* const> results,
                         std::size_t count) {
  if (!workspace) workspace = std::make_unique<LinkWorkspace>(plan);
  LinkedComparisons& comparisons = static_cast<LinkWorkspace&>(*workspace).comparisons;
  LinkedFigures& figures = static_cast<LinkWorkspace&>(*workspace).figures;
  const bool fixed_weights = LinkedComparisons::has_fixed_weights(plan.cipm);
  const bool can_lose = comparisons.can_lose();
  for (std::size_t first = 0; first < count; first += kLanes) {
    if (!plan.estimates.empty())
      comparisons.redraw_variances(arguments.subspan(plan.size()), first);
    comparisons.evaluate(plan.regional, draws[0]->factor, arguments, first);
    for (std::size_t d = 0; d < draws.size(); ++d) {
      const std::span<double* const> own = results.subspan(d * plan.figures(), plan.figures());
      // Between draws only the CIPM errors change, so with fixed weights the covariances hold.
      const bool same_covariances = d > 0 && fixed_weights;
      if (same_covariances) {
        comparisons.evaluate_values(plan.cipm, draws[d]->factor, arguments, first);
      } else {
        comparisons.evaluate(plan.cipm, draws[d]->factor, arguments, first);
      }
      figures.evaluate(own, first, same_covariances && !plan.ratio);
      if (!can_lose) continue;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        if (!comparisons.lost(lane)) continue;
        for (double* result : own) result[first + lane] = std::nan("");
      }
    }
  }
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

void evaluate_link_trials(const LinkProcedurePlan& plan, KernelPointer& workspace,
                          std::span<const LinkProcedurePlan::Draw* const> draws,
                          std::span<const double* const> arguments,
                          std::span<double* const> results, std::size_t trials) {
  GUMSHOE_DISPATCH(evaluate_link_lanes)(plan, workspace, draws, arguments, results, trials);
}

}  // namespace gumshoe::models
#endif
