#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/sampler/program.hpp"

namespace gumshoe::engine {

/// Room for blocks, up to a limit. Many threads may use it at once.
class BlockStore {
 public:
  explicit BlockStore(std::int64_t bytes) : bytes_left_(bytes) {}

  /// A copy that lasts as long as the store, or null if that is full or does not pay for now.
  const double* keep(const double* values);
  void count_reuse() { reuses_.fetch_add(1, std::memory_order_relaxed); }

 private:
  struct Slab;

  [[nodiscard]] bool growth_pays() const;

  std::mutex mutex_;
  std::int64_t bytes_left_;
  std::vector<std::shared_ptr<Slab>> slabs_;
  std::size_t used_ = 0;  ///< blocks of the last slab
  std::chrono::nanoseconds spent_on_slabs_{};
  std::atomic<std::int64_t> reuses_ = 0;
};

/// The first blocks of one input's draws. Many threads may use it at once.
class KeptDraws {
 public:
  explicit KeptDraws(BlockStore& store) : store_(store) {}

  /// False if that block is not kept.
  bool copy(std::uint64_t block, double* to);
  void offer(std::uint64_t block, const double* values);

 private:
  BlockStore& store_;
  std::mutex mutex_;
  std::vector<const double*> blocks_;
};

/// The variants of a study share a seed, so an input that the sweep leaves alone has the same draws
/// in all. This keeps those that cost more to make than to copy, until its memory is full.
class DrawCache {
 public:
  explicit DrawCache(std::int64_t bytes) : store_(bytes) {}

  /// Points the program's draws at what is kept of them. Keeping starts when a second `user` has
  /// the same draw, so an input that changes with every variant takes no memory.
  void attach(Program& program, std::uint64_t user);
  std::uint64_t new_user() { return users_++; }

 private:
  struct Entry {
    std::uint64_t first_user;
    std::unique_ptr<KeptDraws> kept;
  };
  using Identity = std::array<std::uint64_t, 8>;

  BlockStore store_;
  std::atomic<std::uint64_t> users_ = 0;
  std::mutex mutex_;
  std::map<Identity, Entry> entries_;
};

}  // namespace gumshoe::engine
