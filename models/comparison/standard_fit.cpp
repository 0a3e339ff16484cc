#include "models/comparison/standard_fit.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "models/comparison/standard.hpp"

namespace gumshoe::models {

void check_fit_settings(const Comparison& comparison, const Refuser& refuse) {
  const TravellingStandard& standard = comparison.standard;
  if (!is_fitted(standard)) return;
  if (comparison.pilot.empty()) refuse("the fit is to the pilot's readings, but no pilot is named");
  const bool settles = standard.drift_shape == DriftShape::exponential;
  if ((settles || standard.change_day) && !standard.drift)
    refuse("a change of drift and an exponential settling need drift = true");
  if (settles && standard.change_day)
    refuse("an exponential settling is the alternative to a change of drift: choose one");
  if (!std::isfinite(standard.change_day.value_or(0)))
    refuse("the day of the change of drift must be a finite number");
  for (const auto& [name, reference] : standard.fitted_influences) {
    if (!std::isfinite(reference))
      refuse(fmt::format("the reference value of '{}' must be a finite number", name));
    if (std::ranges::count(standard.influences, name, &Influence::name) > 0)
      refuse(fmt::format("the coefficient of '{}' is both stated and to be fitted", name));
  }
  for (const Measurement& row : comparison.measurements) {
    if (!row.corrected || row.lab != comparison.pilot || standard.fitted_influences.empty())
      continue;
    refuse("this reading of the pilot is corrected already, so no coefficient can be fitted to it",
           row.place);
  }
}

StandardFit::StandardFit(const TravellingStandard& standard, const Entry& pilot,
                         const Refuser& refuse)
    : standard_(standard), pilot_(pilot) {
  for (const bool later : {false, true}) {
    if (later && !standard.change_day) break;
    std::vector<const Measurement*> rows;
    std::vector<double> values;
    for (const Measurement* row : pilot.rows) {
      if (is_later(*row) != later) continue;
      rows.push_back(row);
      values.push_back(row->value - correction_of(*row, standard.influences));
    }
    const std::string side = !standard.change_day ? ""
                             : later              ? " from the change of drift on"
                                                  : " before the change of drift";
    periods_.emplace_back(standard, rows, values, in_loop(pilot.rows[0]->loop) + side, refuse);
  }
  main_ = periods_.back().rows().size() >= periods_[0].rows().size() ? periods_.size() - 1 : 0;
  const PeriodFit& main = main_period();
  const double first = main.curve(*main.rows()[0]);
  for (const Measurement* row : main.rows()) anchor_ += main.curve(*row) - first;
  anchor_ = first + anchor_ / static_cast<double>(main.rows().size());
}

bool StandardFit::is_later(const Measurement& row) const {
  return standard_.change_day && *row.day >= *standard_.change_day;
}

const PeriodFit& StandardFit::period_of(const Measurement& row) const {
  return periods_[is_later(row) ? 1 : 0];
}

const PeriodFit& StandardFit::period_of(const Entry& entry) const {
  return &entry == &pilot_ ? main_period() : period_of(*entry.rows[0]);
}

std::string StandardFit::label_of(const PeriodFit& period) const {
  const std::string& loop = pilot_.rows[0]->loop;
  if (periods_.size() == 1) return loop;
  return joined(loop, &period == periods_.data() ? "before the change" : "after the change");
}

void StandardFit::describe(LoopResult& loop) const {
  for (const PeriodFit& period : periods_) loop.fit.push_back(period.shown());
  loop.fit.back().from_day = standard_.change_day;
  loop.instability = main_period().shown().s;
  loop.instability_dof = main_period().shown().dof;
  for (const Measurement* row : pilot_.rows) {
    const PeriodFit& period = period_of(*row);
    const double correction = correction_of(*row, standard_.influences) + period.correction(*row);
    loop.pilot_readings.push_back(
        {row->day, row->value, row->value - correction, period.curve(*row)});
  }
}

void StandardFit::reduce(const Entry& entry, std::optional<double> instability,
                         EntryResult& shown) const {
  for (const Measurement* row : entry.rows) {
    if (!row->corrected)
      shown.correction += period_of(*row).correction(*row) / static_cast<double>(entry.rows.size());
  }
  const PeriodFit& period = period_of(entry);
  const double corrected = shown.reported - shown.correction;
  shown.u_instability = instability.value_or(period.shown().s);
  if (&entry == &pilot_)
    shown.u_instability /= std::sqrt(static_cast<double>(period.rows().size()));
  if (standard_.drift)
    shown.drift = (&entry == &pilot_ ? corrected : period.curve(*entry.rows[0])) - anchor_;
  shown.value = corrected - shown.drift;
}

std::vector<StandardFit::Dependence> StandardFit::dependences(const Entry& entry) const {
  const PeriodFit& main = main_period();
  const PeriodFit& own = period_of(entry);
  const bool apart = &own != &main;
  const std::vector<double> taken =
      &entry == &pilot_ || apart ? main.mean_gradient(true) : main.gradient(*entry.rows[0], true);
  std::vector<Dependence> found{{&main, main.mean_gradient(false)}};
  for (std::size_t j = 0; j < taken.size(); ++j) found[0].sensitivities[j] -= taken[j];
  if (!apart) return found;
  found.push_back({&own, own.gradient(*entry.rows[0], true)});
  for (double& sensitivity : found[1].sensitivities) sensitivity = -sensitivity;
  return found;
}

double StandardFit::tilt(const Entry& entry, const Influence& influence) const {
  const auto distances = [&](const std::vector<const Measurement*>& rows) {
    std::vector<double> found;
    found.reserve(rows.size());
    for (const Measurement* row : rows)
      found.push_back(condition_of(*row, influence.name).value() - influence.reference);
    return found;
  };
  // A larger coefficient lowers each reading by its distance, and the fit by the fit of those.
  const auto fitted = [&](const PeriodFit& period, const std::vector<double>& gradient) {
    const std::vector<double> change = period.linear().parameters(distances(period.rows()));
    return std::inner_product(gradient.begin(), gradient.end(), change.begin(), 0.0);
  };
  const double of_anchor = fitted(main_period(), main_period().mean_gradient(false));
  if (&entry != &pilot_)
    return fitted(period_of(entry), period_of(entry).gradient(*entry.rows[0], true)) - of_anchor;
  const std::vector<double> all = distances(pilot_.rows);
  return std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size()) - of_anchor;
}

}  // namespace gumshoe::models
