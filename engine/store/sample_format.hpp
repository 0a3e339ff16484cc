#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "engine/store/hdf5_file.hpp"
#include "engine/store/stored_run.hpp"
#include "engine/store/work.hpp"

// What a samples file holds beside its trials; docs/files.md describes it.
namespace gumshoe::engine {

void stamp_part(Hdf5File& file, std::uint64_t token);
void write_record(Hdf5File& file, const StoredRun& run, std::uint64_t seed,
                  std::span<const Part> parts);

/// Throws InputError for a part beside `path` that is missing, cut or foreign.
void check_parts(const std::filesystem::path& path, std::span<const Part> parts);

/// The parts of the set at `path`; none if there is no such set.
std::vector<Part> parts_of(const std::filesystem::path& path);

}  // namespace gumshoe::engine
