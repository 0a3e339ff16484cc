#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "gumshoe/model.hpp"
#include "models/common.hpp"

namespace gumshoe::models {

/// A linear combination of the quantities of a Basis. What cancels is left out exactly: a median
/// drops out of the difference of two DoEs, which therefore has a GUM uncertainty.
struct Form {
  std::vector<std::pair<std::size_t, double>> terms;  ///< index and coefficient, by index
  double offset = 0;

  /// Adds factor·other.
  Form& add(double factor, const Form& other);
  [[nodiscard]] double coefficient_of(const Form& element) const;
};

inline Form operator+(Form a, const Form& b) {
  return a.add(1, b);
}
inline Form operator-(Form a, const Form& b) {
  return a.add(-1, b);
}

/// The few quantities that all DoEs are made of: results, references and the link.
/// Their covariance gives that of millions of pairs without a node for each.
class Basis {
 public:
  explicit Basis(const Model& model) : model_(model) {}

  /// `linear` stands in for a quantity with no derivative where weights are wanted.
  Form add(const Quantity& quantity, double value, std::optional<Quantity> linear = std::nullopt);

  [[nodiscard]] Quantity quantity(const Form& form) const;
  [[nodiscard]] double value(const Form& form) const;
  [[nodiscard]] bool has_derivative(const Form& form) const;
  /// Through the stand-ins. For a few forms.
  [[nodiscard]] Matrix covariance(const std::vector<Form>& forms) const;
  /// The form as an exact number if its variance is only what rounding leaves of errors that
  /// cancel,
  /// and else as it is.
  [[nodiscard]] Form settled(const Form& form, double typical_variance) const;
  /// For very many forms, once the basis is complete. Empty without a derivative.
  std::optional<double> covariance(const Form& a, const Form& b);

 private:
  const Model& model_;
  std::vector<Quantity> quantities_;
  std::vector<Quantity> linear_;
  std::vector<double> values_;
  std::vector<bool> has_derivative_;
  Matrix covariance_;
};

}  // namespace gumshoe::models
