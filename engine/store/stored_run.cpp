#include "engine/store/stored_run.hpp"

#include <fmt/core.h>

#include <fstream>

#include "engine/store/checkpoint.hpp"
#include "engine/store/file_lock.hpp"
#include "engine/store/packing.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

template <class Action>
auto reading(const fs::path& path, Action action) {
  try {
    return action();
  } catch (const Hdf5Error& error) {
    throw InputError(fmt::format("cannot read '{}': it is damaged, or not an HDF5 file ({})",
                                 path.string(), error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read '{}': {}", path.string(), error.what()));
  }
}

}  // namespace

StoredRun read_stored_run(const fs::path& path, bool verify, const StopRequest* stop) {
  return reading(path, [&] {
    const Hdf5File file = open_samples(path);
    StoredRun run = read_record(file);
    const std::size_t parts = checked_parts(path, read_parts(file)).size();
    if (parts > 0) run.warnings.push_back(set_warning(path, parts));
    if (!verify) return run;
    bool has_checksums = verify_trials(stored_set(path, file), stop);
    for (const std::string& column : file.datasets_in("study"))
      has_checksums = file.verify_column(column) && has_checksums;
    if (!has_checksums) {
      run.warnings.push_back(fmt::format(
          "'{}' has figures that an earlier gumshoe stored without checksums: they are all there, "
          "but damage to them would not show",
          path.string()));
    }
    return run;
  });
}

void pack_stored_run(const fs::path& path, const StopRequest* stop) {
  reading(path, [&] { open_samples(path); });
  check_writable(path);
  const FileLock lock(path, "samples");
  reading(path, [&] {
    const Hdf5File file = open_samples(path);
    read_record(file);
    if (read_parts(file).empty()) return remove_packed_parts(path);
    const SampleSet set = stored_set(path, file);
    pack(
        path, set, [&](Hdf5File& packed) { copy_record(file, packed); }, stop);
  });
}

StoredKind stored_kind(const fs::path& path) {
  std::string start(kCheckpointStamp.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  if (start == kCheckpointStamp) return StoredKind::checkpoint;
  if (!start.starts_with("\x89HDF\r\n")) return StoredKind::other;
  try {
    const std::optional<std::string> format = Hdf5File::open(path).text_attribute("format");
    if (format == kPartFormat) return StoredKind::part;
    return format == kSamplesFormat ? StoredKind::samples : StoredKind::foreign_hdf5;
  } catch (const Hdf5Error&) {
    return StoredKind::samples;  // damaged ones, which a new run may replace
  }
}

}  // namespace gumshoe::engine
