#pragma once

#include <cstddef>
#include <functional>

namespace gumshoe::app {

/// What a request for `threads` threads comes to: 0 stands for every core.
int thread_count(int threads);

/// Calls `work` for every index below `count`. Throws what the lowest failing index threw.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

}  // namespace gumshoe::app
