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

/// What a loop's reference can be made of in the graph that propagation samples.
struct ReferenceParts {
  const Comparison& comparison;
  const std::string& tag;  ///< opens the name of any new input
  const std::string& loop;
  Model& model;
  Basis& basis;
  /// The loop's middle value. The next three have it subtracted, which keeps the digits that
  /// differ.
  double centre;
  LinearForm weighted_sum;          ///< of the results, with the weights of the evaluation
  std::vector<Quantity> included;   ///< the loop's included results, without τ
  std::vector<double> values;       ///< and their values
  std::optional<LinearForm> pilot;  ///< its result in this loop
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

/// The included results of one loop in one trial, in a unit and from an origin that are arbitrary.
struct LoopSample {
  std::vector<double> values;
  std::vector<double> variances;
  std::vector<double> dof;
};

struct LoopEstimate {
  double value;
  /// ∂value/∂xᵢ for each result of the sample, or what stands in for that. They sum to 1.
  std::vector<double> weights;
  double scatter_variance;  ///< of the value, from the scatter of the results, with ν = n − 1
  /// Of the value. Without it, the results' covariance and τ are propagated through the weights.
  std::optional<double> variance;
  double tau2 = 0;  ///< of several loops, the largest counts
};

/// The evaluation of one trial at a time, in plain C++. Many threads call it at once.
struct PlainFunction {
  Required<LoopEstimate (*)(const LoopSample& sample)> estimate;
  /// Arithmetic operations of one call, for each result. It limits slow simulations.
  Required<double> operations;
};

/// For a reference that is not estimated from all results: nothing is excluded or simulated.
struct NotEstimated {};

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

  [[nodiscard]] bool estimated() const {
    return !std::holds_alternative<NotEstimated>(*evaluation);
  }
};

/// Each is defined in a file of its own in this folder. One that is missing does not link.
template <Reference kReference>
requires(kReference <= kLastReference) EstimatorDefinition define_estimator();

const EstimatorDefinition& definition_of(Reference reference);
/// Every value of the enum.
std::vector<Reference> references();
/// Empty for a name that no estimator has.
std::optional<Reference> reference_named(std::string_view name);

}  // namespace gumshoe::models
