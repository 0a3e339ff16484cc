#pragma once

#include <filesystem>
#include <future>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/store/atomic_file.hpp"
#include "engine/store/packing.hpp"

namespace gumshoe::engine {

/// Streams one process's trials to HDF5, under a temporary name until a file is whole.
/// Every member throws RunError for a failed write.
class SampleWriter {
 public:
  /// With a `run_token` the trials go into parts, and else straight into the named file.
  SampleWriter(std::filesystem::path path, std::optional<std::uint64_t> run_token);

  void begin_simulation(std::vector<std::string> datasets);
  void begin_stage(std::uint64_t trials);
  /// From any thread.
  void write(std::size_t column, std::uint64_t batch, std::span<const double> values);

  [[nodiscard]] bool writes_parts() const { return run_token_.has_value(); }
  /// Of the part that the last write went into.
  [[nodiscard]] std::uint64_t token() const { return token_; }
  /// Puts the open part on the disk, if there is one. The next write starts another.
  std::optional<Part> close_part();

  /// Removes the parts that a killed process of this run left unrecorded.
  void remove_strays(std::span<const Part> recorded) const;
  /// Completes the named file of a run without parts. Those of the set that it replaces go.
  void finish(const RecordWriter& record);

 private:
  template <class Action>
  void guarded(Action action);
  [[nodiscard]] std::string own_prefix() const;
  void open();
  void flush_in_background();
  void await_flush();
  void close_series();
  void close_as(const std::filesystem::path& path);

  std::filesystem::path path_;
  std::optional<std::uint64_t> run_token_;
  std::uint64_t token_ = 0;
  std::optional<UnfinishedFile> unfinished_;
  std::optional<Hdf5File> file_;
  std::future<int> flush_;  ///< its errno; after the file, so that it ends before that closes
  std::vector<std::string> datasets_;
  std::vector<Hdf5Series> series_;
  std::uint64_t trials_ = 0;
  std::uint64_t chunks_written_ = 0;
  std::optional<std::string> failure_;
  std::mutex mutex_;
};

}  // namespace gumshoe::engine
