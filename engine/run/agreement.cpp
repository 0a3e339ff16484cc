#include "engine/run/agreement.hpp"

#include <fmt/core.h>

#include "engine/simd/simd.hpp"
#include "engine/store/bytes.hpp"
#include "engine/store/file_lock.hpp"

namespace gumshoe::engine {
namespace {

// The hash comes last, since it takes in several of the others.
std::vector<std::pair<std::string, std::string>> facts_of(const RunOptions& options,
                                                          const RunPlan& plan) {
  const auto named = [](const std::filesystem::path& path) {
    return path.empty() ? "none" : fmt::format("'{}'", path.string());
  };
  const Shard shard = plan.shard.value_or(Shard{});
  return {{"the version of gumshoe", std::string(version())},
          {"the instruction set", active_simd() == Simd::scalar ? "portable" : "AVX2 or AVX-512"},
          {"the seed", std::to_string(options.seed)},
          {"the number of trials", options.trials ? std::to_string(*options.trials) : "adaptive"},
          {"the limit of trials", std::to_string(options.max_trials)},
          {"the coverage probability", fmt::format("{}", options.coverage)},
          {"the number of digits", std::to_string(options.digits)},
          {"--samples", named(plan.samples)},
          {"--sample-inputs", plan.sample_inputs ? "on" : "off"},
          {"--checkpoint", named(plan.checkpoint)},
          {"--shard", plan.shard ? fmt::format("{}/{}", shard.number, shard.count) : "none"},
          {"the hash of the scenario, its data and its settings",
           fmt::format("{:016x}", plan.scenario_hash)}};
}

}  // namespace

void check_same_run(const RunOptions& options, const RunPlan& plan, Cluster& cluster) {
  const auto facts = facts_of(options, plan);
  ByteWriter own;
  for (const auto& [name, value] : facts) own.text(value);
  const std::string first = cluster.from_first(own.take());
  ByteReader in(first);
  for (const auto& [name, value] : facts) {
    const std::string_view expected = in.text();
    if (value == expected) continue;
    throw InputError(fmt::format(
        "the ranks were not given the same run: {} is {} on rank 0, but {} on rank {}. Every rank "
        "needs the same command and the same files; for separate runs, set GUMSHOE_MPI=off",
        name, expected, value, cluster.rank()));
  }
  cluster.from_first("");  // nothing is written before all have agreed
}

void check_same_folder(const std::filesystem::path& samples, Cluster& cluster) {
  cluster.from_first("");
  if (Descriptor(FileLock::path_for(samples), O_RDONLY).is_open()) return;
  throw InputError(fmt::format(
      "'{}' leads to another folder on rank {} than on rank 0: the samples need one that all share",
      samples.string(), cluster.rank()));
}

}  // namespace gumshoe::engine
