#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/result.hpp"

namespace gumshoe::jobs {

/// Its objects are vectors: adding a key moves the others, and a look-up is linear.
using Json = nlohmann::ordered_json;

/// An empty object with room for `keys`. One that outgrows its room copies all that it holds.
Json json_object(std::size_t keys);

/// null for a figure that is missing or not finite.
Json number_json(std::optional<double> number);

/// Sets `key` and, beside it, its standard error as `key`_se.
void put_estimate(Json& object, const std::string& key, const Estimate& estimate);

/// What a path such as "mc.interval.0" leads to, or null. Under the tests, a key that is
/// missing throws, unless optional_keys.cpp lists it.
const Json& json_at(const Json& json, std::string_view path);
/// Empty unless the path leads to a number.
std::optional<double> number_at(const Json& json, std::string_view path = "");
/// Empty unless the path leads to a text.
std::string text_at(const Json& json, std::string_view path = "");

using JsonList = std::vector<const Json*>;

/// The items of the list that `path` leads to; none if it leads elsewhere.
JsonList items_at(const Json& json, std::string_view path);
bool flag_at(const Json& json, std::string_view path);

}  // namespace gumshoe::jobs
