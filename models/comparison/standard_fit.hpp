#pragma once

#include <string>
#include <vector>

#include "models/comparison/fitted_period.hpp"

namespace gumshoe::models {

/// Whether the standard asks for the joint fit, in place of the plain line.
inline bool is_fitted(const TravellingStandard& standard) {
  return !standard.fitted_influences.empty() || standard.change_day ||
         standard.drift_shape != DriftShape::line;
}

/// Throws for settings of the fit that do not go together.
void check_fit_settings(const Comparison& comparison, const Refuser& refuse);

/// The joint fit to the pilot's readings in one loop. Every result is moved to the pilot's mean in
/// the main period, at the reference conditions, so it differs from the pilot's by x − F(t, T, …).
class StandardFit {
 public:
  StandardFit(const TravellingStandard& standard, const Entry& pilot, const Refuser& refuse);

  /// Fills in the fit, the readings and the instability.
  void describe(LoopResult& loop) const;
  /// Of an entry that is corrected for the stated influences. `instability` replaces s.
  void reduce(const Entry& entry, std::optional<double> instability, EntryResult& shown) const;

  /// That of the entry's date; the main one for the pilot.
  [[nodiscard]] const PeriodFit& period_of(const Entry& entry) const;
  [[nodiscard]] const PeriodFit& main_period() const { return periods_[main_]; }
  /// Sets a period apart in the names of inputs.
  [[nodiscard]] std::string label_of(const PeriodFit& period) const;

  /// How an entry's value depends on the parameters of one period.
  struct Dependence {
    const PeriodFit* period;
    std::vector<double> sensitivities;
  };
  /// Without the error of the pilot's mean reading in the main period, which is independent of
  /// these, and which the pilot's entry and those of the other period have besides.
  [[nodiscard]] std::vector<Dependence> dependences(const Entry& entry) const;
  /// ∂value/∂(a stated coefficient), as far as that changes the fit.
  [[nodiscard]] double tilt(const Entry& entry, const Influence& influence) const;

 private:
  [[nodiscard]] const PeriodFit& period_of(const Measurement& row) const;
  [[nodiscard]] bool is_later(const Measurement& row) const;

  const TravellingStandard& standard_;
  const Entry& pilot_;
  std::vector<PeriodFit> periods_;
  std::size_t main_ = 0;
  double anchor_ = 0;  // the pilot's value
};

}  // namespace gumshoe::models
