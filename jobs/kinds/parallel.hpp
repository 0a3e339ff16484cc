#pragma once

#include <cstddef>
#include <functional>

#include "gumshoe/evaluate.hpp"

namespace gumshoe::jobs {

/// Calls `work` for every index below `count`, on the threads of `options` and until its stop.
/// Throws what the lowest failing index threw.
void parallel_for(std::size_t count, const RunOptions& options,
                  const std::function<void(std::size_t)>& work);

}  // namespace gumshoe::jobs
