#include "engine/store/packing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/run/interruption.hpp"
#include "engine/store/atomic_file.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

using ChunkSink = std::function<void(std::size_t series, std::uint64_t first, const Chunk&)>;

// One file is open at a time. Returns false if some chunks have no checksum.
bool read_chunks(const SampleSet& set, std::span<const std::size_t> files, const StopRequest* stop,
                 const ChunkSink& sink) {
  std::map<std::size_t, std::map<std::size_t, std::vector<Range>>> wanted;
  for (std::size_t series = 0; series < set.series.size(); ++series) {
    for (const Piece& piece : set.series[series].pieces) {
      if (std::ranges::binary_search(files, piece.file))
        wanted[piece.file][series].push_back({piece.first, piece.end});
    }
  }
  bool has_checksums = true;
  for (const auto& [index, of_file] : wanted) {
    const fs::path& path = set.files[index].path;
    std::optional<Hdf5File> file;
    for (const auto& [series, ranges] : of_file) {
      const std::string& dataset = set.series[series].dataset;
      std::optional<Hdf5Series> source;
      const auto read = [&](std::uint64_t first, std::uint64_t end) {
        try {
          if (!file) file = Hdf5File::open(path);
          if (!source) source = file->open_series(dataset, kBatch);
          has_checksums = has_checksums && source->has_checksums();
          return source->read(first);
        } catch (const Hdf5Error& error) {
          throw InputError(fmt::format("trials {} to {} of {} in '{}' are damaged ({})", first + 1,
                                       std::min(first + kBatch, end), dataset, path.string(),
                                       error.what()));
        }
      };
      for (const Range& range : ranges) {
        for (std::uint64_t first = range.first; first < range.end; first += kBatch) {
          throw_if_stopped(stop);
          sink(series, first, read(first, range.end));
        }
      }
    }
  }
  return has_checksums;
}

void copy_trials(const SampleSet& set, std::span<const std::size_t> files, Hdf5File& to,
                 const StopRequest* stop) {
  std::map<std::size_t, Hdf5Series> copies;
  read_chunks(set, files, stop, [&](std::size_t series, std::uint64_t first, const Chunk& chunk) {
    auto copy = copies.find(series);
    if (copy == copies.end()) {
      copy = copies.emplace(series, to.create_series(set.series[series].dataset, kBatch)).first;
      copy->second.resize(set.series[series].trials);
    }
    copy->second.write(first, chunk);
  });
  for (auto& [series, copy] : copies) copy.close();
}

Origins origins_of(const SampleSet& set, std::span<const std::size_t> files) {
  Origins origins;
  for (const Series& series : set.series) {
    const std::string group = series.group();
    for (const Piece& piece : series.pieces) {
      if (std::ranges::binary_search(files, piece.file)) origins.emplace(piece.origin, group);
    }
  }
  return origins;
}

void write_file(const fs::path& named, const fs::path& path, const RecordWriter& write) {
  UnfinishedFile unfinished(named);
  try {
    Hdf5File file = Hdf5File::create(unfinished.path());
    write(file);
    file.close();
  } catch (const Hdf5Error& error) {
    throw RunError(fmt::format("cannot write '{}': {}", named.string(), error.what()));
  }
  unfinished.publish(path);
}

bool is_own_part(const fs::path& named, const fs::path& path) {
  const std::string name = path.filename().string();
  return name.starts_with(part_prefix(named)) || name.starts_with(named.stem().string() + ".part-");
}

bool lists_file(std::span<const Part> parts, const fs::path& path) {
  return std::ranges::count(parts, path.filename().string(), &Part::name) > 0;
}

void remove_unless_listed(const fs::path& named, const fs::path& path, std::span<const Part> kept) {
  std::error_code ignored;
  if (is_own_part(named, path) && !lists_file(kept, path)) fs::remove(path, ignored);
}

// Writes the named file, then deletes the parts that it and its forerunner no longer need.
void replace_named(const fs::path& named, const SampleSet& set, std::span<const Part> kept,
                   const RecordWriter& write) {
  const std::vector<Part> replaced = parts_of(named);
  write_file(named, named, [&](Hdf5File& file) {
    write(file);
    write_parts(file, kept);
  });
  for (const TrialFile& file : set.files) remove_unless_listed(named, file.path, kept);
  for (const Part& part : replaced) remove_unless_listed(named, part_path(named, part.name), kept);
}

// A packed file that is about to be replaced lives on as a part, under a second name.
void make_part(const fs::path& named, TrialFile& file) {
  std::error_code error;
  const bool is_beside = fs::equivalent(folder_of(file.path), folder_of(target_of(named)), error);
  if (is_beside && file.path.filename().string().starts_with(part_prefix(named))) return;
  const fs::path path = joined_part_path(named, file.token);
  fs::create_hard_link(file.path, path, error);
  if (error && error != std::errc::file_exists) {
    UnfinishedFile copy(named);
    if (!fs::copy_file(file.path, copy.path(), fs::copy_options::overwrite_existing, error))
      throw RunError(fmt::format("cannot write '{}': {}", path.string(), error.message()));
    copy.publish(path);
  }
  file.path = path;
}

}  // namespace

void pack(const fs::path& named, const SampleSet& set, const RecordWriter& record,
          const StopRequest* stop) {
  check_free_space(named, set.bytes());
  const std::vector<std::size_t> files = set.files_in_use();
  // A stored set knows only its present parts, and each of those knows what it was joined from.
  Origins origins = origins_of(set, files);
  const Origins direct = origins;
  for (const TrialFile& file : set.files) {
    for (const auto& origin : file.origins) {
      if (direct.contains({file.token, origin.second})) origins.insert(origin);
    }
  }
  replace_named(named, set, {}, [&](Hdf5File& file) {
    copy_trials(set, files, file, stop);
    write_origins(file, origins);
    file.set_attribute("token", fresh_token());
    record(file);
  });
}

void join_parts(const fs::path& named, SampleSet& set, const StopRequest* stop) {
  const std::vector<std::size_t> used = set.files_in_use();
  const std::vector<Part> presented = parts_of(named);
  for (std::size_t i = 0; i < kMostParts; ++i) {
    const std::size_t first = used.size() * i / kMostParts;
    const auto files = std::span(used).subspan(first, used.size() * (i + 1) / kMostParts - first);
    if (files.size() < 2) continue;
    const std::uint64_t token = fresh_token();
    const TrialFile joined{joined_part_path(named, token), token, origins_of(set, files)};
    write_file(named, joined.path, [&](Hdf5File& file) {
      stamp_part(file, token);
      copy_trials(set, files, file, stop);
      write_origins(file, joined.origins);
    });
    for (Series& series : set.series) {
      for (Piece& piece : series.pieces) {
        if (std::ranges::binary_search(files, piece.file)) piece.file = set.files.size();
      }
    }
    set.files.push_back(joined);
    for (const std::size_t file : files)
      remove_unless_listed(named, set.files[file].path, presented);
  }
}

std::size_t present_parts(const fs::path& named, SampleSet set, const RecordWriter& record) {
  std::vector<Part> parts;
  for (const std::size_t index : set.files_in_use()) {
    TrialFile& file = set.files[index];
    make_part(named, file);
    parts.push_back({file.path.filename().string(), file.token, fs::file_size(file.path)});
  }
  replace_named(named, set, parts, [&](Hdf5File& file) {
    for (const Series& series : set.series) {
      std::vector<VirtualSource> sources;
      for (const Piece& piece : series.pieces) {
        const std::string name = set.files[piece.file].path.filename().string();
        if (sources.empty() || sources.back().file != name || sources.back().end != piece.first)
          sources.push_back({name, piece.first, piece.end});
        sources.back().end = piece.end;
      }
      file.write_virtual(series.dataset, series.trials, sources);
    }
    record(file);
  });
  return parts.size();
}

void remove_parts(const fs::path& named, std::span<const Part> parts) {
  for (const Part& part : parts) remove_unless_listed(named, part_path(named, part.name), {});
}

void remove_packed_parts(const fs::path& named) {
  std::set<std::string> endings;
  for (const auto& [token, group] : read_origins(Hdf5File::open(named)))
    endings.insert(fmt::format("-{:016x}.h5", token));
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(target_of(named)), ignored)) {
    const std::string name = entry.path().filename().string();
    if (is_own_part(named, name) && endings.contains(name.substr(name.rfind('-'))))
      fs::remove(entry.path(), ignored);
  }
}

bool verify_trials(const SampleSet& set, const StopRequest* stop) {
  return read_chunks(set, set.files_in_use(), stop, [](auto&&...) {});
}

std::string set_warning(const fs::path& named, std::size_t parts) {
  return fmt::format(
      "the trials are not in '{0}' itself, but in {1} {2} beside it, and HDF5 reads a part that it "
      "cannot open as NaN, with no error. 'gumshoe pack {0}' makes them one file",
      named.string(), parts, parts == 1 ? "part" : "parts");
}

}  // namespace gumshoe::engine
