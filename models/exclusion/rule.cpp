#include "models/exclusion/rule.hpp"

#include <utility>

namespace gumshoe::models {
namespace {

constexpr std::size_t kExclusionRuleCount = static_cast<std::size_t>(kLastExclusionRule) + 1;

template <std::size_t... kValues>
std::vector<RuleDefinition> define_all(std::index_sequence<kValues...> /*unused*/) {
  return {define_rule<static_cast<ExclusionRule>(kValues)>()...};
}

}  // namespace

const RuleDefinition& definition_of(ExclusionRule rule) {
  static const std::vector kDefinitions =
      define_all(std::make_index_sequence<kExclusionRuleCount>());
  return kDefinitions.at(static_cast<std::size_t>(rule));
}

std::vector<ExclusionRule> exclusion_rules() {
  std::vector<ExclusionRule> all(kExclusionRuleCount);
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<ExclusionRule>(i);
  return all;
}

std::optional<ExclusionRule> rule_named(std::string_view name) {
  for (const ExclusionRule rule : exclusion_rules()) {
    if (*definition_of(rule).name == name) return rule;
  }
  return std::nullopt;
}

}  // namespace gumshoe::models
