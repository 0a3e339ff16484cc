#pragma once

#include <string_view>

namespace gumshoe::jobs {

/// A misspelt path reads as null, and prints as a figure that does not exist. So with
/// GUMSHOE_STRICT_PATHS set, as in the tests, this throws std::logic_error for a key that no
/// result leaves out on purpose.
void check_may_be_absent(std::string_view key);

}  // namespace gumshoe::jobs
