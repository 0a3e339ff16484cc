#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "engine/store/work.hpp"

namespace gumshoe::engine {

constexpr std::string_view kCheckpointStamp = "gumshoe-checkpoint\n";

/// What must be the same for saved work to be taken up.
struct RunIdentity {
  std::uint64_t scenario_hash = 0;
  std::uint64_t seed = 0;
  double coverage = 0;
  std::uint64_t digits = 0;
  bool portable = false;  ///< the portable instruction set rounds differently
  bool samples = false;
  bool sample_inputs = false;
};

struct Checkpoint {
  RunIdentity identity;
  std::uint64_t run_token = 0;  ///< names the parts of its samples
  std::uint64_t trials = 0;     ///< 0 for an adaptive run
  std::uint64_t shard = 1;
  std::uint64_t shard_count = 1;
  bool finished = false;
  Work work;
};

std::string encode(const Checkpoint& checkpoint);
/// Throws InputError for bytes that are foreign, damaged or of a newer format.
Checkpoint decode_checkpoint(std::string_view bytes);

/// The hash of a study takes in its trials. This gives it for another number, or 0 for adaptive.
using HashAtTrials = std::function<std::uint64_t(std::uint64_t trials)>;

/// Throws InputError that names the file, also if it was made for another run than `wanted`.
Checkpoint read_checkpoint(const std::filesystem::path& path, const RunIdentity& wanted,
                           const HashAtTrials& hash_at = {});

/// Throws InputError for a shard that is missing, repeated, unfinished or from another run.
Checkpoint merge_shards(std::span<const std::filesystem::path> paths, const RunIdentity& wanted);

}  // namespace gumshoe::engine
