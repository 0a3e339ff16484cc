#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/output/json.hpp"
#include "app/scenario/context.hpp"

namespace gumshoe::app {

struct PathStep {
  std::string text;
  bool bracketed = false;
};

/// Splits "mc.interval[0]". Throws InputError, which starts with `place`.
std::vector<PathStep> split_path(std::string_view path, const std::string& place);

/// The names that narrow down where a figure is: {"point": "100/10", "lab": "CEM"}.
using Scope = std::map<std::string, std::string>;

const std::vector<std::string>& scope_keys();
/// `inherited`, with the scope keys of a table of settings.
Scope read_scope(const Setting& table, Scope inherited = {});

/// Where a figure is in a result, as claims and the columns of studies say it.
struct Address {
  Address(Scope names, std::string path, const std::string& place)
      : scope(std::move(names)), figure(std::move(path)), steps(split_path(figure, place)) {}

  Scope scope;
  std::string figure;
  std::vector<PathStep> steps;
};

struct Located {
  const Json* value = nullptr;  ///< a number, a text, a flag or null
  const Json* se = nullptr;     ///< where the result keeps its standard error, if it has one
  std::string problem;          ///< why there is no `value`
};

Located locate(const Json& result, const Address& address);

Focus focus_on(const std::vector<const Address*>& addresses);

}  // namespace gumshoe::app
