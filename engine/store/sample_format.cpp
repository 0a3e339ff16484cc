#include "engine/store/sample_format.hpp"

#include <fmt/core.h>

#include <set>

#include "engine/random/hash.hpp"
#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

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

// A list, one item to a line, with its checksum in an attribute.
void write_list(Hdf5File& file, const std::string& name, const std::string& list) {
  if (!list.empty()) file.write_bytes(name, list);
  file.set_attribute(name + "_checksum", Hash().text(list).value());
}

std::vector<std::string> read_list(const Hdf5File& file, const std::string& name) {
  const std::string list = file.has(name) ? file.read_bytes(name) : "";
  if (Hash().text(list).value() != file.number_attribute(name + "_checksum"))
    throw InputError(fmt::format("it is damaged: its list of {} has changed", name));
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find('\n', start), list.size());
    lines.push_back(list.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

void stamp_samples(Hdf5File& file) {
  file.set_attribute("format_version", kSamplesVersion);
  file.set_attribute("format", kSamplesFormat);
}

}  // namespace

Hdf5File open_samples(const fs::path& path) {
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
  if (version > kSamplesVersion && (!format || format == kSamplesFormat)) {
    throw InputError(
        fmt::format("it has format version {}, and this gumshoe reads up to {}; it "
                    "needs a newer gumshoe",
                    *version, kSamplesVersion));
  }
  if (format != kSamplesFormat || version != kSamplesVersion)
    throw InputError("it is not a gumshoe samples file");
  return file;
}

// One line for each part: its token, its size and its name.
std::vector<Part> read_parts(const Hdf5File& file) {
  std::vector<Part> parts;
  for (const std::string& line : read_list(file, "parts")) {
    char* rest = nullptr;
    Part& part = parts.emplace_back();
    part.token = std::strtoull(line.c_str(), &rest, 16);
    part.bytes = std::strtoull(rest, &rest, 10);
    // A part lies beside the named file, and nowhere else.
    part.name = fs::path(unescaped(*rest == ' ' ? rest + 1 : rest)).filename().string();
  }
  return parts;
}

void write_parts(Hdf5File& file, std::span<const Part> parts) {
  std::string list;
  for (const Part& part : parts)
    list += fmt::format("{:016x} {} {}\n", part.token, part.bytes, hdf5_name(part.name));
  write_list(file, "parts", list);
}

Origins read_origins(const Hdf5File& file) {
  Origins origins;
  if (!file.has("origins")) return origins;
  for (const std::string& line : read_list(file, "origins"))
    origins.emplace(std::strtoull(line.c_str(), nullptr, 16), line.substr(line.find(' ') + 1));
  return origins;
}

void write_origins(Hdf5File& file, const Origins& origins) {
  std::string list;
  for (const auto& [token, group] : origins) list += fmt::format("{:016x} {}\n", token, group);
  write_list(file, "origins", list);
}

void stamp_part(Hdf5File& file, std::uint64_t token) {
  file.set_attribute("format", kPartFormat);
  file.set_attribute("format_version", kSamplesVersion);
  file.set_attribute("token", token);
}

void write_record(Hdf5File& file, const StoredRun& run, std::uint64_t seed) {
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
  file.set_attribute("checksum", checksum(run));
  file.set_attribute("seed", seed);
  file.set_attribute("gumshoe_version", std::string(version()));
  stamp_samples(file);
}

void copy_record(const Hdf5File& from, Hdf5File& to) {
  for (const std::string& name : from.members("/")) {
    if (name != "outputs" && name != "inputs" && name != "parts") to.copy(from, name);
  }
  for (const char* name : {"checksum", "seed"})
    to.set_attribute(name, from.number_attribute(name).value_or(0));
  to.set_attribute("gumshoe_version", from.text_attribute("gumshoe_version").value_or(""));
  stamp_samples(to);
}

std::vector<Part> parts_of(const fs::path& path) {
  try {
    return read_parts(open_samples(path));
  } catch (const std::runtime_error&) {
    return {};
  }
}

StoredRun read_record(const Hdf5File& file) {
  StoredRun run{file.read_bytes("result")};
  for (const std::string& name :
       file.has("sources") ? file.members("sources") : std::vector<std::string>()) {
    run.sources.push_back({unescaped(name), file.read_bytes("sources/" + name)});
  }
  if (file.number_attribute("checksum") != checksum(run))
    throw InputError("it is damaged: its result or its sources have changed");
  return run;
}

}  // namespace gumshoe::engine
