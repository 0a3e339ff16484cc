#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/address.hpp"
#include "jobs/kinds/scenario.hpp"

namespace gumshoe::jobs {

/// The figures that a study lists. Those of Monte Carlo are followed by their standard errors.
class StudyColumns {
 public:
  /// Tries the columns on a short run of `first_variant`. Throws InputError.
  StudyColumns(const Scenario& scenario, const Setting& first_variant);

  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] const Focus& focus() const { return focus_; }
  /// One list of cells for each point, or just one. A figure that is missing is null.
  [[nodiscard]] Json rows(const Json& result) const;

  struct Column {
    std::string name;
    Address address;
    double times = 1;
    bool has_se = false;
  };

 private:
  [[nodiscard]] std::vector<std::string> points_of(const Json& result) const;
  [[nodiscard]] Located cell(const Json& result, const Column& column,
                             const std::string& point) const;

  std::vector<Column> columns_;
  Focus focus_;
  bool by_point_ = false;
};

}  // namespace gumshoe::jobs
