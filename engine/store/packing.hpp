#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "engine/store/sample_set.hpp"

// From many files to one, or to few. Nothing is deleted before its copy is on the disk.
// Damage to a part throws InputError, and a failed write RunError.
namespace gumshoe::engine {

/// HDF5 keeps every part of a set open, and reads one that it cannot open as NaN. The usual limit
/// is 1024 open files, and 256 on macOS.
constexpr std::size_t kMostParts = 64;

using RecordWriter = std::function<void(Hdf5File&)>;

/// Writes `named` as one self-contained file, then deletes its parts.
void pack(const std::filesystem::path& named, const SampleSet& set, const RecordWriter& record,
          const StopRequest* stop);
/// Joins neighbouring files of the set until kMostParts are left, with little room to spare.
/// After a failure `set` still describes the files.
void join_parts(const std::filesystem::path& named, SampleSet& set, const StopRequest* stop);
/// Writes `named` as a file that presents the parts. Returns their number.
std::size_t present_parts(const std::filesystem::path& named, SampleSet set,
                          const RecordWriter& record);

/// Deletes those of `parts` that were made for `named`. A copy of a set shares the original's.
void remove_parts(const std::filesystem::path& named, std::span<const Part> parts);
/// Deletes the parts that a kill left behind after they were packed into `named`.
void remove_packed_parts(const std::filesystem::path& named);

/// Reads every trial. False if some have no checksum.
bool verify_trials(const SampleSet& set, const StopRequest* stop);

std::string set_warning(const std::filesystem::path& named, std::size_t parts);

}  // namespace gumshoe::engine
