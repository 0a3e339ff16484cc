#include "models/exclusion/rule.hpp"

namespace gumshoe::models {

template <>
RuleDefinition define_rule<ExclusionRule::none>() {
  return {.name = "none",
          .label = "None",
          .description = "no result is dropped",
          .reason = Exclusion::Reason::include_column,
          .reason_text = "left out on request",
          .kernel = nullptr,
          .work = single_pass,
          .uses_reference = false,
          .tests_subsets = false};
}

}  // namespace gumshoe::models
