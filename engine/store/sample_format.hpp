#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <vector>

#include "engine/store/hdf5_file.hpp"
#include "engine/store/stored_run.hpp"
#include "engine/store/work.hpp"

// What a samples file holds beside its trials; docs/files.md describes it.
namespace gumshoe::engine {

constexpr const char* kSamplesFormat = "gumshoe-samples";
constexpr const char* kPartFormat = "gumshoe-samples-part";

/// The parts whose trials were copied into a file: the token of each, with the group of datasets.
/// A checkpoint names those parts for good, and finds their trials through this.
using Origins = std::set<std::pair<std::uint64_t, std::string>>;

void stamp_part(Hdf5File& file, std::uint64_t token);
void write_record(Hdf5File& file, const StoredRun& run, std::uint64_t seed);
/// The same, as another file has it.
void copy_record(const Hdf5File& from, Hdf5File& to);
/// Every file with a record needs this too, if only with no parts.
void write_parts(Hdf5File& file, std::span<const Part> parts);
void write_origins(Hdf5File& file, const Origins& origins);

// These throw InputError or Hdf5Error, with no name of the file.
Hdf5File open_samples(const std::filesystem::path& path);
StoredRun read_record(const Hdf5File& file);
std::vector<Part> read_parts(const Hdf5File& file);
Origins read_origins(const Hdf5File& file);

/// The parts of the set at `path`; none if there is no such set.
std::vector<Part> parts_of(const std::filesystem::path& path);

}  // namespace gumshoe::engine
