#pragma once

#include "engine/run/runner.hpp"

namespace gumshoe::engine {

/// Every rank calls it. Throws InputError on a rank that was given another run than the first.
void check_same_run(const RunOptions& options, const RunPlan& plan, Cluster& cluster);

/// Every rank calls it, once the first has locked the samples. Throws InputError on a rank whose
/// parts the first would not find.
void check_same_folder(const std::filesystem::path& samples, Cluster& cluster);

}  // namespace gumshoe::engine
