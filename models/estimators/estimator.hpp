#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "models/definition.hpp"
#include "models/quantities/forms.hpp"

namespace gumshoe::models {

/// The included results of one loop, in a unit and from an origin that are arbitrary.
struct LoopSample {
  std::vector<double> values;
  std::vector<double> variances;
  std::vector<double> dof;
  std::vector<double> pool_weights;
  const ReferenceSettings& settings = kDefaultSettings;  ///< in that unit
  /// In a trial, the probability of the interval whose coverage is counted.
  std::optional<double> coverage;

  static inline const ReferenceSettings kDefaultSettings;
};

/// What a loop's reference can be made of in the graph that propagation samples.
struct ReferenceParts {
  const Comparison& comparison;
  const std::string& tag;  ///< opens the name of any new input
  const std::string& loop;
  LoopResult& result;  ///< takes the estimator's parameters
  Model& model;
  Basis& basis;
  /// The loop's middle value. The sum and the results below have it subtracted, which keeps the
  /// digits that differ.
  double centre;
  LinearForm weighted_sum;          ///< of the results, with the weights of the evaluation
  std::vector<Quantity> included;   ///< the loop's included results, without τ
  std::optional<LinearForm> pilot;  ///< its result in this loop
  LoopSample sample{.settings = comparison.reference_settings};  ///< the included ones' figures
  std::vector<std::string> labs;                                 ///< and whose they are

  /// For a new input of this loop.
  [[nodiscard]] std::string name(const std::string& input) const {
    return joined(tag, joined(input, loop));
  }
};

/// The graph of every estimator that is a weighted sum once its weights are frozen.
LinearForm weighted_sum_graph(const ReferenceParts& parts);

/// The evaluation of several trials at once, by a class derived from Estimator
/// (procedure/estimator-inl.hpp).
struct VectorKernel {
  Required<KernelPointer (*)(const VectorObject& trials)> make;
  /// About how often one estimate solves least squares for a new τ. It limits slow simulations.
  Required<double> fits_for_tau;
};

struct LoopEstimate {
  double value;
  /// ∂value/∂xᵢ for each result of the sample, or what stands in for that. They sum to 1.
  std::vector<double> weights;
  double scatter_variance;  ///< of the value, from the scatter of the results, with ν = n − 1
  /// Of the value. Without it, the results' covariance and τ are propagated through the weights.
  /// A posterior gives, in a trial, that of the Gaussian whose interval is as wide as its own.
  std::optional<double> variance;
  double tau2 = 0;  ///< of several loops, the largest counts
};

/// The evaluation of one trial at a time, in plain C++. Many threads call it at once.
struct PlainFunction {
  Required<LoopEstimate (*)(const LoopSample& sample)> estimate;
  /// Arithmetic operations of one call, for each result. It limits slow simulations.
  Required<double> operations;
  double operations_with_dof = 0;  ///< if finite degrees of freedom make it more
};

/// For a reference that is not estimated from all results: nothing is excluded or simulated.
struct NotEstimated {};

/// What a table must be for an estimator to serve it. Any other is refused.
struct Needs {
  std::size_t results = 2;  ///< included, at least
  bool independent_results = false;
  /// Its uncertainty is not propagated from the results, and has no covariance with them. That
  /// rules out several loops, a link, another source of u, and a rule that goes by Eₙ.
  bool own_uncertainty = false;
};

/// All that the program knows of one value of Reference.
struct EstimatorDefinition {
  Required<std::string_view> name;         ///< in scenarios, flags and results
  Required<std::string_view> label;        ///< in a menu
  Required<std::string_view> description;  ///< completes "The reference value is …"
  /// The value, its weights and its uncertainties, for the real data and for every trial.
  Required<std::variant<VectorKernel, PlainFunction, NotEstimated>> evaluation;
  /// The reference as a quantity, from which every reported uncertainty is propagated.
  Required<LinearForm (*)(const ReferenceParts& parts)> graph;
  /// False: that quantity has no derivative, so it has no weights and u comes from Monte Carlo.
  Required<bool> has_derivative;
  /// τ² then joins the variance of every result.
  Required<bool> estimates_tau;
  /// Its uncertainty grows with the scatter of the results, even without a τ.
  bool allows_for_scatter = false;
  Needs needs;
  /// Puts the figures of a posterior in place of the graph's, which is then not sampled.
  void (*posterior)(const Comparison& comparison, double coverage,
                    ComparisonResult& result) = nullptr;

  [[nodiscard]] bool estimated() const {
    return !std::holds_alternative<NotEstimated>(*evaluation);
  }
};

/// Each is defined in a file of its own in this folder. One that is missing does not link.
template <Reference kReference>
requires(kReference <= kLastReference) EstimatorDefinition define_estimator();

inline double pool_weight_of(const std::string& lab, const ReferenceSettings& settings) {
  const auto stated = settings.pool_weights.find(lab);
  return stated == settings.pool_weights.end() ? 1 : stated->second;
}

const EstimatorDefinition& definition_of(Reference reference);
/// Every value of the enum.
std::vector<Reference> references();
/// Empty for a name that no estimator has.
std::optional<Reference> reference_named(std::string_view name);

}  // namespace gumshoe::models
