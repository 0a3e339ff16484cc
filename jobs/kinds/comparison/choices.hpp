#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/read/document/document.hpp"
#include "models/estimators/estimator.hpp"
#include "models/exclusion/rule.hpp"

namespace gumshoe::jobs {

/// A value of a setting, and what scenarios and results call it.
template <class Value>
struct Choice {
  Value value;
  std::string_view name;
};

template <class Value>
std::vector<Choice<Value>> defined_choices(const std::vector<Value>& values) {
  std::vector<Choice<Value>> choices;
  choices.reserve(values.size());
  for (const Value value : values) choices.push_back({value, *models::definition_of(value).name});
  return choices;
}

inline std::vector<Choice<Reference>> choices_of(Reference /*unused*/) {
  return defined_choices(models::references());
}
inline std::vector<Choice<ExclusionRule>> choices_of(ExclusionRule /*unused*/) {
  return defined_choices(models::exclusion_rules());
}
inline std::vector<Choice<Exclusion::Reason>> choices_of(Exclusion::Reason /*unused*/) {
  std::vector<Choice<Exclusion::Reason>> choices;
  for (const ExclusionRule rule : models::exclusion_rules()) {
    const models::RuleDefinition& definition = models::definition_of(rule);
    choices.push_back({*definition.reason, definition.excludes() ? *definition.name : "include"});
  }
  return choices;
}
inline std::vector<Choice<MeanPrior>> choices_of(MeanPrior /*unused*/) {
  return {{MeanPrior::flat, "flat"}, {MeanPrior::decision_tree, "decision-tree"}};
}
inline std::vector<Choice<LoopCovariance>> choices_of(LoopCovariance /*unused*/) {
  return {{LoopCovariance::means, "means"}, {LoopCovariance::readings, "readings"}};
}
inline std::vector<Choice<Instability>> choices_of(Instability /*unused*/) {
  return {{Instability::gaussian, "gaussian"},
          {Instability::student, "student"},
          {Instability::pooled, "pooled"}};
}
inline std::vector<Choice<Bilateral>> choices_of(Bilateral /*unused*/) {
  return {{Bilateral::automatic, "automatic"},
          {Bilateral::validated, "validated"},
          {Bilateral::analytic, "analytic"},
          {Bilateral::none, "none"}};
}
inline std::vector<Choice<LinkMethod>> choices_of(LinkMethod /*unused*/) {
  return {{LinkMethod::full_covariance, "full-covariance"},
          {LinkMethod::weighted_differences, "weighted-differences"},
          {LinkMethod::through_pilot, "through-pilot"},
          {LinkMethod::difference_of_means, "difference-of-means"},
          {LinkMethod::given, "given"}};
}
inline std::vector<Choice<LinkForm>> choices_of(LinkForm /*unused*/) {
  return {{LinkForm::difference, "difference"}, {LinkForm::ratio, "ratio"}};
}

/// Of `reference_uncertainty`.
inline std::vector<std::string> reference_uncertainty_names() {
  return {"propagated", "scatter", "knapp-hartung"};
}

template <class Value>
std::vector<std::string> names_of(Value any) {
  std::vector<std::string> names;
  for (const Choice<Value>& choice : choices_of(any)) names.emplace_back(choice.name);
  return names;
}

template <class Value>
std::string name_of(Value value) {
  const std::vector<Choice<Value>> choices = choices_of(value);
  const auto found = std::ranges::find(choices, value, &Choice<Value>::value);
  return std::string(choices.at(found - choices.begin()).name);
}

/// Leaves `value` as it is unless the settings have `key`.
template <class Value>
void read_choice(const Setting& settings, std::string_view key, Value& value) {
  if (const Setting* found = settings.find(key)) {
    value = choices_of(value).at(found->choice(names_of(value))).value;
  }
}

}  // namespace gumshoe::jobs
