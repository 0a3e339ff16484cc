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
struct LinearForm {
  std::vector<std::pair<std::size_t, double>> terms;  ///< index and coefficient, by index
  double offset = 0;

  /// Adds factor·other.
  LinearForm& add(double factor, const LinearForm& other);
  [[nodiscard]] double coefficient_of(const LinearForm& element) const;
};

inline LinearForm operator+(LinearForm a, const LinearForm& b) {
  return a.add(1, b);
}
inline LinearForm operator-(LinearForm a, const LinearForm& b) {
  return a.add(-1, b);
}

/// The few quantities that all DoEs are made of: results, references and the link.
/// Their covariance gives that of millions of pairs without a node for each.
class Basis {
 public:
  explicit Basis(const Model& model) : model_(model) {}

  /// `linear` stands in for a quantity with no derivative where weights are wanted.
  LinearForm add(const Quantity& quantity, double value,
                 std::optional<Quantity> linear = std::nullopt);

  [[nodiscard]] Quantity quantity(const LinearForm& form) const;
  [[nodiscard]] double value(const LinearForm& form) const;
  [[nodiscard]] bool has_derivative(const LinearForm& form) const;
  /// Through the stand-ins. For a few forms.
  [[nodiscard]] Matrix covariance(const std::vector<LinearForm>& forms) const;
  /// The form as an exact number if its variance is only what rounding leaves of errors that
  /// cancel,
  /// and else as it is.
  [[nodiscard]] LinearForm settled(const LinearForm& form, double typical_variance) const;
  /// For very many forms, once the basis is complete. Empty without a derivative.
  std::optional<double> covariance(const LinearForm& a, const LinearForm& b);

 private:
  const Model& model_;
  std::vector<Quantity> quantities_;
  std::vector<Quantity> linear_;
  std::vector<double> values_;
  std::vector<bool> has_derivative_;
  Matrix covariance_;
};

}  // namespace gumshoe::models
