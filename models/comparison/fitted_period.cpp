#include "models/comparison/fitted_period.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "models/comparison/standard.hpp"

namespace gumshoe::models {

PeriodFit::PeriodFit(const TravellingStandard& standard, std::vector<const Measurement*> rows,
                     const std::vector<double>& values, const std::string& where,
                     const Refuser& refuse)
    : standard_(standard),
      rows_(std::move(rows)),
      centre_(values.empty() ? 0 : values[0]),
      settles_(standard.drift_shape == DriftShape::exponential) {
  const std::size_t unknowns =
      1 + (standard.drift ? 1 : 0) + (settles_ ? 1 : 0) + standard.fitted_influences.size();
  const std::string place = rows_.empty() ? "" : rows_[0]->place;
  if (rows_.size() <= unknowns) {
    refuse(
        fmt::format("the fit has {} parameters, so it needs at least {} readings of the pilot{}, "
                    "but there are {}",
                    unknowns, unknowns + 1, where, rows_.size()),
        place);
  }
  for (const double value : values) values_.push_back(value - centre_);
  if (settles_ && !find_settling_time()) {
    refuse(fmt::format("the pilot's readings{} fix no settling time: they follow a line, or settle "
                       "at once, or do not vary enough. Fit a line instead",
                       where),
           place);
  }
  if (fit_linear_part()) {
    Matrix jacobian;
    for (const Measurement* row : rows_) jacobian.push_back(gradient(*row, true));
    linear_ = LinearFit::of(std::move(jacobian));
  }
  if (!linear_) {
    refuse(
        fmt::format("the pilot's readings{} cannot tell the fitted effects apart: a condition or "
                    "the date stays the same, or moves in step with another. State that "
                    "coefficient instead of fitting it",
                    where),
        place);
  }
  describe();
}

std::vector<double> PeriodFit::regressors(const Measurement& row) const {
  std::vector<double> found{1};
  if (standard_.drift)
    found.push_back(settles_ ? std::exp((first_day_ - *row.day) / settling_time_) : *row.day);
  for (const auto& [name, reference] : standard_.fitted_influences)
    found.push_back(condition_of(row, name).value() - reference);
  return found;
}

double PeriodFit::curve(const Measurement& row) const {
  return centre_ + (parameters_[0] + (standard_.drift ? parameters_[1] * regressors(row)[1] : 0));
}

double PeriodFit::correction(const Measurement& row) const {
  const std::vector<double> x = regressors(row);
  const auto first = standard_.drift ? 2 : 1;
  return std::inner_product(x.begin() + first, x.end(), parameters_.begin() + first, 0.0);
}

double PeriodFit::residual(std::size_t i) const {
  const std::vector<double> x = regressors(*rows_[i]);
  return values_[i] - std::inner_product(x.begin(), x.end(), parameters_.begin(), 0.0);
}

double PeriodFit::by_settling_time(const Measurement& row) const {
  return parameters_[1] * regressors(row)[1] * (*row.day - first_day_) / square(settling_time_);
}

std::vector<double> PeriodFit::gradient(const Measurement& row, bool with_influences) const {
  std::vector<double> found = regressors(row);
  if (!with_influences) std::fill(found.begin() + (standard_.drift ? 2 : 1), found.end(), 0.0);
  if (settles_) found.insert(found.begin() + 2, by_settling_time(row));
  return found;
}

std::vector<double> PeriodFit::mean_gradient(bool with_influences) const {
  std::vector<double> mean(shown_.parameters.size());
  for (const Measurement* row : rows_) {
    const std::vector<double> own = gradient(*row, with_influences);
    for (std::size_t j = 0; j < mean.size(); ++j) mean[j] += own[j];
  }
  for (double& sum : mean) sum /= static_cast<double>(rows_.size());
  return mean;
}

const FittedParameter& PeriodFit::coefficient(std::size_t influence) const {
  return shown_
      .parameters[shown_.parameters.size() - standard_.fitted_influences.size() + influence];
}

bool PeriodFit::fit_linear_part() {
  Matrix design;
  for (const Measurement* row : rows_) design.push_back(regressors(*row));
  const std::optional<LinearFit> fit = LinearFit::of(std::move(design));
  if (fit) parameters_ = fit->parameters(values_);
  return fit.has_value();
}

// The other parameters are linear, so the sum of squares is a function of this one alone. A grid
// finds its lowest valley, and the root of its derivative the bottom.
bool PeriodFit::find_settling_time() {
  constexpr double kStep = 1.1;
  constexpr int kSteps = 80;  // from a hundredth of the readings' span to twenty times it
  const auto [first, last] =
      std::ranges::minmax(rows_, {}, [](const auto* row) { return *row->day; });
  first_day_ = *first->day;
  const double shortest = (*last->day - first_day_) / 100;
  if (shortest == 0) return false;
  const auto sum_at = [&](double time, const auto& factor) {
    settling_time_ = time;
    double sum = fit_linear_part() ? 0 : HUGE_VAL;
    for (std::size_t i = 0; i < rows_.size() && sum < HUGE_VAL; ++i) sum += residual(i) * factor(i);
    return sum;
  };
  std::vector<double> squares;
  for (int step = 0; step <= kSteps; ++step)
    squares.push_back(
        sum_at(shortest * std::pow(kStep, step), [&](std::size_t i) { return residual(i); }));
  const auto best = std::ranges::min_element(squares) - squares.begin();
  if (best == 0 || best == kSteps) return false;
  const auto fall = [&](double time) {
    return sum_at(time, [&](std::size_t i) { return by_settling_time(*rows_[i]); });
  };
  const double low = shortest * std::pow(kStep, best - 1);
  const double high = low * kStep * kStep;
  if (!(fall(low) > 0 && fall(high) < 0)) return false;
  settling_time_ = engine::bracketed_root(fall, low, high);
  return true;
}

void PeriodFit::describe() {
  std::vector<FittedParameter>& shown = shown_.parameters;
  shown.push_back({settles_ ? "limit" : "intercept", centre_ + parameters_[0]});
  std::size_t next = 1;
  if (standard_.drift) shown.push_back({settles_ ? "amplitude" : "slope", parameters_[next++]});
  if (settles_) shown.push_back({"settling time", settling_time_});
  for (const FittedInfluence& influence : standard_.fitted_influences)
    shown.push_back({influence.name, parameters_[next++]});

  shown_.readings = rows_.size();
  shown_.dof = static_cast<double>(rows_.size() - shown.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) shown_.s = std::hypot(shown_.s, residual(i));
  shown_.s /= std::sqrt(shown_.dof);
  for (std::size_t j = 0; j < shown.size(); ++j) {
    std::vector<double> alone(shown.size());
    alone[j] = shown_.s;
    for (const double part : linear_->error_parts(alone)) shown[j].u = std::hypot(shown[j].u, part);
  }
}

}  // namespace gumshoe::models
