#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "jobs/kinds/address.hpp"
#include "jobs/kinds/scenario.hpp"

namespace gumshoe::jobs {

/// The variants of a study: every combination of the values of its axes, the last axis fastest.
class Sweep {
 public:
  /// Throws InputError. The scenario must outlive the sweep.
  explicit Sweep(const Scenario& scenario);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// The first path of each axis.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::vector<Setting> values(std::size_t variant) const;
  /// The scenario's document with those values in place.
  [[nodiscard]] Setting document(std::size_t variant) const;
  /// "inputs.x.u = 0.1, run.coverage = 0.99"
  [[nodiscard]] std::string describe(std::size_t variant) const;

  /// One or more paths that take the same values: a list, or a range that is not stored.
  struct Axis {
    const Setting* setting;
    std::vector<std::string> paths;
    std::size_t count = 0;
    double from = 0;
    double to = 0;
    bool logarithmic = false;
  };

 private:
  void add_axes(const Setting& table, const std::string& prefix, const Setting& run_flags);

  Setting base_;
  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

/// A setting as one cell of text, lists and tables included.
std::string setting_text(const Setting& setting);

}  // namespace gumshoe::jobs
