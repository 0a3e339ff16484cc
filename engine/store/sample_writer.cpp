#include "engine/store/sample_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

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

std::string SampleWriter::own_prefix() const {
  return fmt::format("{}{:08x}-", part_prefix(path_), run_token_.value_or(0) >> 32U);
}

void SampleWriter::open() {
  file_ = Hdf5File::create(unfinished_.emplace(path_).path());
  if (!run_token_) return;
  token_ = fresh_token();
  stamp_part(*file_, token_);
}

void SampleWriter::close_series() {
  for (Hdf5Series& series : series_) series.close();
}

// The disk then works while the trials run, rather than all at the end.
void SampleWriter::flush_in_background() {
  if (flush_.valid() && flush_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  await_flush();
  flush_ = std::async(std::launch::async, [descriptor = unfinished_->descriptor()] {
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
  unfinished_->publish(path);
}

void SampleWriter::begin_simulation(std::vector<std::string> datasets) {
  guarded([&] { close_series(); });
  datasets_ = std::move(datasets);
  series_.resize(datasets_.size());
}

void SampleWriter::begin_stage(std::uint64_t trials) {
  trials_ = trials;
  guarded([&] {
    for (Hdf5Series& series : series_) {
      if (series.is_open()) series.resize(trials);
    }
  });
}

// Each chunk goes to its place in trial order. In a part, those of other ranks take no room.
void SampleWriter::write(std::size_t column, std::uint64_t batch, std::span<const double> values) {
  const Chunk chunk(values);
  guarded([&] {
    if (!file_) open();
    if (!series_[column].is_open()) {
      series_[column] = file_->create_series(datasets_[column], kBatch);
      series_[column].resize(trials_);
    }
    series_[column].write(batch * kBatch, chunk);
    if (++chunks_written_ % kChunksPerFlush == 0) flush_in_background();
  });
}

std::optional<Part> SampleWriter::close_part() {
  if (!file_ || !run_token_) return std::nullopt;
  const fs::path path =
      folder_of(target_of(path_)) / fmt::format("{}{:016x}.h5", own_prefix(), token_);
  guarded([&] { close_as(path); });
  return Part{path.filename().string(), token_, fs::file_size(path)};
}

void SampleWriter::remove_strays(std::span<const Part> recorded) const {
  const std::vector<Part> in_use = parts_of(path_);
  std::error_code ignored;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(folder_of(target_of(path_)), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(own_prefix()) && !lists(recorded, name) && !lists(in_use, name)) {
      fs::remove(entry.path(), ignored);
    }
  }
}

void SampleWriter::finish(const RecordWriter& record) {
  const std::vector<Part> replaced = parts_of(path_);
  guarded([&] {
    if (!file_) open();
    record(*file_);
    write_parts(*file_, {});
    close_as(path_);
  });
  remove_parts(path_, replaced);
}

}  // namespace gumshoe::engine
