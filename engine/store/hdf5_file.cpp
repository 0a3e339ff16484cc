#include "engine/store/hdf5_file.hpp"

#include <fmt/core.h>
#include <hdf5.h>

#include <algorithm>
#include <cmath>
#include <mutex>

namespace gumshoe::engine {
namespace {

// Declared first in a function, so that it outlasts the identifiers there.
[[nodiscard]] std::unique_lock<std::recursive_mutex> hdf5_turn() {
  static std::recursive_mutex mutex;
  std::unique_lock turn(mutex);
  // After a failed write, HDF5 1.10 crashes in its own exit handler.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // some builds keep this for each thread
  return turn;
}

// The system's own words where a system call failed, and else the innermost of HDF5's.
std::string last_error() {
  std::string description;
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &description);
  constexpr std::string_view kMark = "error message = '";
  const std::size_t mark = description.find(kMark);
  if (mark == std::string::npos) return description.substr(0, description.find(':'));
  const std::size_t start = mark + kMark.size();
  return description.substr(start, description.find('\'', start) - start);
}

template <class Status>
Status checked(Status status) {
  if (status < 0) throw Hdf5Error(last_error());
  return status;
}

Hdf5Id file_access() {
  Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  checked(H5Pset_file_locking(access, false, true));  // a file has one writer, under its own name
  return access;
}

Hdf5Id string_type(std::size_t size) {
  Hdf5Id type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, std::max<std::size_t>(size, 1)));
  checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Hdf5Id scalar_space() {
  return Hdf5Id(H5Screate(H5S_SCALAR));
}

Hdf5Id line_space(hsize_t size) {
  return Hdf5Id(H5Screate_simple(1, &size, nullptr));
}

Hdf5Id filled_with_nan() {
  Hdf5Id properties(H5Pcreate(H5P_DATASET_CREATE));
  const double fill = NAN;
  checked(H5Pset_fill_value(properties, H5T_NATIVE_DOUBLE, &fill));
  return properties;
}

Hdf5Id with_checksums(Hdf5Id properties, hsize_t chunk) {
  if (chunk == 0) return properties;
  checked(H5Pset_chunk(properties, 1, &chunk));
  checked(H5Pset_fletcher32(properties));
  return properties;
}

Hdf5Id column_properties(std::size_t rows) {
  return with_checksums(Hdf5Id(H5Pcreate(H5P_DATASET_CREATE)), std::min<hsize_t>(rows, 8192));
}

bool has_fletcher32(hid_t properties) {
  unsigned flags = 0;
  std::size_t values = 0;
  return checked(H5Pget_nfilters(properties)) == 1 &&
         H5Pget_filter2(properties, 0, &flags, &values, nullptr, 0, nullptr, nullptr) ==
             H5Z_FILTER_FLETCHER32;
}

std::uint64_t points_of(hid_t dataset) {
  return checked(H5Sget_simple_extent_npoints(Hdf5Id(H5Dget_space(dataset))));
}

// In the source of a virtual dataset, % starts a pattern.
std::string literal(std::string_view name) {
  std::string result;
  for (const char c : name) result.append(c == '%' ? 2 : 1, c);
  return result;
}

std::string from_literal(std::string_view name) {
  std::string result;
  for (std::size_t i = 0; i < name.size(); i += name[i] == '%' ? 2 : 1) result += name[i];
  return result;
}

herr_t collect_name(hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
  static_cast<std::vector<std::string>*>(list)->emplace_back(name);
  return 0;
}

void write_whole(Hdf5Id dataset, hid_t type, const void* data) {
  if (data != nullptr) checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
  dataset.close();
}

std::optional<Hdf5Id> scalar_attribute(hid_t file, const std::string& name, H5T_class_t kind) {
  if (checked(H5Aexists(file, name.c_str())) == 0) return std::nullopt;
  Hdf5Id attribute(H5Aopen(file, name.c_str(), H5P_DEFAULT));
  const bool fits = H5Tget_class(Hdf5Id(H5Aget_type(attribute))) == kind &&
                    H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute))) == 1;
  return fits ? std::optional(std::move(attribute)) : std::nullopt;
}

}  // namespace

Hdf5Id::Hdf5Id(std::int64_t id) : id_(checked(id)) {}

Hdf5Id::~Hdf5Id() {
  if (!is_open()) return;
  const auto turn = hdf5_turn();
  H5Idec_ref(id_);
}

void Hdf5Id::close() {
  if (!is_open()) return;
  const auto turn = hdf5_turn();
  checked(H5Idec_ref(std::exchange(id_, -1)));
}

std::string hdf5_name(std::string_view name) {
  std::string result;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool special =
        c == '/' || c == '%' || byte < 0x20 || byte == 0x7f || (c == '.' && result.empty());
    result += special ? fmt::format("%{:02X}", byte) : std::string(1, c);
  }
  return result.empty() ? "%" : result;
}

Hdf5File Hdf5File::create(const std::filesystem::path& path) {
  const auto turn = hdf5_turn();
  const Hdf5Id access = file_access();
  return Hdf5File(Hdf5Id(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access)));
}

Hdf5File Hdf5File::open(const std::filesystem::path& path) {
  const auto turn = hdf5_turn();
  const Hdf5Id access = file_access();
  Hdf5Id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  return Hdf5File(std::move(file));
}

void Hdf5File::set_attribute(const std::string& name, std::uint64_t value) {
  const auto turn = hdf5_turn();
  const Hdf5Id attribute(
      H5Acreate2(file_, name.c_str(), H5T_STD_U64LE, scalar_space(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, H5T_NATIVE_UINT64, &value));
}

void Hdf5File::set_attribute(const std::string& name, const std::string& value) {
  const auto turn = hdf5_turn();
  const Hdf5Id type = string_type(value.size());
  const Hdf5Id attribute(
      H5Acreate2(file_, name.c_str(), type, scalar_space(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value.c_str()));
}

Hdf5Id Hdf5File::create_dataset(const std::string& path, hid_t type, hid_t space,
                                hid_t properties) {
  const Hdf5Id links(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links, 1));
  checked(H5Pset_char_encoding(links, H5T_CSET_UTF8));
  return Hdf5Id(H5Dcreate2(file_, path.c_str(), type, space, links, properties, H5P_DEFAULT));
}

void Hdf5File::write_bytes(const std::string& path, const std::string& bytes) {
  const auto turn = hdf5_turn();
  const bool text = !bytes.empty() && bytes.find('\0') == std::string::npos;
  const Hdf5Id type = text ? string_type(bytes.size()) : Hdf5Id(H5Tcopy(H5T_STD_U8LE));
  const Hdf5Id space = text ? scalar_space() : line_space(bytes.size());
  write_whole(create_dataset(path, type, space, H5P_DEFAULT), type, bytes.data());
}

void Hdf5File::write_column(const std::string& path, const std::vector<double>& values) {
  const auto turn = hdf5_turn();
  write_whole(create_dataset(path, H5T_IEEE_F64LE, line_space(values.size()),
                             column_properties(values.size())),
              H5T_NATIVE_DOUBLE, values.data());
}

void Hdf5File::write_column(const std::string& path, const std::vector<std::string>& values) {
  const auto turn = hdf5_turn();
  std::size_t width = 1;
  for (const std::string& value : values) width = std::max(width, value.size());
  std::string padded;
  for (const std::string& value : values) padded.append(value).append(width - value.size(), '\0');
  const Hdf5Id type = string_type(width);
  write_whole(
      create_dataset(path, type, line_space(values.size()), column_properties(values.size())), type,
      padded.data());
}

void Hdf5File::write_virtual(const std::string& path, std::uint64_t size,
                             std::span<const VirtualSource> sources) {
  const auto turn = hdf5_turn();
  const Hdf5Id properties = filled_with_nan();
  for (const VirtualSource& source : sources) {
    const Hdf5Id space = line_space(size);
    const hsize_t first = source.first;
    const hsize_t one = 1;
    const hsize_t length = source.end - source.first;
    checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &one, &length));
    checked(H5Pset_virtual(properties, space, literal(source.file).c_str(), literal(path).c_str(),
                           space));
  }
  create_dataset(path, H5T_IEEE_F64LE, line_space(size), properties).close();
}

Hdf5Series Hdf5File::create_series(const std::string& path, std::uint64_t chunk) {
  const auto turn = hdf5_turn();
  const hsize_t empty = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  return {create_dataset(path, H5T_NATIVE_DOUBLE, Hdf5Id(H5Screate_simple(1, &empty, &unlimited)),
                         with_checksums(filled_with_nan(), chunk)),
          chunk, true};
}

Hdf5Series Hdf5File::open_series(const std::string& path, std::uint64_t chunk) const {
  const auto turn = hdf5_turn();
  Hdf5Id dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
  const Hdf5Id properties(H5Dget_create_plist(dataset));
  const bool checksums = has_fletcher32(properties);
  hsize_t stored_chunk = 0;
  if (H5Pget_chunk(properties, 1, &stored_chunk) != 1 || stored_chunk != chunk ||
      H5Pget_nfilters(properties) != (checksums ? 1 : 0) ||
      H5Tequal(Hdf5Id(H5Dget_type(dataset)), H5T_NATIVE_DOUBLE) <= 0)
    throw Hdf5Error("another program has rewritten them");
  return {std::move(dataset), chunk, checksums};
}

void Hdf5Series::resize(std::uint64_t size) {
  const auto turn = hdf5_turn();
  const hsize_t extent = size;
  checked(H5Dset_extent(dataset_, &extent));
}

void Hdf5Series::write(std::uint64_t first, const Chunk& chunk) {
  const auto turn = hdf5_turn();
  const hsize_t offset = first;
  const std::string_view bytes = chunk.bytes();
  checked(H5Dwrite_chunk(dataset_, H5P_DEFAULT, 0, &offset, bytes.size(), bytes.data()));
}

Chunk Hdf5Series::read(std::uint64_t first) const {
  std::string bytes(chunk_ * sizeof(double) + (has_checksums_ ? Chunk::kChecksumBytes : 0), '\0');
  {
    const auto turn = hdf5_turn();
    const hsize_t offset = first;
    hsize_t stored = 0;
    if (H5Dget_chunk_storage_size(dataset_, &offset, &stored) < 0 || stored != bytes.size())
      throw Hdf5Error("they cannot be found in the file");
    std::uint32_t skipped_filters = 0;
    checked(H5Dread_chunk(dataset_, H5P_DEFAULT, &offset, &skipped_filters, bytes.data()));
  }
  Chunk chunk(std::move(bytes), has_checksums_);
  if (has_checksums_ && !chunk.is_intact()) throw Hdf5Error("their checksum fails");
  return chunk;
}

void Hdf5File::copy(const Hdf5File& from, const std::string& name) {
  const auto turn = hdf5_turn();
  checked(H5Ocopy(from.file_, name.c_str(), file_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

std::uint64_t Hdf5File::size_of(const std::string& path) const {
  const auto turn = hdf5_turn();
  return points_of(Hdf5Id(H5Dopen2(file_, path.c_str(), H5P_DEFAULT)));
}

std::vector<VirtualSource> Hdf5File::virtual_sources(const std::string& path) const {
  const auto turn = hdf5_turn();
  const Hdf5Id properties(H5Dget_create_plist(Hdf5Id(H5Dopen2(file_, path.c_str(), H5P_DEFAULT))));
  std::size_t count = 0;
  if (H5Pget_layout(properties) == H5D_VIRTUAL) checked(H5Pget_virtual_count(properties, &count));
  std::vector<VirtualSource> sources;
  for (std::size_t i = 0; i < count; ++i) {
    std::string name(checked(H5Pget_virtual_filename(properties, i, nullptr, 0)), '\0');
    checked(H5Pget_virtual_filename(properties, i, name.data(), name.size() + 1));
    const Hdf5Id space(H5Pget_virtual_vspace(properties, i));
    if (H5Sget_simple_extent_ndims(space) != 1) throw Hdf5Error("a dataset is not a list");
    hsize_t first = 0;
    hsize_t last = 0;
    checked(H5Sget_select_bounds(space, &first, &last));
    sources.push_back({from_literal(name), first, last + 1});
  }
  return sources;
}

bool Hdf5File::verify_column(const std::string& path) const {
  const auto turn = hdf5_turn();
  const Hdf5Id dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
  const Hdf5Id type(H5Dget_type(dataset));
  const std::uint64_t size = points_of(dataset) * H5Tget_size(type);
  check_size(size);
  std::string bytes(size, '\0');
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  return size == 0 || has_fletcher32(Hdf5Id(H5Dget_create_plist(dataset)));
}

std::vector<std::string> Hdf5File::datasets_in(const std::string& group) const {
  const auto turn = hdf5_turn();
  std::vector<std::string> paths;
  if (!has(group)) return paths;
  checked(H5Lvisit_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, collect_name, &paths,
                           H5P_DEFAULT));
  for (std::string& path : paths) path.insert(0, "/" + group + "/");
  std::erase_if(paths, [&](const std::string& path) {
    return H5Iget_type(Hdf5Id(H5Oopen(file_, path.c_str(), H5P_DEFAULT))) != H5I_DATASET;
  });
  return paths;
}

std::optional<std::uint64_t> Hdf5File::number_attribute(const std::string& name) const {
  const auto turn = hdf5_turn();
  const auto attribute = scalar_attribute(file_, name, H5T_INTEGER);
  if (!attribute) return std::nullopt;
  std::uint64_t value = 0;
  checked(H5Aread(*attribute, H5T_NATIVE_UINT64, &value));
  return value;
}

std::optional<std::string> Hdf5File::text_attribute(const std::string& name) const {
  const auto turn = hdf5_turn();
  const auto attribute = scalar_attribute(file_, name, H5T_STRING);
  if (!attribute) return std::nullopt;
  const Hdf5Id type(H5Aget_type(*attribute));
  if (H5Tis_variable_str(type) != 0) return std::nullopt;
  check_size(H5Tget_size(type));
  std::string value(H5Tget_size(type), '\0');
  checked(H5Aread(*attribute, type, value.data()));
  return value;
}

bool Hdf5File::has(const std::string& name) const {
  const auto turn = hdf5_turn();
  return checked(H5Lexists(file_, name.c_str(), H5P_DEFAULT)) > 0;
}

void Hdf5File::check_size(std::uint64_t bytes) const {
  hsize_t file_size = 0;
  checked(H5Fget_filesize(file_, &file_size));
  if (bytes > file_size) throw Hdf5Error("an entry is larger than the file");
}

std::string Hdf5File::read_bytes(const std::string& path) const {
  const auto turn = hdf5_turn();
  const Hdf5Id dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
  const Hdf5Id type(H5Dget_type(dataset));
  const std::uint64_t count = points_of(dataset);
  const std::size_t size = H5Tget_size(type);
  const bool text = H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 && count == 1;
  if (!text && size != 1) throw Hdf5Error(fmt::format("'{}' is not text", path));
  check_size(count * size);
  std::string bytes(count * size, '\0');
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  return bytes;
}

std::vector<std::string> Hdf5File::members(const std::string& group) const {
  const auto turn = hdf5_turn();
  std::vector<std::string> names;
  checked(H5Literate_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr,
                             collect_name, &names, H5P_DEFAULT));
  return names;
}

}  // namespace gumshoe::engine
