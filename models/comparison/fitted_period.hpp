#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/comparison/participants.hpp"
#include "models/quantities/linear_fit.hpp"

namespace gumshoe::models {

/// The drift and the coefficients, fitted together to some of the pilot's readings.
class PeriodFit {
 public:
  /// `values` are the rows', corrected for the influences whose coefficients are stated. `where`
  /// ends a message: " before the change of drift".
  PeriodFit(const TravellingStandard& standard, std::vector<const Measurement*> rows,
            const std::vector<double>& values, const std::string& where, const Refuser& refuse);

  /// The standard on that row's date, at the reference conditions.
  [[nodiscard]] double curve(const Measurement& row) const;
  /// What the fitted influences add to that.
  [[nodiscard]] double correction(const Measurement& row) const;
  /// Of their sum, or of the curve alone, by each parameter.
  [[nodiscard]] std::vector<double> gradient(const Measurement& row, bool with_influences) const;
  [[nodiscard]] std::vector<double> mean_gradient(bool with_influences) const;
  [[nodiscard]] const FittedParameter& coefficient(std::size_t influence) const;

  [[nodiscard]] const std::vector<const Measurement*>& rows() const { return rows_; }
  [[nodiscard]] const LinearFit& linear() const { return *linear_; }
  [[nodiscard]] const FittedPeriod& shown() const { return shown_; }

 private:
  [[nodiscard]] std::vector<double> regressors(const Measurement& row) const;
  [[nodiscard]] double residual(std::size_t i) const;
  [[nodiscard]] double by_settling_time(const Measurement& row) const;
  bool fit_linear_part();
  bool find_settling_time();
  void describe();

  const TravellingStandard& standard_;
  std::vector<const Measurement*> rows_;
  double centre_;  // subtracted from the values, which keeps the digits that vary
  std::vector<double> values_;
  bool settles_;
  double first_day_ = 0;
  double settling_time_ = 1;
  std::vector<double> parameters_;  // without the settling time
  std::optional<LinearFit> linear_;
  FittedPeriod shown_;
};

}  // namespace gumshoe::models
