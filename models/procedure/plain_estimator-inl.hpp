// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_PLAIN_ESTIMATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_PLAIN_ESTIMATOR_INL
#undef GUMSHOE_PROCEDURE_PLAIN_ESTIMATOR_INL
#else
#define GUMSHOE_PROCEDURE_PLAIN_ESTIMATOR_INL
#endif

#include <utility>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Runs an estimator that has no vector kernel, one lane after another.
class PlainEstimator final : public Estimator {
 public:
  PlainEstimator(const VectorObject& trials, const PlainFunction& function)
      : Estimator(trials),
        function_(function),
        weights_(plan_.size()),
        sample_{.settings = plan_.method.settings, .coverage = plan_.coverage} {
    for (const Observation& result : plan_.results)
      pool_weights_.push_back(pool_weight_of(result.name, plan_.method.settings));
  }

  void estimate_scatter() override {}  // the function gave it with the value

  void weigh(std::size_t loop, Lanes& weights) const override {
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      weights.set(i, plan_.results[i].loop == loop ? weights_[i] : all(0));
    }
  }

 private:
  static constexpr double kToPropagate = -1;

  void estimate_references() override {
    tau2_.set(0, all(0));
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) estimate_lane(l, lane);
    }
    propagate();
  }

  // Whether that changes the list.
  static bool put(std::vector<double>& list, std::size_t index, double value) {
    if (index < list.size()) return std::exchange(list[index], value) != value;
    list.push_back(value);
    return true;
  }

  void estimate_lane(std::size_t loop, std::size_t lane) {
    const std::vector<std::size_t>& members = plan_.loops[loop].members;
    const auto included = [&](std::size_t i) { return trials_.included.at(i, lane) > 0; };
    bool changed = false;
    std::size_t count = 0;
    for (const std::size_t i : members) {
      if (!included(i)) continue;
      changed = put(sample_.values, count, trials_.value.at(i, lane)) || changed;
      changed = put(sample_.variances, count, trials_.variance.at(i, lane)) || changed;
      changed = put(sample_.dof, count, plan_.results[i].dof) || changed;
      changed = put(sample_.pool_weights, count++, pool_weights_[i]) || changed;
    }
    // The real data are the same in every lane.
    if (changed || count != sample_.values.size()) {
      for (auto* list : {&sample_.values, &sample_.variances, &sample_.dof, &sample_.pool_weights})
        list->resize(count);
      found_ = (*function_.estimate)(sample_);
    }
    std::size_t k = 0;
    for (const std::size_t i : members)
      weights_.at(i, lane) = included(i) ? found_.weights.at(k++) : 0;
    reference.at(loop, lane) = found_.value;
    variance.at(loop, lane) = found_.variance.value_or(kToPropagate);
    scatter_variance.at(loop, lane) = found_.scatter_variance;
    tau2_.at(0, lane) = std::max(tau2_.at(0, lane), found_.tau2);
  }

  void propagate() {
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      covariance_.set(i, weights_[i] * (trials_.variance[i] + tau2()));
    }
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < size; ++j) {
          if (i == j || plan_.results[first + j].loop != plan_.results[first + i].loop) continue;
          covariance_.add(first + i,
                          trials_.covariance[offset + i * size + j] * weights_[first + j]);
        }
      }
    }
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      V sum = all(0);
      for (const std::size_t i : plan_.loops[l].members) sum = sum + weights_[i] * covariance_[i];
      variance.set(l, hn::IfThenElse(variance[l] == all(kToPropagate), sum, variance[l]));
    }
  }

  const PlainFunction& function_;
  Lanes weights_;
  std::vector<double> pool_weights_;
  LoopSample sample_;
  LoopEstimate found_{};  // of sample_
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
