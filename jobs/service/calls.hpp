#pragma once

#include "jobs/result/json.hpp"
#include "jobs/service/service.hpp"

// The calls that only describe. What is wrong with the user's input is a part of their answers.
namespace gumshoe::jobs::service {

/// The choices of every menu, from the library's definitions, and the examples.
Json catalogue(const Service& service);

/// How the table that the request's scenario names under `results` or `published` is understood.
Json table_view(const Json& request);

/// For each of the request's "scenarios", the outline of its first output's distribution.
Json sketches(const Json& request, const Limits& limits);

/// {"message", "file", "line", "key"}
Json fault_json(const std::string& message, const Place& place);

}  // namespace gumshoe::jobs::service
