#pragma once

#include "app/model/names.hpp"
#include "app/scenario/context.hpp"

namespace gumshoe::app {

/// States the scenario's [[correlations]], and refuses those that are impossible.
void read_correlations(const Setting& document, Names& names, Model& model, const Context& context);

}  // namespace gumshoe::app
