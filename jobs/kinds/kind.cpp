#include "jobs/kinds/kind.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

// A scenario is of the first kind whose table it has.
std::vector<const Kind*> kinds() {
  return {&link_kind(), &comparison_kind(), &model_kind()};
}

std::vector<std::string> keys_of(const std::vector<const Kind*>& some) {
  std::vector<std::string> keys = {"title",  "description", "format_version", "run",
                                   "claims", "check",       "study"};
  for (const Kind* kind : some) keys.insert(keys.end(), kind->keys.begin(), kind->keys.end());
  return keys;
}

}  // namespace

bool is_scenario_key(std::string_view key) {
  return std::ranges::count(keys_of(kinds()), key) > 0;
}

const Kind& kind_named(std::string_view name) {
  for (const Kind* kind : kinds()) {
    if (kind->name == name) return *kind;
  }
  throw InputError(fmt::format("this version of gumshoe knows no scenario of kind '{}'", name));
}

const Kind& kind_of(const Setting& document) {
  for (const Kind* kind : kinds()) {
    if (!document.has(kind->name)) continue;
    document.allow_keys(keys_of({kind}));
    return *kind;
  }
  document.allow_keys(keys_of(kinds()));
  if (document.has("events") || document.has("fits")) return model_kind();
  document.fail("a scenario needs a [model], a [comparison] or a [link] table");
}

}  // namespace gumshoe::jobs
