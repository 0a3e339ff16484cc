#pragma once

#include <string>
#include <vector>

namespace gumshoe::jobs {

/// "PTB (loop A)"
std::string result_label(const std::string& lab, const std::string& loop);

/// The keys that narrow down where a figure is in a result: "point", "lab" and so on.
const std::vector<std::string>& scope_keys();

}  // namespace gumshoe::jobs
