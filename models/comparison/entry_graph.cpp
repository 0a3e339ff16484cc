#include "models/comparison/entry_graph.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "models/comparison/standard.hpp"
#include "models/comparison/standard_fit.hpp"

namespace gumshoe::models {
namespace {

// One component over all of an entry's readings.
struct RepeatedComponent {
  std::string name;
  Distribution shape;
  double sum = 0;
  double squares = 0;
};

std::vector<RepeatedComponent> components_of(const Entry& entry) {
  std::vector<RepeatedComponent> components;
  for (const Measurement* row : entry.rows) {
    const std::vector<Component> budget =
        row->budget.empty()
            ? std::vector<Component>{{"", Distribution::student(0, row->u, row->dof)}}
            : row->budget;
    for (const Component& line : budget) {
      const double u = line.distribution.u();
      if (u == 0) continue;
      auto at =
          std::find_if(components.begin(), components.end(),
                       [&](const RepeatedComponent& known) { return known.name == line.name; });
      if (at == components.end()) at = components.insert(at, {line.name, line.distribution});
      // The reading with the fewest degrees of freedom gives the shape, and of those the widest.
      if (std::pair(line.distribution.dof(), -u) < std::pair(at->shape.dof(), -at->shape.u())) {
        at->shape = line.distribution;
      }
      at->sum += u;
      at->squares += u * u;
    }
  }
  return components;
}

struct MeanCondition {
  double distance;  // from the reference condition
  Distribution error;
};

// The error of a condition is taken as the same in all of the pilot's readings.
MeanCondition mean_condition(const Entry& entry, const std::string& influence, double reference) {
  const auto count = static_cast<double>(entry.rows.size());
  Distribution error = condition_of(*entry.rows[0], influence);
  double distance = 0;
  double u = 0;
  for (const Measurement* row : entry.rows) {
    const Distribution& condition = condition_of(*row, influence);
    distance += (condition.value() - reference) / count;
    u += condition.u() / count;
    if (condition.u() > error.u()) error = condition;
  }
  return {distance, error.error_scaled_by(u == 0 ? 0 : u / error.u())};
}

class EntryBuilder {
 public:
  EntryBuilder(const Comparison& comparison, const Participants& participants,
               const std::string& tag, Workspace& workspace, ComparisonResult& result)
      : comparison_(comparison),
        standard_(comparison.standard),
        participants_(participants),
        tag_(tag),
        workspace_(workspace),
        result_(result) {
    for (std::size_t l = 0; l < result.loops.size() && is_fitted(standard_); ++l) {
      fits_.emplace_back(standard_, participants.entries[*participants.pilot_entry[l]],
                         Refuser(comparison.name));
    }
  }

  EntryGraph build(std::size_t index, double centre) {
    const Entry& entry = participants_.entries[index];
    EntryResult& shown = result_.entries[index];
    graph_ = {};
    terms_.clear();
    offset_ = shown.value - centre;
    add_own_error(entry, shown);
    add_corrections(entry, shown);
    if (fits_.empty()) {
      add_instability(entry, shown);
      if (standard_.drift && standard_.slope_uncertainty) add_slope(entry, shown);
    } else {
      add_fitted_corrections(entry, shown);
      add_fit(entry, shown);
    }
    graph_.deviation = weighted_sum(terms_, offset_);
    return graph_;
  }

 private:
  Quantity input(const std::string& name, const Distribution& distribution, double pooled_dof,
                 const std::string& estimate) {
    Quantity made = workspace_.model.input(joined(tag_, name), distribution);
    workspace_.shared_estimates.join(joined(tag_, estimate), pooled_dof, made, distribution.dof());
    return made;
  }

  // For an input that several results have in common.
  template <class Make>
  Quantity once(const std::string& name, const Make& make) {
    const auto [known, is_new] = common_.try_emplace(name);
    if (is_new) known->second = make();
    return known->second;
  }

  void note_estimate(const std::string& estimate, double dof, double u) {
    if (std::isfinite(dof) && u != 0) graph_.estimated.push_back({estimate, dof, u * u});
  }

  void add_own_error(const Entry& entry, EntryResult& shown) {
    const double r = comparison_.lab_correlation.value_or(0);
    const auto count = static_cast<double>(entry.rows.size());
    double u_reading = 0;
    for (const auto& [name, shape, sum, squares] : components_of(entry)) {
      const double u = count == 1 ? sum : std::sqrt((1 - r) * squares + r * sum * sum) / count;
      const std::string suffix = name.empty() ? "" : ": " + name;
      const std::string estimate = fmt::format("{}{} (dof {})", shown.lab, suffix, shape.dof());
      const Quantity error = workspace_.model.input(joined(tag_, entry.name + suffix),
                                                    shape.error_scaled_by(u / shape.u()));
      graph_.own.push_back({name, u, shape.dof(), error, joined(tag_, estimate)});
      terms_.emplace_back(1, error);
      note_estimate(estimate, shape.dof(), u);
      u_reading = std::hypot(u_reading, sum / count);
    }
    shown.u_lab = standard_uncertainty(graph_.own);
    if (comparison_.loop_covariance == LoopCovariance::readings) {
      graph_.correlation_scale = u_reading / shown.u_lab;
    }
  }

  [[nodiscard]] double pooled_correction_dof(const Distribution& member) const {
    return std::isinf(member.dof()) ? standard_.correction_dof.value_or(kInfiniteDof)
                                    : kInfiniteDof;
  }

  [[nodiscard]] std::string coefficient_name(const Influence& influence, const Entry& entry) const {
    return standard_.shared_coefficients
               ? joined(influence.name + " coefficient", influence.loop)
               : fmt::format("{}: {} coefficient", entry.name, influence.name);
  }

  [[nodiscard]] double coefficient_dof(const Influence& influence) const {
    return standard_.shared_coefficients ? kInfiniteDof
                                         : pooled_correction_dof(influence.coefficient);
  }

  Quantity coefficient(const Influence& influence, const Entry& entry) {
    const std::string name = coefficient_name(influence, entry);
    return once(name, [&] {
      return input(name, influence.coefficient, coefficient_dof(influence),
                   entry.name + ": corrections");
    });
  }

  void add_corrections(const Entry& entry, EntryResult& shown) {
    const std::string pool = entry.name + ": corrections";
    for (const Influence& influence : standard_.influences) {
      if (!acts_in(influence, shown.loop)) continue;
      const auto [distance, error] = mean_condition(entry, influence.name, influence.reference);
      const std::string name = entry.name + ": " + influence.name;
      const double dof = pooled_correction_dof(error);
      terms_.emplace_back(
          -1, coefficient(influence, entry) * (distance + input(name, error, dof, pool)));
      offset_ += influence.coefficient.value() * distance;

      const double by_condition = influence.coefficient.value() * error.u();
      const double by_coefficient = influence.coefficient.u() * distance;
      const double c_dof = coefficient_dof(influence);
      shown.u_correction = std::hypot(shown.u_correction, by_condition, by_coefficient);
      note_estimate(std::isinf(dof) ? name : pool, std::min(dof, error.dof()), by_condition);
      note_estimate(std::isinf(c_dof) ? coefficient_name(influence, entry) : pool,
                    std::min(c_dof, influence.coefficient.dof()), by_coefficient);
    }
  }

  void add_from_readings(const std::string& name, const std::string& series, double u, double dof,
                         double sensitivity) {
    if (u == 0 || sensitivity == 0) return;
    if (standard_.instability == Instability::gaussian) dof = kInfiniteDof;
    const std::string estimate = joined("instability", series);
    const bool pooled = standard_.instability == Instability::pooled;
    terms_.emplace_back(sensitivity, once(name, [&] {
                          return input(name, Distribution::student(0, u, dof),
                                       pooled ? dof : kInfiniteDof, estimate);
                        }));
    note_estimate(estimate, dof, sensitivity * u);
  }

  void add_instability(const Entry& entry, const EntryResult& shown) {
    const LoopResult& loop = result_.loops[entry.loop];
    add_from_readings(entry.name + ": instability", loop.loop, shown.u_instability,
                      loop.instability_dof, 1);
  }

  void add_slope(const Entry& entry, const EntryResult& shown) {
    const LoopResult& loop = result_.loops[entry.loop];
    const double days = *shown.day - loop.drift->mean_day;
    add_from_readings(joined("drift slope", loop.loop), loop.loop, loop.drift->u_slope,
                      loop.drift->dof, -days);
    // Where the pilot's conditions changed with time, an error of a coefficient tilts its line.
    const Entry& pilot = participants_.entries[*participants_.pilot_entry[entry.loop]];
    for (const Influence& influence : standard_.influences) {
      if (!acts_in(influence, loop.loop)) continue;
      const double sensitivity = days * trend(pilot, influence);
      terms_.emplace_back(sensitivity, coefficient(influence, pilot));
      offset_ -= sensitivity * influence.coefficient.value();
    }
  }

  // The errors of the conditions. Those of the coefficients come with the fit.
  void add_fitted_corrections(const Entry& entry, EntryResult& shown) {
    const std::string pool = entry.name + ": corrections";
    for (std::size_t k = 0; k < standard_.fitted_influences.size(); ++k) {
      const auto& [influence, reference] = standard_.fitted_influences[k];
      const FittedParameter& fitted = fits_[entry.loop].period_of(entry).coefficient(k);
      const auto [distance, error] = mean_condition(entry, influence, reference);
      const std::string name = entry.name + ": " + influence;
      const double dof = pooled_correction_dof(error);
      terms_.emplace_back(-fitted.value, input(name, error, dof, pool));
      const double by_condition = fitted.value * error.u();
      shown.u_correction = std::hypot(shown.u_correction, by_condition,
                                      standard_.slope_uncertainty ? fitted.u * distance : 0);
      note_estimate(std::isinf(dof) ? name : pool, std::min(dof, error.dof()), by_condition);
    }
  }

  void add_fit(const Entry& entry, const EntryResult& shown) {
    const StandardFit& fit = fits_[entry.loop];
    const std::size_t pilot = *participants_.pilot_entry[entry.loop];
    const bool stated = std::isinf(result_.loops[entry.loop].instability_dof);
    const auto add_scatter = [&](const Entry& of, double u) {
      const PeriodFit& period = fit.period_of(of);
      add_from_readings(of.name + ": instability", fit.label_of(period), u,
                        stated ? kInfiniteDof : period.shown().dof, 1);
    };
    add_scatter(entry, shown.u_instability);
    if (!standard_.slope_uncertainty) return;
    if (&fit.period_of(entry) != &fit.main_period())
      add_scatter(participants_.entries[pilot], result_.entries[pilot].u_instability);
    for (const auto& [period, sensitivities] : fit.dependences(entry)) {
      const std::string label = fit.label_of(*period);
      const std::vector<double> parts = period->linear().error_parts(sensitivities);
      for (std::size_t k = 0; k < parts.size(); ++k) {
        add_from_readings(joined("fit", label) + ": " + period->shown().parameters[k].name, label,
                          period->shown().s, period->shown().dof, parts[k]);
      }
    }
    for (const Influence& influence : standard_.influences) {
      if (!acts_in(influence, shown.loop)) continue;
      const double sensitivity = fit.tilt(entry, influence);
      terms_.emplace_back(sensitivity, coefficient(influence, participants_.entries[pilot]));
      offset_ -= sensitivity * influence.coefficient.value();
    }
  }

  static double trend(const Entry& pilot, const Influence& influence) {
    std::vector<double> days;
    std::vector<double> conditions;
    for (const Measurement* row : pilot.rows) {
      days.push_back(*row->day);
      conditions.push_back(condition_of(*row, influence.name).value());
    }
    return fit_line(days, conditions)->slope;
  }

  const Comparison& comparison_;
  const TravellingStandard& standard_;
  const Participants& participants_;
  const std::string& tag_;
  Workspace& workspace_;
  ComparisonResult& result_;
  std::vector<StandardFit> fits_;  // of each loop, or none
  std::map<std::string, Quantity> common_;
  // Of the entry in hand.
  EntryGraph graph_;
  std::vector<std::pair<double, Quantity>> terms_;
  double offset_ = 0;
};

}  // namespace

EntryGraphs build_entries(const Comparison& comparison, const Participants& participants,
                          const std::string& tag, Workspace& workspace, ComparisonResult& result) {
  Matrix values(result.loops.size());
  for (std::size_t i = 0; i < participants.entries.size(); ++i) {
    values[participants.entries[i].loop].push_back(result.entries[i].value);
  }
  EntryGraphs graphs;
  for (const std::vector<double>& of_loop : values) graphs.centres.push_back(middle_value(of_loop));
  EntryBuilder builder(comparison, participants, tag, workspace, result);
  for (std::size_t i = 0; i < participants.entries.size(); ++i) {
    graphs.entries.push_back(builder.build(i, graphs.centres[participants.entries[i].loop]));
  }
  return graphs;
}

}  // namespace gumshoe::models
