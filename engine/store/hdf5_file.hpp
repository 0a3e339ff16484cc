#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine/store/chunk.hpp"

// The little of HDF5's C interface that the samples need. Every call holds one lock for the whole
// process, since HDF5 has global state and few builds of it guard that themselves.
namespace gumshoe::engine {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Owns one HDF5 identifier of any kind.
class Hdf5Id {
 public:
  Hdf5Id() = default;
  /// Throws Hdf5Error for the negative value of a failed call.
  explicit Hdf5Id(std::int64_t id);
  Hdf5Id(Hdf5Id&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Hdf5Id& operator=(Hdf5Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Hdf5Id();

  operator std::int64_t() const { return id_; }
  [[nodiscard]] bool is_open() const { return id_ >= 0; }
  /// Unlike the destructor, this reports a failed flush.
  void close();

 private:
  std::int64_t id_ = -1;
};

/// Trials [first, end) of the dataset of the same name in another file of the same folder.
struct VirtualSource {
  std::string file;
  std::uint64_t first;
  std::uint64_t end;
};

/// A name as one component of a path: '/', '%', control characters and a leading '.' become %XX.
std::string hdf5_name(std::string_view name);

/// A dataset of doubles that is written and read a whole chunk at a time. Throws Hdf5Error.
class Hdf5Series {
 public:
  Hdf5Series() = default;
  Hdf5Series(Hdf5Id dataset, std::uint64_t chunk, bool has_checksums)
      : dataset_(std::move(dataset)), chunk_(chunk), has_checksums_(has_checksums) {}

  [[nodiscard]] bool is_open() const { return dataset_.is_open(); }
  [[nodiscard]] bool has_checksums() const { return has_checksums_; }
  void close() { dataset_.close(); }
  void resize(std::uint64_t size);
  void write(std::uint64_t first, const Chunk& chunk);
  /// Also throws for a chunk that was never written, or that fails its checksum.
  [[nodiscard]] Chunk read(std::uint64_t first) const;

 private:
  Hdf5Id dataset_;
  std::uint64_t chunk_ = 0;
  bool has_checksums_ = false;
};

/// Every member throws Hdf5Error. Groups are made as paths need them.
class Hdf5File {
 public:
  /// Empties a file that is there, which keeps its permissions.
  static Hdf5File create(const std::filesystem::path& path);
  static Hdf5File open(const std::filesystem::path& path);
  void close() { file_.close(); }

  void set_attribute(const std::string& name, std::uint64_t value);
  void set_attribute(const std::string& name, const std::string& value);
  /// One string if the bytes can be one, and an array of bytes otherwise.
  void write_bytes(const std::string& path, const std::string& bytes);
  void write_column(const std::string& path, const std::vector<double>& values);
  void write_column(const std::string& path, const std::vector<std::string>& values);
  void write_virtual(const std::string& path, std::uint64_t size,
                     std::span<const VirtualSource> sources);

  /// An empty dataset of doubles that grows, in chunks of `chunk`. What is not written reads NaN.
  Hdf5Series create_series(const std::string& path, std::uint64_t chunk);
  /// Copies a dataset or a group, under the same name.
  void copy(const Hdf5File& from, const std::string& name);

  [[nodiscard]] Hdf5Series open_series(const std::string& path, std::uint64_t chunk) const;
  [[nodiscard]] std::uint64_t size_of(const std::string& path) const;
  /// None for a dataset that is not virtual.
  [[nodiscard]] std::vector<VirtualSource> virtual_sources(const std::string& path) const;
  /// Reads it through, so that HDF5 tests its checksum. False if it has none.
  [[nodiscard]] bool verify_column(const std::string& path) const;
  /// The whole paths of the datasets below a group of the root, if there is such a group.
  [[nodiscard]] std::vector<std::string> datasets_in(const std::string& group) const;
  [[nodiscard]] std::optional<std::uint64_t> number_attribute(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text_attribute(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::string read_bytes(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> members(const std::string& group) const;

 private:
  explicit Hdf5File(Hdf5Id file) : file_(std::move(file)) {}
  Hdf5Id create_dataset(const std::string& path, std::int64_t type, std::int64_t space,
                        std::int64_t properties);
  void check_size(std::uint64_t bytes) const;

  Hdf5Id file_;
};

}  // namespace gumshoe::engine
