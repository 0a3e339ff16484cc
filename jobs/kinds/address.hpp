#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/kinds/context.hpp"
#include "jobs/result/json.hpp"
#include "jobs/result/names.hpp"

namespace gumshoe::jobs {

struct PathStep {
  std::string text;
  bool bracketed = false;
};

/// Splits "mc.interval[0]". A fault is laid at `owner`, the setting that holds the path.
std::vector<PathStep> split_path(std::string_view path, const Setting& owner);

/// The names that narrow down where a figure is: {"point": "100/10", "lab": "CEM"}.
using Scope = std::map<std::string, std::string>;

/// `inherited`, with the scope keys of a table of settings.
Scope read_scope(const Setting& table, Scope inherited = {});

/// Where a figure is in a result, as claims and the columns of studies say it.
struct Address {
  Address(Scope names, std::string path, const Setting& owner)
      : scope(std::move(names)), figure(std::move(path)), steps(split_path(figure, owner)) {}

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

}  // namespace gumshoe::jobs
