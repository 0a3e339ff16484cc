#include "jobs/kinds/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include "engine/run/interruption.hpp"
#include "engine/run/parallel.hpp"

namespace gumshoe::jobs {

void parallel_for(std::size_t count, const RunOptions& options,
                  const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  std::mutex mutex;
  engine::for_each_index(count, engine::thread_count(options.threads), [&](std::size_t index, int) {
    if (index > first_failure) return;
    try {
      engine::throw_if_stopped(options.stop);
      work(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gumshoe::jobs
