#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::app {

/// " Did you mean 'x'?" for the candidate nearest to `name`, or "" if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// Valid UTF-8 with every control character but '\n' replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// The terminal columns that UTF-8 `text` takes.
std::size_t display_width(std::string_view text);

}  // namespace gumshoe::app
