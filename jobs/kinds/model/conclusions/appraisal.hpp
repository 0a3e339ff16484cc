#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/result/rounding.hpp"
#include "jobs/result/validation_gap.hpp"

namespace gumshoe::jobs {

/// Degrees of freedom that widen the GUM interval and are not in the trials.
struct UnsampledDof {
  std::vector<std::string> inputs;
  bool all_normal = true;
  double k_sampled = 0;  ///< the GUM's k without them
};

/// How one output stands, which both its findings and its line for the certificate follow.
struct Appraisal {
  enum class Basis { gum, monte_carlo, none };

  std::string name;
  const Json* output = nullptr;
  std::string unit;
  std::string verdict;
  std::optional<ValidationGap> gap;
  std::optional<UnsampledDof> unsampled_dof;
  double lost_share = 0;  ///< of the trials, which gave no value
  /// The Monte Carlo u that a linear model would have: Student inputs make it more than the GUM's.
  Figure expected_u;

  bool input_in_doubt = false;   ///< a finding says that the model may not be what its author meant
  bool trials_in_doubt = false;  ///< a finding says that the trials do not stand for it
  Basis basis = Basis::none;     ///< of the figures to report

  [[nodiscard]] Figure at(std::string_view path) const { return number_at(*output, path); }
  [[nodiscard]] bool exact() const { return at("exact.median").has_value(); }
  /// A figure such as "interval.0": the exact one where there is one, and else that of the trials.
  [[nodiscard]] Figure propagated(const std::string& path) const {
    return at((exact() ? "exact." : "mc.") + path);
  }
  [[nodiscard]] double half_width() const {
    return (propagated("interval.1").value_or(0) - propagated("interval.0").value_or(0)) / 2;
  }
};

std::vector<Appraisal> appraise_outputs(const Json& result, const Findings& of_inputs);

}  // namespace gumshoe::jobs
