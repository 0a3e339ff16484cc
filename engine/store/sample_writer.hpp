#pragma once

#include <filesystem>
#include <future>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/store/hdf5_file.hpp"
#include "engine/store/stored_run.hpp"
#include "engine/store/work.hpp"

namespace gumshoe::engine {

/// The datasets of one simulation, and the parts that hold their trials.
struct StoredSimulation {
  std::vector<std::string> datasets;
  std::uint64_t trials = 0;
  std::vector<Segment> segments;
};

/// Streams one process's trials to HDF5, under a temporary name until a file is whole.
/// Every member throws RunError for a failed write.
class SampleWriter {
 public:
  /// With a `run_token` the trials go into parts, and the named file presents them as one.
  SampleWriter(std::filesystem::path path, std::optional<std::uint64_t> run_token);
  SampleWriter(const SampleWriter&) = delete;
  SampleWriter& operator=(const SampleWriter&) = delete;
  ~SampleWriter();

  void begin_simulation(std::vector<std::string> datasets);
  void begin_stage(std::uint64_t trials);
  /// From any thread.
  void write(std::size_t column, std::uint64_t batch, std::span<const double> values);

  /// Of the part that the last write went into.
  [[nodiscard]] std::uint64_t token() const { return token_; }
  /// Puts the open part on the disk, if there is one. The next write starts another.
  std::optional<Part> close_part();

  /// Removes what a killed process of this run left unfinished or unrecorded.
  void remove_strays(std::span<const Part> recorded) const;
  /// Completes the named file. The parts of the set that it replaces go, unless they are in
  /// `parts`.
  void finish(const StoredRun& run, std::uint64_t seed,
              std::span<const StoredSimulation> simulations, std::span<const Part> parts);

 private:
  template <class Action>
  void guarded(Action action);
  [[nodiscard]] std::string part_prefix() const;
  void open(const std::filesystem::path& temporary);
  void flush_in_background();
  void await_flush();
  void close_series();
  void close_as(const std::filesystem::path& path);

  std::filesystem::path path_;
  std::optional<std::uint64_t> run_token_;
  std::uint64_t token_ = 0;
  std::filesystem::path temporary_;
  std::optional<Hdf5File> file_;
  std::future<int> flush_;  ///< its errno; after `file_`, so that it ends before that closes
  std::vector<std::string> datasets_;
  std::vector<Hdf5Id> series_;
  std::uint64_t trials_ = 0;
  std::uint64_t chunks_written_ = 0;
  std::optional<std::string> failure_;
  std::mutex mutex_;
};

}  // namespace gumshoe::engine
