#pragma once

#include "jobs/kinds/model/read_model.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The parameters, the test and the points of a fit, with its curve and band for drawing.
Json fit_json(const LabelledFit& fit, const Context& context);

}  // namespace gumshoe::jobs
