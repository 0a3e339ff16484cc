#include "engine/run/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <vector>

#include "engine/run/cpu_quota.hpp"

namespace gumshoe::engine {

int thread_count(int wanted) {
  if (wanted > 0) return wanted;
  // OpenMP counts the cores that the process may run on, but not the time that it may use there.
  static const std::optional<int> kQuota = cpu_quota();
  const int cores = omp_get_max_threads();
  return kQuota && std::getenv("OMP_NUM_THREADS") == nullptr ? std::min(cores, *kQuota) : cores;
}

void on_threads(int threads, const std::function<void(int)>& work) {
  if (threads == 1) {
    work(0);
    return;
  }
  std::vector<std::exception_ptr> failures(threads);
#pragma omp parallel num_threads(threads)
  {
    try {
      work(omp_get_thread_num());
    } catch (...) {
      failures[omp_get_thread_num()] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void for_each_index(std::size_t count, int threads,
                    const std::function<void(std::size_t, int)>& work) {
  std::atomic<std::size_t> next = 0;
  on_threads(count > 1 ? threads : 1, [&](int thread) {
    for (std::size_t index = next++; index < count; index = next++) work(index, thread);
  });
}

}  // namespace gumshoe::engine
