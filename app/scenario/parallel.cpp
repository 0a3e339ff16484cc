#include "app/scenario/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include "engine/run/runner.hpp"

namespace gumshoe::app {

int thread_count(int threads) {
  if (threads > 0) return threads;
  int count = 0;
#pragma omp parallel reduction(+ : count)
  count += 1;
  return count;
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  std::mutex mutex;
#pragma omp parallel for schedule(dynamic) num_threads(thread_count(threads))
  for (std::size_t index = 0; index < count; ++index) {
    if (index > first_failure) continue;
    try {
      engine::throw_if_stopped();
      work(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gumshoe::app
