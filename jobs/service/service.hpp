#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "gumshoe/error.hpp"

// Jobs in memory, asked for and answered in JSON: all that the page needs but its transport.
// docs/page.md lists the calls.
namespace gumshoe::jobs::service {

/// A job that would pass one is refused. None changes a figure.
struct Limits {
  std::uint64_t trials = 1'000'000'000;  ///< of one simulation: where an adaptive run gives up
  int seconds = 300;  ///< judged from the job's progress; to end it on time is the caller's part
  std::size_t threads = 1;
};

struct Service {
  Limits limits;
  std::map<std::string, std::string> examples;  ///< scenarios and their data, by path
  /// Takes the answer: whole lines of JSON, or the bytes of an archive.
  std::function<void(const std::string&)> write;
};

/// Throws as gumshoe::run() does, and InputError for a malformed request or a passed limit.
void answer(std::string_view call, std::string_view request, const Service& service);

/// {"error": {"message", "file", "line", "key"}}, with null for what is not known.
std::string error_line(const std::string& message, const Place& place);

/// The style sheet that the markup of a report needs.
std::string report_style();

}  // namespace gumshoe::jobs::service
