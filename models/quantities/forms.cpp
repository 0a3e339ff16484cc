#include "models/quantities/forms.hpp"

#include <algorithm>
#include <cmath>

#include "engine/gum/linear.hpp"

namespace gumshoe::models {
namespace {

Quantity combination(const LinearForm& form, const std::vector<Quantity>& quantities) {
  std::vector<std::pair<double, Quantity>> terms;
  terms.reserve(form.terms.size());
  for (const auto& [index, factor] : form.terms) terms.emplace_back(factor, quantities[index]);
  return weighted_sum(terms, form.offset);
}

}  // namespace

LinearForm& LinearForm::add(double factor, const LinearForm& other) {
  offset += factor * other.offset;
  for (const auto& [index, coefficient] : other.terms) {
    auto at = std::lower_bound(terms.begin(), terms.end(), index,
                               [](const auto& term, std::size_t i) { return term.first < i; });
    if (at == terms.end() || at->first != index) at = terms.emplace(at, index, 0);
    at->second += factor * coefficient;
    // Weights that sum to 1 do so only to within rounding.
    if (std::abs(at->second) <= 1e-13 * std::abs(factor * coefficient)) terms.erase(at);
  }
  return *this;
}

double LinearForm::coefficient_of(const LinearForm& element) const {
  for (const auto& [index, coefficient] : terms) {
    if (index == element.terms.front().first) return coefficient;
  }
  return 0;
}

LinearForm Basis::add(const Quantity& quantity, double value, std::optional<Quantity> linear) {
  quantities_.push_back(quantity);
  values_.push_back(value);
  has_derivative_.push_back(!linear);
  linear_.push_back(std::move(linear).value_or(quantity));
  return {{{quantities_.size() - 1, 1.0}}};
}

Quantity Basis::quantity(const LinearForm& form) const {
  return combination(form, quantities_);
}

double Basis::value(const LinearForm& form) const {
  double sum = 0;
  for (const auto& [index, factor] : form.terms) sum += factor * values_[index];
  return sum + form.offset;
}

bool Basis::has_derivative(const LinearForm& form) const {
  return std::all_of(form.terms.begin(), form.terms.end(),
                     [&](const auto& term) { return has_derivative_[term.first]; });
}

Matrix Basis::covariance(const std::vector<LinearForm>& forms) const {
  std::vector<Quantity> quantities;
  quantities.reserve(forms.size());
  for (const LinearForm& form : forms) quantities.push_back(combination(form, linear_));
  return engine::gum_covariance(model_, quantities);
}

LinearForm Basis::settled(const LinearForm& form, double typical_variance) const {
  const double negligible = 1e-13 * typical_variance;
  if (!has_derivative(form) || covariance({form})[0][0] > negligible) return form;
  return {.offset = square(value(form)) > negligible ? value(form) : 0};
}

std::optional<double> Basis::covariance(const LinearForm& a, const LinearForm& b) {
  if (!has_derivative(a) || !has_derivative(b)) return std::nullopt;
  if (covariance_.size() != linear_.size()) covariance_ = engine::gum_covariance(model_, linear_);
  double sum = 0;
  for (const auto& [i, first] : a.terms) {
    for (const auto& [j, second] : b.terms) sum += first * second * covariance_[i][j];
  }
  return sum;
}

}  // namespace gumshoe::models
