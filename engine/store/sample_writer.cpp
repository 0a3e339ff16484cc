#include "engine/store/sample_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <map>

#include "engine/store/atomic_file.hpp"
#include "engine/store/sample_format.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kChunksPerFlush = 128;

bool lists(std::span<const Part> parts, const std::string& name) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](const Part& part) { return part.name == name; });
}

}  // namespace

SampleWriter::SampleWriter(fs::path path, std::optional<std::uint64_t> run_token)
    : path_(std::move(path)), run_token_(run_token) {}

SampleWriter::~SampleWriter() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

template <class Action>
void SampleWriter::guarded(Action action) {
  const std::lock_guard lock(mutex_);
  try {
    if (!failure_) action();
  } catch (const Hdf5Error& error) {
    failure_ = fmt::format("cannot write '{}': {}", path_.string(), error.what());
  }
  if (failure_) throw RunError(*failure_);
}

std::string SampleWriter::part_prefix() const {
  return fmt::format("{}.part-{:08x}-", path_.stem().string(), run_token_.value_or(0) >> 32U);
}

void SampleWriter::open(const fs::path& temporary) {
  temporary_ = temporary;
  file_ = Hdf5File::create(temporary_);
}

void SampleWriter::close_series() {
  for (Hdf5Id& series : series_) series.close();
}

// The disk then works while the trials run, rather than all at the end.
void SampleWriter::flush_in_background() {
  if (flush_.valid() && flush_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  await_flush();
  flush_ = std::async(std::launch::async, [descriptor = file_->descriptor()] {
    return flush_to_disk(descriptor) ? 0 : errno;
  });
}

// The system reports a failed flush only once, so a later one that succeeds proves nothing.
void SampleWriter::await_flush() {
  const int error = flush_.valid() ? flush_.get() : 0;
  if (error != 0) throw Hdf5Error(std::strerror(error));
}

void SampleWriter::close_as(const fs::path& path) {
  await_flush();
  close_series();
  file_->close();
  file_.reset();
  publish(temporary_, path);
  temporary_.clear();
}

void SampleWriter::begin_simulation(std::vector<std::string> datasets) {
  guarded([&] { close_series(); });
  datasets_ = std::move(datasets);
  series_.resize(datasets_.size());
}

void SampleWriter::begin_stage(std::uint64_t trials) {
  trials_ = trials;
  guarded([&] {
    for (const Hdf5Id& series : series_) {
      if (series.is_open()) Hdf5File::resize(series, trials);
    }
  });
}

// Each chunk goes to its place in trial order. In a part, those of other ranks take no room.
void SampleWriter::write(std::size_t column, std::uint64_t batch, std::span<const double> values) {
  guarded([&] {
    if (!file_ && run_token_) {
      token_ = fresh_token();
      open(folder_of(path_) / fmt::format("{}{:016x}.unfinished", part_prefix(), token_));
      stamp_part(*file_, token_);
    }
    if (!file_) open(temporary_for(path_));
    if (!series_[column].is_open()) {
      series_[column] = file_->create_series(datasets_[column], kBatch);
      Hdf5File::resize(series_[column], trials_);
    }
    Hdf5File::write_chunk(series_[column], batch * kBatch, values);
    if (++chunks_written_ % kChunksPerFlush == 0) flush_in_background();
  });
}

std::optional<Part> SampleWriter::close_part() {
  if (!file_ || !run_token_) return std::nullopt;
  const fs::path path = fs::path(temporary_).replace_extension(".h5");
  guarded([&] { close_as(path); });
  return Part{path.filename().string(), token_, fs::file_size(path)};
}

void SampleWriter::remove_strays(std::span<const Part> recorded) const {
  const std::vector<Part> in_use = parts_of(path_);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(path_), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(part_prefix()) && !lists(recorded, name) && !lists(in_use, name)) {
      fs::remove(entry.path(), ignored);
    }
  }
}

void SampleWriter::finish(const StoredRun& run, std::uint64_t seed,
                          std::span<const StoredSimulation> simulations,
                          std::span<const Part> parts) {
  const std::vector<Part> replaced = parts_of(path_);
  std::map<std::uint64_t, std::string> names;
  for (const Part& part : parts) names[part.token] = part.name;
  guarded([&] {
    if (!file_) open(temporary_for(path_));
    for (const StoredSimulation& simulation : run_token_ ? simulations : simulations.first(0)) {
      std::vector<VirtualSource> sources;
      for (const auto& [token, batches] : simulation.segments) {
        sources.push_back({names.at(token), batches.first * kBatch,
                           std::min(batches.end * kBatch, simulation.trials)});
      }
      for (const std::string& dataset : simulation.datasets)
        file_->write_virtual(dataset, simulation.trials, sources);
    }
    write_record(*file_, run, seed, parts);
    close_as(path_);
  });
  std::error_code ignored;
  for (const Part& part : replaced) {
    // A set that was renamed or copied may share its parts with the original.
    const bool own = part.name.starts_with(path_.stem().string() + ".part-");
    if (own && !lists(parts, part.name)) fs::remove(folder_of(path_) / part.name, ignored);
  }
}

}  // namespace gumshoe::engine
