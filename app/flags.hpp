#pragma once

#include <vector>

#include "app/arguments.hpp"
#include "jobs/options/store_options.hpp"

namespace gumshoe::app {

using jobs::GivenFlags;

/// The command's own flags. All others are the options of a job.
std::vector<jobs::Option> output_flags();

/// Throws InputError.
void read_own_flags(const GivenFlags& outputs, const GivenFlags& store, Arguments& arguments);

}  // namespace gumshoe::app
