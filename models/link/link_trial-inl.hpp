// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_LINK_TRIAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_LINK_TRIAL_INL
#undef GUMSHOE_LINK_TRIAL_INL
#else
#define GUMSHOE_LINK_TRIAL_INL
#endif

#include "models/link/comparisons-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// LinkEstimates in each lane: the ℓₖ, their covariance, and the link that the method makes of
/// them.
class LinkTrial {
 public:
  using Term = LinkProcedurePlan::Term;

  /// The link's error, and the variance that the trial states for it.
  struct Estimate {
    V value;
    V variance;
  };

  LinkTrial(const LinkProcedurePlan& plan, const LinkedComparisons& comparisons)
      : plan_(plan),
        comparisons_(comparisons),
        labs_(plan.differences.size()),
        mean_(labs_),
        parts_(plan.linking_terms),
        share_(plan.linking_terms),
        coefficient_(plan.linking_terms),
        on_reference_(plan.references + 1),
        with_error_(plan.size()),
        with_reference_(plan.references + 1) {
    for (const LinkProcedurePlan::Difference& difference : plan.differences) {
      const LinkProcedurePlan::Doe& last = plan.does[difference.regional.value_or(difference.cipm)];
      const LinkProcedurePlan::Doe& first = plan.does[difference.cipm];
      terms_.push_back(
          {first.first_term, first.first_term + first.terms, last.first_term + last.terms});
    }
  }

  /// With `same_covariances` as in the last call, it keeps what depends on them alone.
  Estimate estimate(bool same_covariances) {
    find_differences(same_covariances);
    const bool factorised = same_covariances && !widened_;
    const V floor = all(kCancelled * plan_.typical_variance);
    V chi2 = all(0);
    V added = all(0);
    const bool by_covariance = plan_.method == LinkMethod::full_covariance;
    if (by_covariance || plan_.external_uncertainty) {
      if (!factorised) mean_.factorise(labs_, floor);
      chi2 = mean_.chi2();
    }
    widened_ = by_covariance && plan_.dof > 0 && any(fails_test(chi2));
    const bool same_weights = factorised && !widened_;
    if (by_covariance) {
      if (widened_) added = add_variance(chi2, floor);
      if (!same_weights) mean_.weigh();
    } else if (plan_.method != LinkMethod::difference_of_means) {
      for (std::size_t k = 0; k < labs_; ++k)
        mean_.weights.set(k, mean_.covariance[k * labs_ + k] + floor);
      invert_weights();
    }
    const V value = combine();
    if (!same_weights) stated_.set(0, propagate());
    const V stated = stated_[0];
    V more = all(0);
    for (std::size_t k = 0; by_covariance && k < labs_; ++k)
      more = hn::MulAdd(mean_.weights[k] * mean_.weights[k], added, more);
    if (plan_.external_uncertainty && plan_.dof > 0)
      more = hn::Max(more, stated * (chi2 * all(1 / plan_.dof) - all(1)));
    return {value, stated + more};
  }

  /// The link's covariances, after estimate().
  [[nodiscard]] HWY_INLINE V with_reference(std::size_t j) const { return with_reference_[j]; }
  [[nodiscard]] HWY_INLINE V with(const Term& term) const {
    return with_error_[term.error] - with_reference_[term.reference];
  }

 private:
  // The terms of one ℓₖ: those of the CIPM comparison, then the regional ones.
  struct Span {
    std::size_t begin;
    std::size_t regional;
    std::size_t end;
  };

  // A term's part of its ℓₖ, and the derivative of that.
  HWY_INLINE void take(std::size_t t, double sign, double true_value) {
    const V value = comparisons_.value(plan_.terms[t]);
    if (!plan_.ratio) {
      share_.set(t, all(sign) * comparisons_.merging[t]);
      return parts_.set(t, share_[t] * value);
    }
    // Real results that are not positive are refused; a trial's stay just above zero.
    const V relative = hn::Max(value * all(1 / true_value), all(1e-6 - 1));
    share_.set(t, all(sign / true_value) / (all(1) + relative));
    parts_.set(t, all(sign) * log1p_of(relative));
  }

  void find_differences(bool same_covariances) {
    for (std::size_t k = 0; k < labs_; ++k) {
      const auto [begin, regional, end] = terms_[k];
      V sum = all(0);
      for (std::size_t t = begin; t < end; ++t) {
        take(t, t < regional ? 1 : -1, (t < regional ? plan_.cipm : plan_.regional).true_value);
        sum = sum + parts_[t];
      }
      mean_.values.set(k, sum);
      for (std::size_t m = 0; !same_covariances && m <= k; ++m)
        mean_.covariance.set(k * labs_ + m, between(terms_[k], terms_[m]));
    }
  }

  [[nodiscard]] HWY_INLINE V between(const Span& first, const Span& second) const {
    V sum = all(0);
    for (std::size_t a = first.begin; a < first.end; ++a) {
      const std::size_t* slots = &plan_.linking_slots[a * plan_.linking_terms];
      V row = all(0);
      for (std::size_t b = second.begin; b < second.end; ++b) {
        row = hn::MulAdd(share_[b], comparisons_.between(plan_.terms[a], plan_.terms[b], slots[b]),
                         row);
      }
      sum = hn::MulAdd(share_[a], row, sum);
    }
    return sum;
  }

  [[nodiscard]] Mask fails_test(V chi2) const {
    return chi2 > all(plan_.critical_chi2 * (1 + 1e-4));
  }

  // Newton's method on 1/χ², which is concave in the added variance: no step overshoots.
  V add_variance(V chi2, V floor) {
    constexpr int kMostSteps = 50;
    const V critical = all(plan_.critical_chi2);
    V added = all(0);
    for (int step = 0; step < kMostSteps; ++step) {
      const Mask fails = fails_test(chi2);
      if (!any(fails)) break;
      added = added +
              hn::IfThenElseZero(fails, (chi2 - critical) * chi2 / (critical * mean_.chi2_fall()));
      mean_.factorise(labs_, floor + added);
      chi2 = mean_.chi2();
    }
    return added;
  }

  // The weights hold variances, and become their inverses with the sum 1.
  void invert_weights() {
    V sum = all(0);
    for (std::size_t k = 0; k < labs_; ++k) {
      mean_.weights.set(k, all(1) / mean_.weights[k]);
      sum = sum + mean_.weights[k];
    }
    for (std::size_t k = 0; k < labs_; ++k) mean_.weights.set(k, mean_.weights[k] / sum);
  }

  // Of a laboratory's result, which is its DoE without the references.
  [[nodiscard]] V result_variance(std::size_t begin, std::size_t end) const {
    V sum = all(0);
    for (std::size_t a = begin; a < end; ++a) {
      for (std::size_t b = begin; b < end; ++b) {
        const V entry = comparisons_.covariance[plan_.linking_slots[a * plan_.linking_terms + b]];
        sum = hn::MulAdd(share_[a] * share_[b], entry, sum);
      }
    }
    return sum;
  }

  // Adds the terms between two bounds of every ℓₖ to the link.
  HWY_INLINE V combine(std::size_t Span::*begin, std::size_t Span::*end) {
    V sum = all(0);
    for (std::size_t k = 0; k < labs_; ++k) {
      for (std::size_t t = terms_[k].*begin; t < terms_[k].*end; ++t) {
        coefficient_.set(t, mean_.weights[k] * share_[t]);
        sum = hn::MulAdd(mean_.weights[k], parts_[t], sum);
      }
    }
    return sum;
  }

  V combine() {
    if (plan_.method != LinkMethod::difference_of_means) return combine(&Span::begin, &Span::end);
    V sum = all(0);
    for (const auto& [begin, end] :
         {std::pair(&Span::begin, &Span::regional), {&Span::regional, &Span::end}}) {
      for (std::size_t k = 0; k < labs_; ++k)
        mean_.weights.set(k, result_variance(terms_[k].*begin, terms_[k].*end));
      invert_weights();
      sum = sum + combine(begin, end);
    }
    return sum;
  }

  // Returns the link's variance as the results state it.
  V propagate() {
    const std::size_t references = plan_.references;
    const std::size_t count = plan_.linking_terms;
    for (std::size_t j = 0; j <= references; ++j) on_reference_.set(j, all(0));
    for (std::size_t t = 0; t < count; ++t)
      on_reference_.add(plan_.terms[t].reference, hn::Neg(coefficient_[t]));
    const std::size_t size = plan_.size();
    for (std::size_t i = 0; i < size; ++i) with_error_.set(i, all(0));
    for (std::size_t j = 0; j < references; ++j) {
      const V factor = on_reference_[j];
#pragma GCC unroll 4
      for (std::size_t i = 0; i < size; ++i)
        with_error_.set(i, hn::MulAdd(factor, comparisons_.with_reference(j, i), with_error_[i]));
    }
    for (std::size_t t = 0; t < count; ++t) {
      const std::size_t i = plan_.terms[t].error;
      with_error_.add(i, coefficient_[t] * comparisons_.covariance[i]);
      for (std::size_t at = plan_.row_begin[i]; at < plan_.row_begin[i + 1]; ++at) {
        const LinkProcedurePlan::Covariance& entry = plan_.off_diagonal[at];
        with_error_.add(entry.column, coefficient_[t] * comparisons_.covariance[entry.slot]);
      }
    }
    for (std::size_t j = 0; j < references; ++j) {
      V sum = all(0);
      for (std::size_t t = 0; t < count; ++t)
        sum =
            hn::MulAdd(coefficient_[t], comparisons_.with_reference(j, plan_.terms[t].error), sum);
      for (std::size_t m = 0; m < references; ++m)
        sum = hn::MulAdd(on_reference_[m], comparisons_.between_references(j, m), sum);
      with_reference_.set(j, sum);
    }
    V variance = all(0);
    for (std::size_t t = 0; t < count; ++t)
      variance = hn::MulAdd(coefficient_[t], with(plan_.terms[t]), variance);
    return variance;
  }

  const LinkProcedurePlan& plan_;
  const LinkedComparisons& comparisons_;
  std::size_t labs_;
  std::vector<Span> terms_;
  CommonMeanLanes mean_;
  Lanes parts_;         // of each term in its ℓₖ
  Lanes share_;         // ∂ℓₖ/∂term
  Lanes coefficient_;   // ∂ℓ/∂term
  Lanes on_reference_;  // ∂ℓ/∂reference
  Lanes with_error_;
  Lanes with_reference_;
  Lanes stated_{1};
  bool widened_ = false;  // in some lane, so mean_ is not as the results state it
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
