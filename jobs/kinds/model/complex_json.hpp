#pragma once

#include "jobs/kinds/model/read_model.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// For each complex output, the covariance of its two parts and its elliptical coverage region
/// (JCGM 102, 6.5 and 7.7). With other outputs beside it, that takes a short run of its own.
Json complex_json(const LabelledModel& read, const ModelResult& result, const Context& context);

}  // namespace gumshoe::jobs
