#include "engine/sampler/draw_cache.hpp"

#include <algorithm>
#include <bit>

#include "engine/distributions/shape.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::engine {

bool KeptDraws::copy(std::uint64_t block, double* to) {
  const double* values = nullptr;
  {
    const std::lock_guard lock(mutex_);
    if (block >= blocks_.size() || blocks_[block].empty()) return false;
    values = blocks_[block].data();  // which never moves or changes
  }
  std::copy_n(values, kBlock, to);
  return true;
}

void KeptDraws::offer(std::uint64_t block, const double* values) {
  constexpr std::uint64_t kLargestGap = 4096;  // that other threads may still fill
  if (bytes_left_.load(std::memory_order_relaxed) <= 0) return;
  std::vector<double> copied(values, values + kBlock);
  const std::lock_guard lock(mutex_);
  if (block > blocks_.size() + kLargestGap) return;
  if (block >= blocks_.size()) blocks_.resize(block + 1);
  if (!blocks_[block].empty()) return;
  blocks_[block] = std::move(copied);
  bytes_left_ -= kBlock * sizeof(double);
}

void DrawCache::attach(Program& program, std::uint64_t user) {
  constexpr double kCostOfCopy = 8;  // as ShapeFacts::operations counts
  constexpr std::size_t kMostEntries = 1U << 14U;
  const auto word = [](double x) { return std::bit_cast<std::uint64_t>(x); };
  const std::lock_guard lock(mutex_);
  for (Operation& operation : program.operations) {
    if (!operation.draw) continue;
    const auto& [from, key] = *operation.draw;
    if (definition_of(from).operations <= kCostOfCopy) continue;
    const Identity identity = {
        key.first,          key.second,      static_cast<std::uint64_t>(from.shape()),
        word(from.value()), word(from.u()),  word(from.half_width()),
        word(from.form()),  word(from.dof())};
    if (entries_.size() >= kMostEntries && !entries_.contains(identity)) continue;
    Entry& entry = entries_.try_emplace(identity, Entry{user}).first->second;
    if (!entry.kept && entry.first_user != user)
      entry.kept = std::make_unique<KeptDraws>(bytes_left_);
    operation.kept = entry.kept.get();
  }
}

}  // namespace gumshoe::engine
