#pragma once

#include <vector>

#include "app/scenario/document.hpp"
#include "gumshoe/comparison.hpp"

namespace gumshoe::app {

/// The laboratories "L1", "L2", ... that the table `simulated` describes.
std::vector<Measurement> simulated_measurements(const Setting& simulated);

}  // namespace gumshoe::app
