#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "gumshoe/result.hpp"

namespace gumshoe::app {

class Context;

/// Its objects are vectors: adding a key moves the others, and a look-up is linear.
using Json = nlohmann::ordered_json;

/// An empty object with room for `keys`. One that outgrows its room copies all that it holds.
Json json_object(std::size_t keys);

/// null for a figure that is missing or not finite.
Json number_json(std::optional<double> number);

/// Sets `key` and, beside it, its standard error as `key`_se.
void put_estimate(Json& object, const std::string& key, const Estimate& estimate);

/// {"gum", "mc", "validation"}, less the parts that `context` does not want.
Json quantity_json(const QuantityResult& quantity, const Context& context);

/// {"probability", "se", "non_finite"}
Json event_json(const EventResult& event);

/// What a path such as "mc.interval.0" leads to, or null.
const Json& json_at(const Json& json, std::string_view path);
/// Empty unless the path leads to a number.
std::optional<double> number_at(const Json& json, std::string_view path = "");
/// Empty unless the path leads to a text.
std::string text_at(const Json& json, std::string_view path = "");

}  // namespace gumshoe::app
