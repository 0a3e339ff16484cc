#pragma once

#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/read/document/document.hpp"

namespace gumshoe::jobs {

/// The laboratories "L1", "L2", ... that the table `simulated` describes.
std::vector<Measurement> simulated_measurements(const Setting& simulated);

}  // namespace gumshoe::jobs
