#pragma once

#include <string>
#include <vector>

namespace gumshoe::app::serve {

constexpr const char* kHelp = "Open a page in the browser: paste a table, see the evaluation";

/// Carries out `gumshoe serve ...`, and gives the exit status. Throws InputError or RunError.
int carry_out(const std::vector<std::string>& command);

}  // namespace gumshoe::app::serve
