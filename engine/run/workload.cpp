#include "engine/run/workload.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/run/parallel.hpp"
#include "engine/store/bytes.hpp"

namespace gumshoe::engine {

Ranges deal(const Ranges& items, std::span<const Appetite> ranks, std::size_t rank) {
  std::vector<std::uint64_t> at_once = {0};
  std::vector<double> speeds = {0};
  for (const Appetite& one : ranks) {
    at_once.push_back(std::min(items.size(), at_once.back() + one.at_once));
    speeds.push_back(speeds.back() + static_cast<double>(one.speed));
  }
  const auto rest = static_cast<double>(items.size() - at_once.back());
  const auto start = [&](std::size_t i) {
    return at_once[i] + static_cast<std::uint64_t>(std::round(rest * (speeds[i] / speeds.back())));
  };
  return items.slice({start(rank), start(rank + 1)});
}

Workload::Workload(Ranges share, Task task, Cluster& cluster)
    : task_(std::move(task)), cluster_(cluster), not_begun_(std::move(share)) {
  if (cluster.size() == 1 && task_.side_by_side == 0) return;
  background_ = std::thread([this] {
    on_threads(std::max(task_.side_by_side, 1), [this](int /*thread*/) { work_in_background(); });
  });
}

Workload::~Workload() {
  if (!background_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  may_begin_.notify_all();
  background_.join();
}

void Workload::work_on(Range items, std::unique_lock<std::mutex>& lock) {
  in_hand_ += items.size();
  ++busy_;
  lock.unlock();
  std::uint64_t done = 0;
  std::exception_ptr failure;
  try {
    done = task_.work(items);
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  not_begun_.add({items.first + done, items.end});
  in_hand_ -= items.size();
  --busy_;
  done_ += done;
  if (!failure_) failure_ = failure;
  closed_ = closed_ || done == 0;
  if (closed_ || (busy_ == 0 && (held_ || not_begun_.empty()))) came_to_rest_.notify_one();
}

void Workload::work_in_background() {
  std::uint64_t most = task_.least_items;
  std::unique_lock lock(mutex_);
  while (true) {
    may_begin_.wait(lock, [&] { return closed_ || (!held_ && !not_begun_.empty()); });
    if (closed_) return;
    const auto start = std::chrono::steady_clock::now();
    const Range items = not_begun_.take_front(most);
    work_on(items, lock);
    if (task_.side_by_side > 0) continue;
    // What is in hand cannot go to another rank, so it must not last long.
    const auto elapsed = std::chrono::steady_clock::now() - start;
    if (elapsed < kSlice / 8 && items.size() == most) most *= 2;
    if (elapsed > kSlice / 2) most = std::max(most / 2, task_.least_items);
  }
}

Workload::Standing Workload::advance() {
  std::unique_lock lock(mutex_);
  if (background_.joinable()) {
    came_to_rest_.wait_for(lock, between_meetings_,
                           [&] { return closed_ || (busy_ == 0 && not_begun_.empty()); });
    between_meetings_ = std::min(2 * between_meetings_, kSlice);
  } else if (!not_begun_.empty()) {
    work_on(not_begun_.take_front(not_begun_.size()), lock);
  }
  if (failure_) std::rethrow_exception(failure_);
  const std::uint64_t lately = done_ - std::exchange(done_at_meeting_, done_);
  const std::uint64_t not_begun = not_begun_.size();
  return {not_begun + in_hand_, not_begun, not_begun <= 2 * lately};
}

void Workload::deal_again() {
  ByteWriter own;
  {
    const std::lock_guard lock(mutex_);
    own.word((std::max(task_.side_by_side, 1) - busy_) * task_.least_items).word(done_ + 1);
    own.word(not_begun_.list().size());
    for (const Range& range : not_begun_.list()) own.word(range.first).word(range.end);
    not_begun_ = {};
  }
  const std::string all = cluster_.all_reduce(own.take(), std::plus());
  Ranges items;
  std::vector<Appetite> ranks;
  for (ByteReader in(all); !in.at_end();) {
    ranks.push_back({in.word(), in.word()});
    for (std::size_t left = in.count(); left > 0; --left) items.add(Range{in.word(), in.word()});
  }
  const std::lock_guard lock(mutex_);
  not_begun_.add(deal(items, ranks, cluster_.rank()));
  may_begin_.notify_all();
}

void Workload::collect_and(const std::function<void()>& keep) {
  if (task_.side_by_side == 0) {
    std::unique_lock lock(mutex_);
    held_ = true;
    came_to_rest_.wait(lock, [&] { return busy_ == 0; });
    if (failure_) std::rethrow_exception(failure_);
  }
  task_.collect();
  keep();
  const std::lock_guard lock(mutex_);
  held_ = false;
  may_begin_.notify_all();
}

}  // namespace gumshoe::engine
