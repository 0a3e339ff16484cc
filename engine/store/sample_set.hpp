#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "engine/store/sample_format.hpp"

// Where the trials of a run lie, while they are in several files.
namespace gumshoe::engine {

/// A file that holds trials: a part, or a file that parts were packed into.
struct TrialFile {
  std::filesystem::path path;
  std::uint64_t token = 0;
  Origins origins;
};

/// Trials [first, end) of one dataset.
struct Piece {
  std::size_t file;  ///< in SampleSet::files
  std::uint64_t first;
  std::uint64_t end;
  std::uint64_t origin;  ///< the token of the part that they were written to
};

struct Series {
  std::string dataset;
  std::uint64_t trials = 0;
  std::vector<Piece> pieces;

  [[nodiscard]] std::string group() const { return dataset.substr(0, dataset.rfind('/')); }
};

struct SampleSet {
  std::vector<TrialFile> files;  ///< some may hold no piece
  std::vector<Series> series;

  [[nodiscard]] double bytes() const;
  /// The files that hold a piece, in order.
  [[nodiscard]] std::vector<std::size_t> files_in_use() const;
};

/// The datasets of one simulation, and the parts that its trials were written to.
struct StoredSimulation {
  std::vector<std::string> datasets;
  std::uint64_t trials = 0;
  std::vector<Segment> segments;
};

/// "mass.part-" for mass.h5, or for a link that leads to it.
std::string part_prefix(const std::filesystem::path& named);
/// The path of a new part that holds the trials of others.
std::filesystem::path joined_part_path(const std::filesystem::path& named, std::uint64_t token);
/// Where the part called `name` lies.
std::filesystem::path part_path(const std::filesystem::path& named, const std::string& name);

// These throw InputError for a part that is missing, cut or foreign.
std::vector<TrialFile> checked_parts(const std::filesystem::path& named,
                                     std::span<const Part> parts);
/// The files that hold the trials of `work` now, packed or not.
std::vector<TrialFile> files_of_work(const std::filesystem::path& named, const Work& work);
SampleSet set_of_run(const std::filesystem::path& named, const Work& work,
                     std::span<const StoredSimulation> simulations);
/// Of a finished run, whose named file is open as `file`. It need not have parts.
SampleSet stored_set(const std::filesystem::path& named, const Hdf5File& file);

}  // namespace gumshoe::engine
