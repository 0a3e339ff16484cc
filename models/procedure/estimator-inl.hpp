// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_ESTIMATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_ESTIMATOR_INL
#undef GUMSHOE_PROCEDURE_ESTIMATOR_INL
#else
#define GUMSHOE_PROCEDURE_ESTIMATOR_INL
#endif

#include "models/procedure/least_squares-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// The reference values of the included results, and their uncertainties. Each estimator with a
/// vector kernel derives from this.
class Estimator : public VectorObject {
 public:
  explicit Estimator(const VectorObject& trials)
      : trials_(static_cast<const Trials&>(trials)),
        plan_(trials_.plan),
        fit_(trials_),
        covariance_(plan_.size()),
        tau2_(1),
        chi2_(1),
        reference(plan_.loops.size()),
        variance(plan_.loops.size()),
        scatter_variance(plan_.loops.size()) {}

  /// To be called when the values or the included results have changed.
  void forget() { fitted_as_stated_ = tested_ = estimated_ = false; }

  /// With the stated variances. For a random-effects reference, weigh() is void afterwards.
  V chi2() {
    if (!tested_) {
      fit_as_stated();
      chi2_.set(0, fit_.residuals().chi2);
    }
    tested_ = true;
    return chi2_[0];
  }

  /// The fit behind χ².
  const LeastSquares& stated_fit() {
    fit_as_stated();
    return fit_;
  }

  void estimate() {
    if (!estimated_) estimate_references();
    estimated_ = true;
  }

  /// Sets scatter_variance, straight after estimate().
  virtual void estimate_scatter() = 0;
  /// The same, but with the method's floor under it.
  void estimate_scatter_in_use() {
    estimate_scatter();
    for (std::size_t l = 0; plan_.method.knapp_hartung && l < plan_.loops.size(); ++l)
      scatter_variance.set(l, hn::Max(scatter_variance[l], variance[l]));
  }
  /// Of every result in one loop's reference; without a derivative, the linear part of it.
  virtual void weigh(std::size_t loop, Lanes& weights) const = 0;

  [[nodiscard]] bool by_least_squares() const { return least_squares_; }
  [[nodiscard]] V tau2() const { return tau2_[0]; }
  [[nodiscard]] V scatter_dof(std::size_t loop) const {
    return least_squares_ ? trials_.dof() : trials_.count[loop] - all(1);
  }

  /// Of an included result with the reference of its loop.
  [[nodiscard]] V covariance(std::size_t loop, std::size_t i) const {
    return least_squares_ ? variance[loop] : covariance_[i];
  }

 protected:
  /// Sets reference and variance, and covariance_ unless it is least squares.
  virtual void estimate_references() = 0;

  void fit_as_stated() {
    if (!fitted_as_stated_) fit_.fit_as_stated();
    fitted_as_stated_ = true;
  }

  const Trials& trials_;
  const Plan& plan_;
  LeastSquares fit_;
  Lanes covariance_;
  Lanes tau2_;
  bool least_squares_ = false;
  bool fitted_as_stated_ = false;

 private:
  Lanes chi2_;
  bool tested_ = false;
  bool estimated_ = false;

 public:
  Lanes reference;
  Lanes variance;
  Lanes scatter_variance;
};

/// Generalised least squares with the stated variances.
class WeightedMean : public Estimator {
 public:
  explicit WeightedMean(const VectorObject& trials) : Estimator(trials) { least_squares_ = true; }

  void estimate_scatter() final {
    const V birge2 = (fitted_as_stated_ ? chi2() : fit_.residuals().chi2) / trials_.dof();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l)
      scatter_variance.set(l, variance[l] * birge2);
  }

  void weigh(std::size_t loop, Lanes& weights) const final {
    for (std::size_t i = 0; i < plan_.size(); ++i) weights.set(i, fit_.weight(loop, i));
  }

 protected:
  void estimate_references() override {
    fit_as_stated();
    read_fit();
  }

  void read_fit() {
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      reference.set(l, fit_.mean(l));
      variance.set(l, fit_.variance(l));
    }
  }
};

/// The same with τ² added to every variance.
class RandomEffectsMean : public WeightedMean {
 public:
  explicit RandomEffectsMean(const VectorObject& trials) : WeightedMean(trials) {}

 protected:
  static constexpr int kMostIterations = 200;
  static constexpr double kRootTolerance = 1e-13;

  /// Starts from the fit at τ = 0, and may leave the fit anywhere.
  virtual V estimate_tau2() = 0;

 private:
  void estimate_references() final {
    fit_as_stated();
    tau2_.set(0, estimate_tau2());
    fit_.fit(tau2());
    fitted_as_stated_ = false;
    read_fit();
  }
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
