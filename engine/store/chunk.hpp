#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace gumshoe::engine {

/// As HDF5's filter of that name works it out, for an even number of bytes.
std::uint32_t fletcher32(std::string_view bytes);

/// One chunk of trials as it lies in a file: the doubles, then their Fletcher32. Chunks are written
/// directly, which passes HDF5's filters by, so each thread adds the checksum itself.
class Chunk {
 public:
  static constexpr std::size_t kChecksumBytes = 4;

  explicit Chunk(std::span<const double> values);
  /// Adds the checksum to bytes that were stored without one.
  Chunk(std::string bytes, bool has_checksum);

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] bool is_intact() const;

 private:
  void add_checksum();

  std::string bytes_;
};

}  // namespace gumshoe::engine
