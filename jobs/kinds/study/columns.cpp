#include "jobs/kinds/study/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace gumshoe::jobs {
namespace {

using Columns = std::vector<StudyColumns::Column>;

constexpr std::uint64_t kTrialsOfAProbe = 1024;

Columns chosen_columns(const Setting& chosen) {
  if (chosen.entries().empty()) chosen.fail("no column is named");
  std::vector<std::string> keys = scope_keys();
  keys.insert(keys.end(), {"figure", "times"});
  Columns columns;
  for (const Setting& entry : chosen.entries()) {
    if (entry.type != Setting::Type::table) {
      columns.push_back({entry.key, Address({}, entry.text(), entry), 1});
      continue;
    }
    entry.allow_keys(keys);
    columns.push_back({entry.key, Address(read_scope(entry), entry.at("figure").text(), entry),
                       entry.has("times") ? entry.at("times").finite_number() : 1});
  }
  return columns;
}

Focus focus_of(const Columns& columns) {
  std::vector<const Address*> addresses;
  for (const auto& column : columns) addresses.push_back(&column.address);
  return focus_on(addresses);
}

Json scaled(const Json* value, double times) {
  if (value == nullptr) return nullptr;
  return value->is_number() && times != 1 ? number_json(times * value->get<double>()) : *value;
}

}  // namespace

StudyColumns::StudyColumns(const Scenario& scenario, const Setting& first_variant) {
  const Setting* chosen = scenario.document.at("study").find("columns");
  if (chosen != nullptr) columns_ = chosen_columns(*chosen);
  RunOptions options = scenario.options_of(first_variant);
  options.trials = kTrialsOfAProbe;
  engine::LocalSimulator simulator(options);
  const auto probe = evaluate_scenario(scenario, first_variant, simulator).figures;
  if (chosen == nullptr) {
    for (const auto& [name, figure] : scenario.kind->study_columns(*probe)) {
      columns_.push_back({name, Address({}, figure, {.path = name})});
    }
  }
  focus_ = focus_of(columns_);
  by_point_ = probe->contains("points") && focus_.points.empty();
  for (Column& column : columns_) {
    Located found;
    for (const std::string& point : points_of(*probe)) {
      if (found.value == nullptr) found = cell(*probe, column, point);
    }
    if (found.value == nullptr && chosen != nullptr) {
      chosen->at(column.name)
          .fail(fmt::format("the figure '{}' cannot be listed: {}", column.address.figure,
                            found.problem));
    }
    column.has_se = found.se != nullptr &&
                    std::none_of(columns_.begin(), columns_.end(), [&](const Column& other) {
                      return other.name == column.name + "_se";
                    });
  }
}

std::vector<std::string> StudyColumns::points_of(const Json& result) const {
  if (!by_point_) return {""};
  std::vector<std::string> points;
  for (const Json& point : json_at(result, "points")) points.push_back(text_at(point, "name"));
  return points;
}

Located StudyColumns::cell(const Json& result, const Column& column,
                           const std::string& point) const {
  const bool is_alone = json_at(result, "points").size() < 2;
  if (!by_point_ || is_alone || result.contains(column.address.steps[0].text)) {
    return locate(result, column.address);
  }
  Address address = column.address;
  address.scope.emplace("point", point);
  return locate(result, address);
}

std::vector<std::string> StudyColumns::names() const {
  std::vector<std::string> all;
  if (by_point_) all.emplace_back("point");
  for (const Column& column : columns_) {
    all.push_back(column.name);
    if (column.has_se) all.push_back(column.name + "_se");
  }
  return all;
}

Json StudyColumns::rows(const Json& result) const {
  Json all = Json::array();
  for (const std::string& point : points_of(result)) {
    Json& row = all.emplace_back(Json::array());
    if (by_point_) row.push_back(point);
    for (const Column& column : columns_) {
      const Located found = cell(result, column, point);
      row.push_back(scaled(found.value, column.times));
      if (column.has_se) row.push_back(scaled(found.se, std::abs(column.times)));
    }
  }
  return all;
}

}  // namespace gumshoe::jobs
