#pragma once

#include "jobs/kinds/context.hpp"
#include "jobs/kinds/model/names.hpp"

namespace gumshoe::jobs {

/// States the scenario's [[correlations]], and refuses those that are impossible.
void read_correlations(const Setting& document, Names& names, Model& model, const Context& context);

}  // namespace gumshoe::jobs
