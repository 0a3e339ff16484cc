#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/comparison/rows.hpp"

namespace gumshoe::jobs {

/// The table `standard` of a comparison: drift, instability and influence quantities.
class StandardSettings {
 public:
  StandardSettings(const Setting& settings, Context& context);

  [[nodiscard]] bool drifts() const { return common_.drift; }
  /// The day zero of the drift line, in days from 1970-01-01, if one is stated.
  [[nodiscard]] std::optional<double> epoch() const { return epoch_; }
  /// The columns in which results state their conditions.
  [[nodiscard]] std::vector<Column> condition_columns() const;

  /// Reads what is in the unit of the results, once that is known.
  void read_in_unit(const Setting& settings, const std::string& unit, Context& context);
  void check_names(const std::vector<std::string>& points,
                   const std::vector<std::string>& loops) const;
  /// Adds what holds at the comparison's point.
  void describe(Comparison& comparison, const Context& context) const;

 private:
  TravellingStandard common_;
  std::optional<double> epoch_;
  Rows instabilities_;
  Rows influences_;
};

/// What a row of results states of each influence that acts in its loop.
std::vector<Condition> read_conditions(const Setting& row, const TravellingStandard& standard,
                                       const Context& context);

}  // namespace gumshoe::jobs
