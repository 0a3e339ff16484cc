#include "jobs/kinds/address.hpp"

#include <fmt/core.h>

namespace gumshoe::jobs {

std::vector<PathStep> split_path(std::string_view path, const Setting& owner) {
  constexpr std::size_t kMostSteps = 32;
  std::vector<PathStep> steps;
  std::string_view rest = path;
  do {
    const bool bracketed = !steps.empty() && rest[0] == '[';
    const bool starts_well = steps.empty() || bracketed || rest[0] == '.';
    if (!steps.empty()) rest.remove_prefix(1);
    const std::string_view text = rest.substr(0, rest.find_first_of(bracketed ? "]" : ".[]"));
    const bool closed = !bracketed || text.size() < rest.size();
    if (!starts_well || !closed || text.empty() || steps.size() == kMostSteps) {
      owner.fail(
          fmt::format("'{}' is not a path, which has keys with dots between them "
                      "and entries in brackets, such as mc.interval[0]",
                      path));
    }
    steps.push_back({std::string(text), bracketed});
    rest.remove_prefix(text.size() + (bracketed ? 1 : 0));
  } while (!rest.empty());
  return steps;
}

Scope read_scope(const Setting& table, Scope inherited) {
  for (const std::string& key : scope_keys()) {
    if (const Setting* name = table.find(key)) inherited[key] = name->name();
  }
  return inherited;
}

Focus focus_on(const std::vector<const Address*>& addresses) {
  Focus focus{.keys = {"points", "outputs", "events", "references"}};
  bool every_point = false;
  for (const Address* address : addresses) {
    const Scope& scope = address->scope;
    for (const PathStep& step : address->steps) {
      focus.keys.insert(step.text);
      if (step.text.ends_with("_se")) focus.keys.insert(step.text.substr(0, step.text.size() - 3));
    }
    if (scope.contains("lab")) focus.keys.insert("labs");
    if (scope.contains("input")) focus.keys.insert({"gum", "budget"});
    if (scope.contains("point")) focus.points.insert(scope.at("point"));
    every_point = every_point || !scope.contains("point");
  }
  if (every_point) focus.points.clear();
  return focus;
}

}  // namespace gumshoe::jobs
