#pragma once

#include "jobs/kinds/context.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// {"gum", "mc", "validation"}, less the parts that `context` does not want.
Json quantity_json(const QuantityResult& quantity, const Context& context);

/// {"probability", "se", "non_finite"}
Json event_json(const EventResult& event);

}  // namespace gumshoe::jobs
