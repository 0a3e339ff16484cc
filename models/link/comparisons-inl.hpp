// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_LINK_COMPARISONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_LINK_COMPARISONS_INL
#undef GUMSHOE_LINK_COMPARISONS_INL
#else
#define GUMSHOE_LINK_COMPARISONS_INL
#endif

#include "models/link/common_mean-inl.hpp"
#include "models/link/procedure_plan.hpp"
#include "models/procedure/evaluator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Of a variance: what rounding leaves where errors cancel.
constexpr double kCancelled = 1e-10;

/// Both comparisons in each trial: their errors, references and DoEs, and the covariances that the
/// evaluation would state for them.
class LinkedComparisons {
 public:
  using Side = LinkProcedurePlan::Side;
  using Term = LinkProcedurePlan::Term;
  using Doe = LinkProcedurePlan::Doe;

  explicit LinkedComparisons(const LinkProcedurePlan& plan)
      : error(plan.size()),
        covariance(plan.covariance.size()),
        reference(plan.references + 1),
        merging(plan.terms.size()),
        plan_(plan),
        size_(plan.size()),
        variance_(size_),
        with_reference_((plan.references + 1) * size_),
        between_references_((plan.references + 1) * (plan.references + 1)),
        merger_(plan.references) {
    for (std::size_t s = 0; s < plan.covariance.size(); ++s)
      covariance.set(s, all(plan.covariance[s]));
    for (std::size_t i = 0; i < size_; ++i) variance_.set(i, covariance[i]);
    for (std::size_t t = 0; t < plan.terms.size(); ++t) merging.set(t, all(1));
    for (const Side* side : {&plan.regional, &plan.cipm}) {
      if (side->evaluation) evaluator_of(*side).emplace(*side->evaluation);
      for (std::size_t l = 0; l < side->references; ++l) {
        Lanes& weights = weights_.emplace_back(side->end - side->begin);
        for (std::size_t i = 0; !side->evaluation && i < side->fixed_weights[l].size(); ++i)
          weights.set(i, all(side->fixed_weights[l][i]));
      }
    }
    for (const Doe& doe : plan.does) {
      if (doe.terms > 1) merged_.push_back(&doe);
    }
  }

  /// The covariances follow the variances at the stated correlations.
  void redraw_variances(std::span<const double* const> factors, std::size_t first) {
    for (std::size_t i = 0; i < size_; ++i) {
      const V stated = all(plan_.covariance[i]);
      V drawn = stated;
      for (const auto& [index, part] : plan_.errors[i].estimated)
        drawn = hn::MulAdd(all(part), load(factors[index] + first) - all(1), drawn);
      variance_.set(i, hn::Max(drawn, all(kLeastVarianceShare) * stated));
      covariance.set(i, variance_[i]);
    }
    for (const auto& [row, column, slot] : plan_.off_diagonal) {
      const double product = plan_.covariance[row] * plan_.covariance[column];
      if (row > column || product == 0) continue;
      covariance.set(slot, all(plan_.covariance[slot]) *
                               hn::Sqrt(variance_[row] * variance_[column] * all(1 / product)));
    }
    for (const Side* side : {&plan_.regional, &plan_.cipm}) {
      if (!side->evaluation || side->evaluation->redrawn.empty()) continue;
      Trials& trials = evaluator_of(*side)->trials;
      const V to_evaluation = all(square(side->unit / side->evaluation->scale));
      for (const std::size_t i : side->evaluation->redrawn)
        trials.set_variance(i, variance_[side->begin + i] * to_evaluation);
      trials.scale_blocks();
    }
  }

  /// The regional side comes first, and holds for every draw.
  void evaluate(const Side& side, const SparseRows& factor, std::span<const double* const> normals,
                std::size_t first) {
    if (side.evaluation) {
      draw_errors(side, factor, normals, first);
      estimate_references(side);
    } else {
      evaluate_values(side, factor, normals, first);
    }
    propagate(side);
    for (const Doe* doe : merged_) {
      const std::size_t own = plan_.terms[doe->first_term].error;
      if (own >= side.begin && own < side.end) merge_loops(*doe);
    }
  }

  /// Whether a side's weights, and so all its covariances, are the same whatever its errors are.
  static bool has_fixed_weights(const Side& side) {
    return !side.evaluation ||
           (!side.evaluation->method.rule->excludes() &&
            side.evaluation->method.estimator == &definition_of(Reference::weighted_mean));
  }

  /// evaluate() with the weights and covariances as they stand.
  void evaluate_values(const Side& side, const SparseRows& factor,
                       std::span<const double* const> normals, std::size_t first) {
    draw_errors(side, factor, normals, first);
    for (std::size_t l = 0; l < side.references; ++l)
      reference.set(side.first_reference + l, weighted(side, l, error, 0));
  }

  [[nodiscard]] bool can_lose() const {
    return std::ranges::any_of(evaluators_, [](const std::optional<Evaluator>& evaluator) {
      return evaluator && *evaluator->trials.plan.method.rule->tests_subsets;
    });
  }

  /// Whether an exclusion rule gave up on this lane's trial.
  [[nodiscard]] bool lost(std::size_t lane) const {
    return std::ranges::any_of(evaluators_, [&](const std::optional<Evaluator>& evaluator) {
      return evaluator && evaluator->excluder.search[lane] == SubsetSearch::too_long;
    });
  }

  [[nodiscard]] HWY_INLINE V value(const Term& term) const {
    return error[term.error] - reference[term.reference];
  }
  [[nodiscard]] HWY_INLINE V with_reference(std::size_t j, std::size_t i) const {
    return with_reference_[j * size_ + i];
  }
  [[nodiscard]] HWY_INLINE V between_references(std::size_t j, std::size_t m) const {
    return between_references_[j * (plan_.references + 1) + m];
  }
  /// `slot` is that of their errors' covariance.
  [[nodiscard]] HWY_INLINE V between(const Term& a, const Term& b, std::size_t slot) const {
    return (covariance[slot] - with_reference(b.reference, a.error)) +
           (between_references(a.reference, b.reference) - with_reference(a.reference, b.error));
  }

  Lanes error;
  Lanes covariance;  ///< as the plan's, with this trial's variances and τ
  Lanes reference;   ///< and a zero, for none
  Lanes merging;     ///< each term's weight in its DoE

 private:
  std::optional<Evaluator>& evaluator_of(const Side& side) {
    return evaluators_[&side == &plan_.cipm ? 1 : 0];
  }

  void draw_errors(const Side& side, const SparseRows& factor,
                   std::span<const double* const> normals, std::size_t first) {
    for (std::size_t i = side.begin; i < side.end; ++i) {
      V sum = all(plan_.errors[i].bias);
      for (const auto& [j, share] : factor[i])
        sum = hn::MulAdd(all(share), load(normals[j] + first), sum);
      error.set(i, sum);
    }
  }

  // Of the figures of the side's errors, which start at `offset`.
  [[nodiscard]] HWY_INLINE V weighted(const Side& side, std::size_t loop, const Lanes& figures,
                                      std::size_t offset) const {
    const Lanes& weights = weights_[side.first_reference + loop];
    V sum = all(0);
    const std::size_t end = side.end;
#pragma GCC unroll 4
    for (std::size_t i = side.begin; i < end; ++i)
      sum = hn::MulAdd(weights[i - side.begin], figures[offset + i], sum);
    return sum;
  }

  void estimate_references(const Side& side) {
    const Plan& plan = *side.evaluation;
    Evaluator& evaluator = *evaluator_of(side);
    const V to_evaluation = all(side.unit / plan.scale);
    const V back = all(plan.scale / side.unit);
    for (std::size_t i = 0, size = plan.size(); i < size; ++i)
      evaluator.trials.value.set(i, error[side.begin + i] * to_evaluation);
    evaluator.excluder.run();
    Estimator& estimator = evaluator.estimator;
    estimator.estimate();
    for (std::size_t l = 0; l < side.references; ++l) {
      reference.set(side.first_reference + l, estimator.reference[l] * back);
      estimator.weigh(l, weights_[side.first_reference + l]);
    }
    if (!*plan.method.estimator->estimates_tau) return;
    const V tau2 = estimator.tau2() * back * back;
    for (std::size_t i = side.begin; i < side.end; ++i) {
      if (plan_.errors[i].has_tau) covariance.set(i, variance_[i] + tau2);
    }
  }

  // The covariance of the side's references with every error, and with those up to them.
  void propagate(const Side& side) {
    for (std::size_t l = 0; l < side.references; ++l) {
      const std::size_t j = side.first_reference + l;
      const Lanes& weights = weights_[j];
      const std::size_t row = j * size_;
      const std::span shared(plan_.off_diagonal.data() + plan_.row_begin[side.begin],
                             plan_.off_diagonal.data() + plan_.row_begin[side.end]);
      for (const auto& entry : shared) with_reference_.set(row + entry.column, all(0));
      for (std::size_t i = side.begin, end = side.end; i < end; ++i)
        with_reference_.set(row + i, weights[i - side.begin] * covariance[i]);
      for (const auto& [i, other, slot] : shared)
        with_reference_.add(row + other, weights[i - side.begin] * covariance[slot]);
      for (std::size_t m = 0; m <= j; ++m) {
        V sum = weighted(side, l, with_reference_, m * size_);
        if (m == j && side.evaluation) {
          // A median varies by more than its linear part.
          const V own = evaluator_of(side)->estimator.variance[l];
          sum = hn::Max(sum, own * all(square(side.evaluation->scale / side.unit)));
        }
        between_references_.set(j * (plan_.references + 1) + m, sum);
        between_references_.set(m * (plan_.references + 1) + j, sum);
      }
    }
  }

  void merge_loops(const Doe& doe) {
    const Term* terms = &plan_.terms[doe.first_term];
    for (std::size_t a = 0; a < doe.terms; ++a) {
      for (std::size_t b = 0, at = a * doe.terms; b <= a; ++b, ++at)
        merger_.covariance.set(at, between(terms[a], terms[b], doe.slots[at]));
    }
    merger_.factorise(doe.terms, all(kCancelled * plan_.covariance[terms[0].error]));
    merger_.weigh();
    for (std::size_t a = 0; a < doe.terms; ++a) merging.set(doe.first_term + a, merger_.weights[a]);
  }

  const LinkProcedurePlan& plan_;
  std::size_t size_;
  std::array<std::optional<Evaluator>, 2> evaluators_;
  std::vector<Lanes> weights_;  // of each reference, over the errors of its side
  std::vector<const Doe*> merged_;
  Lanes variance_;  // without τ
  Lanes with_reference_;
  Lanes between_references_;
  CommonMeanLanes merger_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
