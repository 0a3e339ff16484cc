#pragma once

#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/read/document/document.hpp"

// The settings of a link, which `at.POINT` may change for one point.
namespace gumshoe::jobs {

const std::vector<std::string>& link_keys();

/// Changes only what `settings` state. `labs` are those that can link.
void read_link_settings(const Setting& settings, const std::vector<std::string>& labs, Link& link);

/// Refuses an r for a laboratory that is not among `linking`, here or under `at`.
void check_correlated_labs(const Setting& settings, const std::vector<std::string>& linking);

}  // namespace gumshoe::jobs
