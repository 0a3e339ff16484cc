#include "engine/sampler/draw_cache.hpp"

#include <algorithm>
#include <bit>

#include "engine/distributions/shape.hpp"
#include "engine/simd/large_pages.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::engine {

// One large page: the faults of small ones cost more than drawing the numbers again.
struct alignas(kLargePage) BlockStore::Slab {
  static constexpr std::size_t kBlocks = kLargePage / (kBlock * sizeof(double));

  Slab() {
    prefer_large_pages(this, sizeof(Slab));
    values.front() = 0;  // the fault comes here, where it is timed
  }

  std::array<double, kBlocks * kBlock> values;
};

// A virtual machine may get each fresh page from its host, at the cost of ten times its draws.
bool BlockStore::growth_pays() const {
  using namespace std::chrono_literals;
  constexpr auto kTrial = 30ms;
  constexpr auto kFairForSlab = 1ms;
  constexpr auto kSavedByReuse = 500ns;
  return spent_on_slabs_ < kTrial + kFairForSlab * std::ssize(slabs_) +
                               kSavedByReuse * reuses_.load(std::memory_order_relaxed);
}

const double* BlockStore::keep(const double* values) {
  double* room = nullptr;
  {
    const std::lock_guard lock(mutex_);
    if (bytes_left_ <= 0) return nullptr;
    if (slabs_.empty() || used_ == Slab::kBlocks) {
      if (!growth_pays()) return nullptr;
      const auto start = std::chrono::steady_clock::now();
      slabs_.emplace_back(std::make_unique<Slab>());
      spent_on_slabs_ += std::chrono::steady_clock::now() - start;
      used_ = 0;
    }
    bytes_left_ -= kBlock * sizeof(double);
    room = &slabs_.back()->values[used_++ * kBlock];
  }
  std::copy_n(values, kBlock, room);
  return room;
}

bool KeptDraws::copy(std::uint64_t block, double* to) {
  const double* values = nullptr;
  {
    const std::lock_guard lock(mutex_);
    if (block >= blocks_.size() || blocks_[block] == nullptr) return false;
    values = blocks_[block];
  }
  std::copy_n(values, kBlock, to);
  store_.count_reuse();
  return true;
}

void KeptDraws::offer(std::uint64_t block, const double* values) {
  constexpr std::uint64_t kLargestGap = 4096;  // that other threads may still fill
  const std::lock_guard lock(mutex_);
  if (block > blocks_.size() + kLargestGap || (block < blocks_.size() && blocks_[block] != nullptr))
    return;
  const double* kept = store_.keep(values);
  if (kept == nullptr) return;
  if (block >= blocks_.size()) blocks_.resize(block + 1);
  blocks_[block] = kept;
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
    if (!entry.kept && entry.first_user != user) entry.kept = std::make_unique<KeptDraws>(store_);
    operation.kept = entry.kept.get();
  }
}

}  // namespace gumshoe::engine
