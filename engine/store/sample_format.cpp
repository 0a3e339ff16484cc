#include "engine/store/sample_format.hpp"

#include <fmt/core.h>

#include <set>

#include "engine/random/hash.hpp"
#include "engine/store/atomic_file.hpp"
#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFormat = "gumshoe-samples";
constexpr const char* kPartFormat = "gumshoe-samples-part";
constexpr std::uint64_t kSamplesVersion = 1;

// HDF5 checks its own structures, but not the bytes of a dataset.
std::uint64_t checksum(const StoredRun& run) {
  std::uint64_t sum = Hash().text(run.result).value();
  for (const StoredSource& source : run.sources) sum += Hash().text(source.bytes).value();
  return sum;
}

std::string unescaped(std::string_view name) {
  std::string result;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool escape = name[i] == '%' && i + 2 < name.size();
    result += escape ? static_cast<char>(
                           std::strtol(std::string(name.substr(i + 1, 2)).c_str(), nullptr, 16))
                     : name[i];
    if (escape) i += 2;
  }
  return result;
}

Hdf5File open_set(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error)) {
    throw InputError(fs::exists(path, error) ? "it is not a file" : "there is no such file");
  }
  Hdf5File file = Hdf5File::open(path);
  const std::optional<std::string> format = file.text_attribute("format");
  if (format == kPartFormat) {
    throw InputError("it is one part of a set; give the file that --samples named");
  }
  const std::optional<std::uint64_t> version = file.number_attribute("format_version");
  if (version > kSamplesVersion && (!format || format == kFormat)) {
    throw InputError(
        fmt::format("it has format version {}, and this gumshoe reads up to {}; it "
                    "needs a newer gumshoe",
                    *version, kSamplesVersion));
  }
  if (format != kFormat || version != kSamplesVersion)
    throw InputError("it is not a gumshoe samples file");
  return file;
}

// One line for each part: its token, its size and its name.
std::vector<Part> read_parts(const Hdf5File& file) {
  std::vector<Part> parts;
  const std::string list = file.has("parts") ? file.read_bytes("parts") : "";
  if (Hash().text(list).value() != file.number_attribute("parts_checksum")) {
    throw InputError("it is damaged: its list of parts has changed");
  }
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find('\n', start), list.size());
    const std::string line = list.substr(start, end - start);
    char* rest = nullptr;
    Part& part = parts.emplace_back();
    part.token = std::strtoull(line.c_str(), &rest, 16);
    part.bytes = std::strtoull(rest, &rest, 10);
    // A part lies beside the named file, and nowhere else.
    part.name = fs::path(unescaped(*rest == ' ' ? rest + 1 : rest)).filename().string();
    start = end + 1;
  }
  return parts;
}

std::string fault_of(const fs::path& path, const Part& part) {
  std::error_code error;
  const std::uintmax_t bytes = fs::file_size(path, error);
  if (error) return "is missing";
  try {
    if (Hdf5File::open(path).number_attribute("token") != part.token)
      return "belongs to another run";
  } catch (const Hdf5Error&) {
    return bytes < part.bytes ? "is cut short" : "is damaged";
  }
  return bytes == part.bytes ? "" : "has changed since it was written";
}

}  // namespace

void stamp_part(Hdf5File& file, std::uint64_t token) {
  file.set_attribute("format", kPartFormat);
  file.set_attribute("format_version", kSamplesVersion);
  file.set_attribute("token", token);
}

void write_record(Hdf5File& file, const StoredRun& run, std::uint64_t seed,
                  std::span<const Part> parts) {
  file.write_bytes("result", run.result);
  std::set<std::string> taken;
  const auto unique = [&](const std::string& group, const std::string& name) {
    std::string path = group + hdf5_name(name);
    while (!taken.insert(path).second) path += '\'';
    return path;
  };
  for (const StoredSource& source : run.sources)
    file.write_bytes(unique("sources/", source.name), source.bytes);
  for (const StoredColumn& column : run.table) {
    const std::string path = unique("study/", column.name);
    std::visit([&](const auto& values) { file.write_column(path, values); }, column.values);
  }
  std::string list;
  for (const Part& part : parts)
    list += fmt::format("{:016x} {} {}\n", part.token, part.bytes, hdf5_name(part.name));
  if (!list.empty()) file.write_bytes("parts", list);
  file.set_attribute("parts_checksum", Hash().text(list).value());
  file.set_attribute("checksum", checksum(run));
  file.set_attribute("seed", seed);
  file.set_attribute("gumshoe_version", std::string(version()));
  file.set_attribute("format_version", kSamplesVersion);
  file.set_attribute("format", kFormat);
}

void check_parts(const fs::path& path, std::span<const Part> parts) {
  for (const Part& part : parts) {
    const fs::path beside = folder_of(path) / part.name;
    const std::string fault = fault_of(beside, part);
    if (!fault.empty())
      throw InputError(fmt::format("the part '{}' of the samples {}", beside.string(), fault));
  }
}

std::vector<Part> parts_of(const fs::path& path) {
  try {
    return read_parts(open_set(path));
  } catch (const std::runtime_error&) {
    return {};
  }
}

StoredRun read_stored_run(const fs::path& path) {
  try {
    const Hdf5File file = open_set(path);
    StoredRun run{file.read_bytes("result")};
    for (const std::string& name :
         file.has("sources") ? file.members("sources") : std::vector<std::string>()) {
      run.sources.push_back({unescaped(name), file.read_bytes("sources/" + name)});
    }
    if (file.number_attribute("checksum") != checksum(run)) {
      throw InputError("it is damaged: its result or its sources have changed");
    }
    check_parts(path, read_parts(file));
    return run;
  } catch (const Hdf5Error& error) {
    throw InputError(fmt::format("cannot read '{}': it is damaged, or not an HDF5 file ({})",
                                 path.string(), error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read '{}': {}", path.string(), error.what()));
  }
}

}  // namespace gumshoe::engine
