#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "models/definition.hpp"

namespace gumshoe::models {

struct Plan;

/// What a rule adds to the work of one trial. It limits slow simulations.
struct RuleWork {
  double estimates = 2;   ///< of the reference
  double operations = 0;  ///< of its own, if they are many
  std::string_view what;  ///< takes those operations: "the exact search for …"
};

/// All that the program knows of one value of ExclusionRule.
struct RuleDefinition {
  Required<std::string_view> name;   ///< in scenarios, flags and results
  Required<std::string_view> label;  ///< in a menu
  /// What it does, as a clause. {mad_factor} and {significance} stand for those settings.
  Required<std::string_view> description;
  Required<Exclusion::Reason> reason;
  /// Why one result was dropped. {statistic} stands for Exclusion::statistic.
  Required<std::string_view> reason_text;
  /// Makes its class derived from Excluder (procedure/excluder-inl.hpp). Null excludes nothing.
  Required<KernelPointer (*)(VectorObject& trials, VectorObject& estimator)> kernel;
  Required<RuleWork (*)(const Plan& plan)> work;
  /// It measures results against the reference value, so what it drops depends on the estimator.
  Required<bool> uses_reference;
  /// It needs Plan::critical_chi2 for fewer results than all.
  Required<bool> tests_subsets;
  /// Warnings about what it made of the real data, if it has any.
  std::vector<std::string> (*warnings)(const ComparisonResult& result) = nullptr;

  [[nodiscard]] bool excludes() const { return *kernel != nullptr; }
};

/// The work of a rule that looks at the results once.
inline RuleWork single_pass(const Plan& /*plan*/) {
  return {};
}

/// Each is defined in a file of its own in this folder. One that is missing does not link.
template <ExclusionRule kRule>
requires(kRule <= kLastExclusionRule) RuleDefinition define_rule();

const RuleDefinition& definition_of(ExclusionRule rule);
/// Every value of the enum.
std::vector<ExclusionRule> exclusion_rules();
/// Empty for a name that no rule has.
std::optional<ExclusionRule> rule_named(std::string_view name);

}  // namespace gumshoe::models
