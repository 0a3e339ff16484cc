#pragma once

#include <cstddef>
#include <functional>

namespace gumshoe::engine {

/// The threads that `wanted` stands for: 0 is every core that the process may use.
int thread_count(int wanted);

/// Runs work(thread) on up to `threads` threads, and passes on the first exception.
void on_threads(int threads, const std::function<void(int thread)>& work);

/// Runs work(index, thread) once for each index below `count`.
void for_each_index(std::size_t count, int threads,
                    const std::function<void(std::size_t index, int thread)>& work);

}  // namespace gumshoe::engine
