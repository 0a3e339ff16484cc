#pragma once

#include <string>
#include <utility>
#include <vector>

#include "app/arguments.hpp"
#include "jobs/options/options.hpp"

namespace gumshoe::app {

// The command's own flags. All others are the options of a job.
std::vector<jobs::Option> output_flags();
std::vector<jobs::Option> store_flags();

/// Names without their dashes, and values.
using GivenFlags = std::vector<std::pair<std::string, std::string>>;

/// Throws InputError.
void read_own_flags(const GivenFlags& outputs, const GivenFlags& store, Arguments& arguments);

}  // namespace gumshoe::app
