#include "engine/store/checkpoint.hpp"

#include <fmt/core.h>

#include <fstream>

#include "engine/random/hash.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::uint64_t kCheckpointVersion = 1;

std::string file_bytes(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError(error.message());
  std::ifstream file(path, std::ios::binary);
  // The stamp first, so that a huge foreign file is not read whole.
  std::string bytes(std::min<std::size_t>(size, kCheckpointStamp.size()), '\0');
  file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (bytes == kCheckpointStamp) {
    bytes.resize(size);
    file.read(bytes.data() + kCheckpointStamp.size(),
              static_cast<std::streamsize>(size - kCheckpointStamp.size()));
  }
  if (!file) throw InputError("it cannot be read");
  return bytes;
}

void check_identity(const RunIdentity& saved, const RunIdentity& wanted) {
  const auto same = [](std::string_view name, auto was, auto is) {
    if (was != is) throw InputError(fmt::format("it was made with {} {}, not {}", name, was, is));
  };
  same("seed", saved.seed, wanted.seed);
  same("coverage", saved.coverage, wanted.coverage);
  same("digits", saved.digits, wanted.digits);
  if (saved.scenario_hash != wanted.scenario_hash) {
    throw InputError("it was made from another scenario, or its data or settings have changed");
  }
  if (saved.portable != wanted.portable) {
    throw InputError(saved.portable
                         ? "it was made with the portable instruction set; set GUMSHOE_SIMD=scalar"
                         : "it was made with AVX2 or AVX-512, and needs one of them");
  }
  if (saved.samples != wanted.samples) {
    throw InputError(saved.samples ? "it was made with --samples; give the same again"
                                   : "it was made without --samples, so its trials were not kept");
  }
  if (saved.sample_inputs != wanted.sample_inputs) {
    throw InputError(
        fmt::format("it was made {} --sample-inputs", saved.sample_inputs ? "with" : "without"));
  }
}

}  // namespace

std::string encode(const Checkpoint& checkpoint) {
  const RunIdentity& identity = checkpoint.identity;
  ByteWriter out;
  out.word(identity.scenario_hash)
      .word(identity.seed)
      .number(identity.coverage)
      .word(identity.digits);
  out.flag(identity.portable).flag(identity.samples).flag(identity.sample_inputs);
  out.word(checkpoint.run_token).word(checkpoint.trials);
  out.word(checkpoint.shard).word(checkpoint.shard_count).flag(checkpoint.finished);
  checkpoint.work.write(out);
  std::string body = out.take();
  ByteWriter frame;
  frame.encoded(kCheckpointStamp).word(kCheckpointVersion).word(body.size());
  const std::string tail = ByteWriter().word(Hash().text(body).value()).take();
  return std::move(body.insert(0, frame.take()).append(tail));
}

Checkpoint decode_checkpoint(std::string_view bytes) {
  if (!bytes.starts_with(kCheckpointStamp))
    throw InputError("it is damaged, or not a gumshoe checkpoint");
  ByteReader frame(bytes.substr(kCheckpointStamp.size()));
  if (const std::uint64_t version = frame.word(); version != kCheckpointVersion) {
    throw InputError(
        fmt::format("it has format version {}, and this gumshoe reads up to {}; it "
                    "needs a newer gumshoe",
                    version, kCheckpointVersion));
  }
  const std::string_view body = frame.text();
  if (frame.word() != Hash().text(body).value() || !frame.at_end())
    throw InputError("it is damaged");
  ByteReader in(body);
  return {{in.word(), in.word(), in.number(), in.word(), in.flag(), in.flag(), in.flag()},
          in.word(),
          in.word(),
          in.word(),
          in.word(),
          in.flag(),
          Work::read(in)};
}

Checkpoint read_checkpoint(const std::filesystem::path& path, const RunIdentity& wanted,
                           const HashAtTrials& hash_at) {
  try {
    Checkpoint checkpoint = decode_checkpoint(file_bytes(path));
    if (hash_at && checkpoint.identity.scenario_hash == hash_at(checkpoint.trials))
      checkpoint.identity.scenario_hash = wanted.scenario_hash;
    check_identity(checkpoint.identity, wanted);
    return checkpoint;
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot use the checkpoint '{}': {}", path.string(), error.what()));
  }
}

Checkpoint merge_shards(std::span<const std::filesystem::path> paths, const RunIdentity& wanted) {
  Checkpoint whole{wanted};
  std::map<std::uint64_t, std::string> seen;
  std::uint64_t count = 0;
  for (const std::filesystem::path& path : paths) {
    Checkpoint shard = read_checkpoint(path, wanted);
    const auto refuse = [&](const std::string& cause) {
      throw InputError(fmt::format("cannot merge '{}', shard {}/{}: {}", path.string(), shard.shard,
                                   shard.shard_count, cause));
    };
    if (seen.empty()) {
      count = shard.shard_count;
      whole.trials = shard.trials;
    }
    if (shard.shard_count != count || shard.trials != whole.trials) {
      refuse(fmt::format("'{}' has another number of shards or trials", paths[0].string()));
    }
    if (const auto [entry, is_new] = seen.try_emplace(shard.shard, path.string()); !is_new) {
      refuse(fmt::format("it is repeated; '{}' is the same shard", entry->second));
    }
    if (!shard.finished) refuse("it is unfinished; run its command again first");
    whole.work.merge(std::move(shard.work));
  }
  for (std::uint64_t number = 1; number <= count; ++number) {
    if (seen.contains(number)) continue;
    throw InputError(fmt::format("cannot merge: shard {}/{} is missing ({} of {} were given)",
                                 number, count, seen.size(), count));
  }
  return whole;
}

}  // namespace gumshoe::engine
