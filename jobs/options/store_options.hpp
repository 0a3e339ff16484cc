#pragma once

#include <string>
#include <utility>
#include <vector>

#include "jobs/options/options.hpp"

namespace gumshoe::jobs {

/// Names without their dashes, and values.
using GivenFlags = std::vector<std::pair<std::string, std::string>>;

/// Each given name is one of `flags`. Throws InputError for a bad value.
Setting flag_settings(const GivenFlags& given, const std::vector<Option>& flags);

/// Those that say where samples and checkpoints go. They change no figure, so they are for the
/// Control and not for the Job.
std::vector<Option> store_options();

/// Throws InputError.
void read_store_options(const GivenFlags& given, Control& control);

}  // namespace gumshoe::jobs
