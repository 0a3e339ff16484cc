#pragma once

#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The equation, the parameters and the test of one of a result's fits.
Text fit_text(const Json& fit);

/// The correlation and the coverage ellipse of each complex output; empty if there is none.
Text complex_text(const Json& result);

}  // namespace gumshoe::jobs
