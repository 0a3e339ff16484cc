#include "jobs/result/json.hpp"

#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/result/optional_keys.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

const Json* step_into(const Json& json, std::string_view step) {
  if (json.is_object()) {
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
      if (key == step) return &value;
    }
    check_may_be_absent(step);
  }
  std::size_t index = 0;
  const bool is_index =
      std::from_chars(step.data(), step.data() + step.size(), index).ec == std::errc();
  return json.is_array() && is_index && index < json.size() ? &json[index] : nullptr;
}

}  // namespace

Json json_object(std::size_t keys) {
  Json json = Json::object();
  json.get_ref<Json::object_t&>().reserve(keys);
  return json;
}

Json number_json(Figure number) {
  // Adding zero turns −0 into 0.
  return number && std::isfinite(*number) ? Json(*number + 0.0) : Json();
}

void put_estimate(Json& object, const std::string& key, const Estimate& estimate) {
  object[key] = number_json(estimate.value);
  object[key + "_se"] = number_json(estimate.se);
}

const Json& json_at(const Json& json, std::string_view path) {
  static const Json nothing;
  const Json* at = &json;
  while (at != nullptr && !path.empty()) {
    const std::size_t dot = path.find('.');
    at = step_into(*at, path.substr(0, dot));
    path.remove_prefix(dot == std::string_view::npos ? path.size() : dot + 1);
  }
  return at != nullptr ? *at : nothing;
}

Figure number_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  return found.is_number() ? Figure(found.get<double>()) : std::nullopt;
}

std::string text_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  return found.is_string() ? found.get<std::string>() : "";
}

JsonList items_at(const Json& json, std::string_view path) {
  JsonList items;
  const Json& list = json_at(json, path);
  if (!list.is_array()) return items;
  for (const Json& item : list) items.push_back(&item);
  return items;
}

bool flag_at(const Json& json, std::string_view path) {
  return json_at(json, path) == true;
}

}  // namespace gumshoe::jobs
