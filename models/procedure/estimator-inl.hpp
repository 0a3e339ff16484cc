// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_ESTIMATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_ESTIMATOR_INL
#undef GUMSHOE_PROCEDURE_ESTIMATOR_INL
#else
#define GUMSHOE_PROCEDURE_ESTIMATOR_INL
#endif

#include <numbers>

#include "models/procedure/tau-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// The reference values of the included results, and their uncertainties.
class Estimator {
 public:
  explicit Estimator(const Trials& trials)
      : reference(trials.plan.loops.size()),
        variance(trials.plan.loops.size()),
        scatter_variance(trials.plan.loops.size()),
        trials_(trials),
        plan_(trials.plan),
        least_squares_(plan_.method.reference != Reference::mean &&
                       plan_.method.reference != Reference::median),
        fit_(trials),
        covariance_(plan_.size()),
        sorted_(plan_.size()),
        tau2_(1),
        chi2_(1) {}

  /// To be called when the values or the included results have changed.
  void forget() { fitted_as_stated_ = tested_ = estimated_ = false; }

  /// With the stated variances. For a random-effects reference, weight() is void afterwards.
  V chi2() {
    if (!tested_) {
      fit_as_stated();
      chi2_.set(0, fit_.residuals().chi2);
    }
    tested_ = true;
    return chi2_[0];
  }

  void estimate() {
    if (estimated_) return;
    estimated_ = true;
    if (least_squares_) return estimate_by_least_squares();
    if (plan_.method.reference == Reference::mean) return estimate_means();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) estimate_median(l);
  }

  /// Straight after estimate().
  void estimate_scatter() {
    V birge2 = all(0);
    if (least_squares_)
      birge2 = (fitted_as_stated_ ? chi2() : fit_.residuals().chi2) / trials_.dof();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      scatter_variance.set(l, least_squares_ ? variance[l] * birge2 : sample_variance(l));
    }
  }

  [[nodiscard]] bool by_least_squares() const { return least_squares_; }
  [[nodiscard]] V tau2() const { return tau2_[0]; }
  [[nodiscard]] V scatter_dof(std::size_t loop) const {
    return least_squares_ ? trials_.dof() : trials_.count[loop] - all(1);
  }

  /// Of an included result with the reference of its loop.
  [[nodiscard]] V covariance(std::size_t loop, std::size_t i) const {
    return least_squares_ ? variance[loop] : covariance_[i];
  }

  /// Of result i in a loop's reference. A median gets the linear part of its dependence.
  [[nodiscard]] V weight(std::size_t loop, std::size_t i) const {
    if (least_squares_) return fit_.weight(loop, i);
    if (plan_.results[i].loop != loop) return all(0);
    if (plan_.method.reference == Reference::mean) return trials_.included[i] / trials_.count[loop];
    return trials_.included[i] * covariance_[i] * trials_.precision[i];
  }

  V median(std::size_t loop) { return middle(loop, all(0), false); }
  V median_distance_from(std::size_t loop, V centre) { return middle(loop, centre, true); }

  Lanes reference;
  Lanes variance;
  Lanes scatter_variance;

 private:
  void fit_as_stated() {
    if (!fitted_as_stated_) fit_.fit_as_stated();
    fitted_as_stated_ = true;
  }

  void estimate_by_least_squares() {
    fit_as_stated();
    const Reference kind = plan_.method.reference;
    if (estimates_tau(kind)) {
      tau2_.set(0, kind == Reference::dersimonian_laird ? dersimonian_laird(trials_, fit_)
                   : kind == Reference::mandel_paule    ? mandel_paule(trials_, fit_)
                                                        : Reml(trials_, fit_).solve());
      fit_.fit(tau2());
      fitted_as_stated_ = false;
    }
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      reference.set(l, fit_.mean(l));
      variance.set(l, fit_.variance(l));
    }
  }

  void estimate_means() {
    const Lanes& included = trials_.included;
    for (std::size_t i = 0; i < plan_.singles; ++i) covariance_.set(i, trials_.variance[i]);
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        V sum = all(0);
        for (std::size_t j = 0; j < size; ++j) {
          if (plan_.results[first + j].loop != plan_.results[first + i].loop) continue;
          sum = sum + trials_.covariance[offset + i * size + j] * included[first + j];
        }
        covariance_.set(first + i, sum);
      }
    }
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V share = all(1) / trials_.count[l];
      V values = all(0);
      V covariances = all(0);
      for (const std::size_t i : plan_.loops[l].members) {
        covariance_.set(i, covariance_[i] * share);
        values = values + included[i] * trials_.value[i];
        covariances = covariances + included[i] * covariance_[i];
      }
      reference.set(l, values * share);
      variance.set(l, covariances * share);
    }
  }

  // For many independent Gaussian results, with S = Σ 1/u: the median's variance is (π/2)·n/S²,
  // and its covariance with a result u/S.
  void estimate_median(std::size_t loop) {
    V sum = all(0);
    for (const std::size_t i : plan_.loops[loop].members) {
      covariance_.set(i, hn::Sqrt(trials_.variance[i]));
      sum = sum + trials_.included[i] * covariance_[i] * trials_.precision[i];
    }
    const V share = all(1) / sum;
    for (const std::size_t i : plan_.loops[loop].members) {
      covariance_.set(i, covariance_[i] * share);
    }
    reference.set(loop, median(loop));
    variance.set(loop, all(std::numbers::pi / 2) * trials_.count[loop] * share * share);
  }

  V sample_variance(std::size_t loop) {
    constexpr double kMadToUncertainty = 1.858;
    if (plan_.method.reference == Reference::median) {
      const V spread = all(kMadToUncertainty) * median_distance_from(loop, reference[loop]);
      return spread * spread / scatter_dof(loop);
    }
    V squares = all(0);
    for (const std::size_t i : plan_.loops[loop].members) {
      const V d = trials_.value[i] - reference[loop];
      squares = squares + trials_.included[i] * d * d;
    }
    return squares / (scatter_dof(loop) * trials_.count[loop]);
  }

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
  bool least_squares_;
  LeastSquares fit_;
  Lanes covariance_;
  Lanes sorted_;
  Lanes tau2_;
  Lanes chi2_;
  bool fitted_as_stated_ = false;
  bool tested_ = false;
  bool estimated_ = false;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
