#pragma once

#include <string>
#include <vector>

#include "tests/app/program.hpp"

namespace gumshoe::testing {

using Json = nlohmann::ordered_json;

/// The standard errors that a simulated figure may stray: once in 16 000.
constexpr double kSigmas = 4;

inline double at(const Json& json, const std::string& pointer) {
  return json.at(Json::json_pointer(pointer)).get<double>();
}

inline const Json& entry(const Json& list, const std::string& key, const std::string& name) {
  for (const Json& item : list) {
    if (item.at(key) == name) return item;
  }
  throw std::runtime_error("no entry has " + key + " " + name);
}

inline const Json& point(const Json& result, const std::string& name) {
  return entry(result.at("points"), "name", name);
}

inline const Json& lab(const Json& point, const std::string& name) {
  return entry(point.at("labs"), "lab", name);
}

/// The rows under the header of a table without quotes.
inline std::vector<std::vector<std::string>> csv_rows(const std::string& text) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(text.substr(text.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream fields(line.substr(0, line.find('\r')) + ',');
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  return rows;
}

}  // namespace gumshoe::testing
