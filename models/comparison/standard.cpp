#include "models/comparison/standard.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/distributions/functions.hpp"
#include "models/comparison/standard_fit.hpp"

namespace gumshoe::models {
namespace {

// Differences from the first value keep the digits that vary.
double mean_of(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value - values[0];
  return values[0] + sum / static_cast<double>(values.size());
}

void correct(const Entry& entry, const std::vector<Influence>& influences, EntryResult& shown) {
  std::vector<double> values;
  std::vector<double> corrections;
  std::vector<double> days;
  for (const Measurement* row : entry.rows) {
    values.push_back(row->value);
    corrections.push_back(correction_of(*row, influences));
    if (row->day) days.push_back(*row->day);
  }
  shown.reported = mean_of(values);
  shown.correction = mean_of(corrections);
  shown.value = shown.reported - shown.correction;
  if (days.size() == values.size()) shown.day = mean_of(days);
}

void study_readings(const Entry& pilot, const TravellingStandard& standard, const Refuser& refuse,
                    LoopResult& loop) {
  std::vector<double> days;
  std::vector<double> values;
  for (const Measurement* row : pilot.rows) {
    values.push_back(row->value - correction_of(*row, standard.influences));
    if (row->day) days.push_back(*row->day);
    loop.pilot_readings.push_back({row->day, row->value, values.back()});
  }
  if (days.size() == values.size()) loop.drift = fit_line(days, values);
  if (loop.drift && loop.drift->u_slope > 0) {
    loop.drift->t = loop.drift->slope / loop.drift->u_slope;
    loop.drift->p = engine::student_two_sided_p(*loop.drift->t, loop.drift->dof);
  }
  if (standard.drift) {
    if (!loop.drift) {
      refuse(fmt::format("drift needs at least three readings of the pilot, not all of one date, "
                         "but it has {}{}",
                         values.size() < 3 ? std::to_string(values.size()) : "only one date",
                         in_loop(loop.loop)),
             pilot.place());
    }
    loop.drift->applied = true;
    loop.instability = loop.drift->s;
    loop.instability_dof = loop.drift->dof;
  } else if (values.size() > 1) {
    const Distribution mean = Distribution::type_a(values);
    loop.instability = mean.u() * std::sqrt(static_cast<double>(values.size()));
    loop.instability_dof = mean.dof();
  }
}

}  // namespace

const Distribution& condition_of(const Measurement& row, const std::string& influence) {
  return std::ranges::find(row.conditions, influence, &Condition::influence)->distribution;
}

double correction_of(const Measurement& row, const std::vector<Influence>& influences) {
  double sum = 0;
  for (const Influence& influence : influences) {
    if (row.corrected || !acts_in(influence, row.loop)) continue;
    sum += influence.coefficient.value() *
           (condition_of(row, influence.name).value() - influence.reference);
  }
  return sum;
}

std::optional<DriftLine> fit_line(std::span<const double> days, std::span<const double> values) {
  if (days.size() < 3) return std::nullopt;
  const auto count = static_cast<double>(days.size());
  DriftLine line{.dof = count - 2, .mean_day = mean_of(days)};
  const double mean = mean_of(values);
  double sxx = 0;
  double sxy = 0;
  for (std::size_t j = 0; j < days.size(); ++j) {
    sxx += square(days[j] - line.mean_day);
    sxy += (days[j] - line.mean_day) * (values[j] - mean);
  }
  if (sxx == 0) return std::nullopt;
  line.slope = sxy / sxx;
  line.intercept = mean - line.slope * line.mean_day;
  double squares = 0;
  for (std::size_t j = 0; j < days.size(); ++j) {
    squares += square(values[j] - mean - line.slope * (days[j] - line.mean_day));
  }
  line.s = std::sqrt(squares / line.dof);
  line.u_slope = line.s / std::sqrt(sxx);
  line.u_intercept = line.s * std::sqrt(1 / count + square(line.mean_day) / sxx);
  return line;
}

void reduce_to_common_conditions(const Comparison& comparison, const Participants& participants,
                                 const Refuser& refuse, ComparisonResult& result) {
  std::vector<StandardFit> fits;
  for (std::size_t l = 0; l < result.loops.size(); ++l) {
    LoopResult& loop = result.loops[l];
    const std::optional<std::size_t> pilot = participants.pilot_entry[l];
    if (is_fitted(comparison.standard)) {
      if (!pilot) refuse("the pilot has no readings" + in_loop(loop.loop) + " to fit");
      fits.emplace_back(comparison.standard, participants.entries[*pilot], refuse).describe(loop);
    } else if (pilot) {
      study_readings(participants.entries[*pilot], comparison.standard, refuse, loop);
    }
    if (const auto stated = statement_of(comparison, loop.loop).instability) {
      loop.instability = stated;
      loop.instability_dof = kInfiniteDof;
    }
    if (loop.drift && !loop.drift->applied && loop.drift->slope != 0 &&
        loop.drift->p.value_or(0) < comparison.significance) {
      result.warnings.push_back(
          fmt::format("the pilot's readings{} drift significantly (p = {:.2g}), but no drift is "
                      "corrected: it counts as instability",
                      in_loop(loop.loop), loop.drift->p.value_or(0)));
    }
  }
  for (std::size_t i = 0; i < participants.entries.size(); ++i) {
    EntryResult& shown = result.entries[i];
    const LoopResult& loop = result.loops[participants.entries[i].loop];
    correct(participants.entries[i], comparison.standard.influences, shown);
    if (!fits.empty()) {
      fits[participants.entries[i].loop].reduce(
          participants.entries[i], statement_of(comparison, loop.loop).instability, shown);
      continue;
    }
    shown.u_instability =
        loop.instability.value_or(0) / std::sqrt(static_cast<double>(shown.readings));
    if (!comparison.standard.drift) continue;
    shown.drift = loop.drift->slope * (*shown.day - loop.drift->mean_day);
    shown.value -= shown.drift;
  }
}

}  // namespace gumshoe::models
