#include "engine/store/sample_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/store/output_path.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPartMark = ".part-";
constexpr std::string_view kJoinedMark = "joined-";

[[noreturn]] void refuse_part(const fs::path& path, std::string_view fault) {
  throw InputError(fmt::format("the part '{}' of the samples {}", path.string(), fault));
}

TrialFile opened(const fs::path& path) {
  const Hdf5File file = Hdf5File::open(path);
  return {path, file.number_attribute("token").value_or(0), read_origins(file)};
}

TrialFile checked_part(const fs::path& named, const Part& part) {
  const fs::path path = part_path(named, part.name);
  std::error_code error;
  const std::uintmax_t bytes = fs::file_size(path, error);
  if (error) refuse_part(path, "is missing");
  try {
    TrialFile file = opened(path);
    if (file.token != part.token) refuse_part(path, "belongs to another run");
    if (bytes != part.bytes) refuse_part(path, "has changed since it was written");
    return file;
  } catch (const Hdf5Error&) {
    refuse_part(path, bytes < part.bytes ? "is cut short" : "is damaged");
  }
}

// The files that these parts may have been packed into, the named one first.
std::vector<TrialFile> packed_files(const fs::path& named, std::span<const Part> parts) {
  const fs::path target = target_of(named);
  const fs::path folder = folder_of(target);
  std::set<std::string> stems = {target.stem().string()};
  std::set<std::uint64_t> tokens;
  for (const Part& part : parts) {
    stems.insert(part.name.substr(0, part.name.rfind(kPartMark)));
    tokens.insert(part.token);
  }
  std::vector<fs::path> paths = {target};
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const fs::path& path = entry.path();
    const std::string name = path.filename().string();
    const std::size_t mark = name.rfind(std::string(kPartMark).append(kJoinedMark));
    const bool is_named = path.extension() == target.extension() && name != target.filename();
    if (mark != std::string::npos ? stems.contains(name.substr(0, mark))
                                  : is_named && stems.contains(path.stem().string()))
      paths.push_back(path);
  }
  std::vector<TrialFile> files;
  for (const fs::path& path : paths) {
    if (!fs::is_regular_file(path, ignored)) continue;
    try {
      TrialFile file = opened(path);
      const auto is_wanted = [&](const auto& origin) { return tokens.contains(origin.first); };
      if (std::ranges::any_of(file.origins, is_wanted)) files.push_back(std::move(file));
    } catch (const std::runtime_error&) {
      continue;  // if it was needed, a part is reported missing
    }
  }
  return files;
}

[[noreturn]] void refuse_lost(const fs::path& named, const Work& work, std::uint64_t token) {
  const auto part = std::ranges::find(work.parts, token, &Part::token);
  refuse_part(
      part_path(named, part != work.parts.end() ? part->name : fmt::format("{:016x}", token)),
      fmt::format("is missing, and '{}' does not hold its trials either. Bring back the samples "
                  "of this run, or start it afresh with a new checkpoint",
                  named.string()));
}

void check_complete(const Series& series) {
  Ranges held;
  for (const Piece& piece : series.pieces) held.add({piece.first, piece.end});
  if (held.size() != series.trials || held.end() != series.trials)
    throw InputError(fmt::format("some trials of {} are in no part", series.dataset));
}

}  // namespace

double SampleSet::bytes() const {
  double total = 0;
  for (const Series& one : series) total += static_cast<double>(one.trials * sizeof(double));
  return total;
}

std::vector<std::size_t> SampleSet::files_in_use() const {
  std::set<std::size_t> used;
  for (const Series& one : series) {
    for (const Piece& piece : one.pieces) used.insert(piece.file);
  }
  return {used.begin(), used.end()};
}

std::string part_prefix(const fs::path& named) {
  return target_of(named).stem().string().append(kPartMark);
}

fs::path joined_part_path(const fs::path& named, std::uint64_t token) {
  return folder_of(target_of(named)) /
         fmt::format("{}{}{:016x}.h5", part_prefix(named), kJoinedMark, token);
}

fs::path part_path(const fs::path& named, const std::string& name) {
  const fs::path beside_file = folder_of(target_of(named)) / name;
  const fs::path beside_link = folder_of(named) / name;  // where release 1 put it
  std::error_code ignored;
  return !fs::exists(beside_file, ignored) && fs::exists(beside_link, ignored) ? beside_link
                                                                               : beside_file;
}

std::vector<TrialFile> checked_parts(const fs::path& named, std::span<const Part> parts) {
  std::vector<TrialFile> files;
  for (const Part& part : parts) files.push_back(checked_part(named, part));
  return files;
}

std::vector<TrialFile> files_of_work(const fs::path& named, const Work& work) {
  if (work.parts.empty()) return {};
  std::vector<TrialFile> files = packed_files(named, work.parts);
  std::set<std::uint64_t> found;
  for (const TrialFile& file : files) {
    for (const auto& [token, group] : file.origins) found.insert(token);
  }
  std::error_code ignored;
  for (const Part& part : work.parts) {
    if (!fs::exists(part_path(named, part.name), ignored)) continue;
    files.push_back(checked_part(named, part));
    found.insert(part.token);
  }
  for (const auto& [position, simulation] : work.simulations) {
    for (const Segment& segment : simulation.segments) {
      if (!found.contains(segment.token)) refuse_lost(named, work, segment.token);
    }
  }
  return files;
}

SampleSet set_of_run(const fs::path& named, const Work& work,
                     std::span<const StoredSimulation> simulations) {
  SampleSet set{files_of_work(named, work)};
  std::map<Origins::value_type, std::size_t> packed;
  std::map<std::uint64_t, std::size_t> unpacked;
  for (std::size_t file = 0; file < set.files.size(); ++file) {
    unpacked.emplace(set.files[file].token, file);
    for (const auto& origin : set.files[file].origins) packed.emplace(origin, file);
  }
  for (const StoredSimulation& simulation : simulations) {
    for (const std::string& dataset : simulation.datasets) {
      Series& series = set.series.emplace_back(Series{dataset, simulation.trials});
      for (const auto& [token, batches] : simulation.segments) {
        const auto copy = packed.find({token, series.group()});
        if (copy == packed.end() && !unpacked.contains(token)) refuse_lost(named, work, token);
        series.pieces.push_back({copy != packed.end() ? copy->second : unpacked.at(token),
                                 batches.first * kBatch,
                                 std::min(batches.end * kBatch, simulation.trials), token});
      }
      std::ranges::sort(series.pieces, {}, &Piece::first);
      check_complete(series);
    }
  }
  return set;
}

SampleSet stored_set(const fs::path& named, const Hdf5File& file) {
  SampleSet set{checked_parts(named, read_parts(file))};
  const bool has_parts = !set.files.empty();
  if (!has_parts) set.files.push_back({named});
  std::map<std::string, std::size_t> by_name;
  for (std::size_t i = 0; i < set.files.size(); ++i)
    by_name.emplace(set.files[i].path.filename().string(), i);
  for (const char* group : {"outputs", "inputs"}) {
    for (const std::string& dataset : file.datasets_in(group)) {
      Series& series = set.series.emplace_back(Series{dataset, file.size_of(dataset)});
      if (!has_parts) series.pieces.push_back({0, 0, series.trials, 0});
      for (const VirtualSource& source : file.virtual_sources(dataset)) {
        const auto part = by_name.find(source.file);
        if (part == by_name.end()) refuse_part(source.file, "is not in their list of parts");
        series.pieces.push_back(
            {part->second, source.first, source.end, set.files[part->second].token});
      }
      check_complete(series);
    }
  }
  return set;
}

}  // namespace gumshoe::engine
