#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

/// Warns of names, each in one comparison only, that may well mean one laboratory: it would then
/// be missing from the link.
void warn_of_near_names(const std::vector<std::string>& cipm,
                        const std::vector<std::string>& regional, Context& context);

}  // namespace gumshoe::jobs
