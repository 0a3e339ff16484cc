#include "engine/store/hdf5_file.hpp"

#include <fmt/core.h>
#include <hdf5.h>

#include <algorithm>
#include <cmath>

namespace gumshoe::engine {
namespace {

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
  // After a failed write, HDF5 1.10 crashes in its own exit handler.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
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

// In the source of a virtual dataset, % starts a pattern.
std::string literal(std::string_view name) {
  std::string result;
  for (const char c : name) result.append(c == '%' ? 2 : 1, c);
  return result;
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
  if (is_open()) H5Idec_ref(id_);
}

void Hdf5Id::close() {
  if (is_open()) checked(H5Idec_ref(std::exchange(id_, -1)));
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
  const Hdf5Id access = file_access();
  return Hdf5File(Hdf5Id(H5Fcreate(path.c_str(), H5F_ACC_EXCL, H5P_DEFAULT, access)));
}

Hdf5File Hdf5File::open(const std::filesystem::path& path) {
  const Hdf5Id access = file_access();
  Hdf5Id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  return Hdf5File(std::move(file));
}

int Hdf5File::descriptor() const {
  void* handle = nullptr;
  checked(H5Fget_vfd_handle(file_, H5P_DEFAULT, &handle));
  return *static_cast<int*>(handle);
}

void Hdf5File::set_attribute(const std::string& name, std::uint64_t value) {
  const Hdf5Id attribute(
      H5Acreate2(file_, name.c_str(), H5T_STD_U64LE, scalar_space(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, H5T_NATIVE_UINT64, &value));
}

void Hdf5File::set_attribute(const std::string& name, const std::string& value) {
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
  const bool text = !bytes.empty() && bytes.find('\0') == std::string::npos;
  const Hdf5Id type = text ? string_type(bytes.size()) : Hdf5Id(H5Tcopy(H5T_STD_U8LE));
  const Hdf5Id space = text ? scalar_space() : line_space(bytes.size());
  write_whole(create_dataset(path, type, space, H5P_DEFAULT), type, bytes.data());
}

void Hdf5File::write_column(const std::string& path, const std::vector<double>& values) {
  write_whole(create_dataset(path, H5T_IEEE_F64LE, line_space(values.size()), H5P_DEFAULT),
              H5T_NATIVE_DOUBLE, values.data());
}

void Hdf5File::write_column(const std::string& path, const std::vector<std::string>& values) {
  std::size_t width = 1;
  for (const std::string& value : values) width = std::max(width, value.size());
  std::string padded;
  for (const std::string& value : values) padded.append(value).append(width - value.size(), '\0');
  const Hdf5Id type = string_type(width);
  write_whole(create_dataset(path, type, line_space(values.size()), H5P_DEFAULT), type,
              padded.data());
}

void Hdf5File::write_virtual(const std::string& path, std::uint64_t size,
                             std::span<const VirtualSource> sources) {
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

Hdf5Id Hdf5File::create_series(const std::string& path, std::uint64_t chunk) {
  const Hdf5Id properties = filled_with_nan();
  const hsize_t chunk_size = chunk;
  checked(H5Pset_chunk(properties, 1, &chunk_size));
  const hsize_t empty = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  return create_dataset(path, H5T_NATIVE_DOUBLE, Hdf5Id(H5Screate_simple(1, &empty, &unlimited)),
                        properties);
}

void Hdf5File::resize(const Hdf5Id& series, std::uint64_t size) {
  const hsize_t extent = size;
  checked(H5Dset_extent(series, &extent));
}

void Hdf5File::write_chunk(const Hdf5Id& series, std::uint64_t first,
                           std::span<const double> values) {
  const hsize_t offset = first;
  checked(H5Dwrite_chunk(series, H5P_DEFAULT, 0, &offset, values.size_bytes(), values.data()));
}

std::optional<std::uint64_t> Hdf5File::number_attribute(const std::string& name) const {
  const auto attribute = scalar_attribute(file_, name, H5T_INTEGER);
  if (!attribute) return std::nullopt;
  std::uint64_t value = 0;
  checked(H5Aread(*attribute, H5T_NATIVE_UINT64, &value));
  return value;
}

std::optional<std::string> Hdf5File::text_attribute(const std::string& name) const {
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
  return checked(H5Lexists(file_, name.c_str(), H5P_DEFAULT)) > 0;
}

void Hdf5File::check_size(std::uint64_t bytes) const {
  hsize_t file_size = 0;
  checked(H5Fget_filesize(file_, &file_size));
  if (bytes > file_size) throw Hdf5Error("an entry is larger than the file");
}

std::string Hdf5File::read_bytes(const std::string& path) const {
  const Hdf5Id dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
  const Hdf5Id type(H5Dget_type(dataset));
  const auto count = static_cast<std::uint64_t>(
      checked(H5Sget_simple_extent_npoints(Hdf5Id(H5Dget_space(dataset)))));
  const std::size_t size = H5Tget_size(type);
  const bool text = H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 && count == 1;
  if (!text && size != 1) throw Hdf5Error(fmt::format("'{}' is not text", path));
  check_size(count * size);
  std::string bytes(count * size, '\0');
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  return bytes;
}

std::vector<std::string> Hdf5File::members(const std::string& group) const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Literate_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect,
                             &names, H5P_DEFAULT));
  return names;
}

}  // namespace gumshoe::engine
