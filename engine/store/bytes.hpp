#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "gumshoe/error.hpp"

// The encoding of checkpoints and of messages between ranks; docs/files.md describes it.
namespace gumshoe::engine {

class ByteWriter {
 public:
  /// Seven bits to a byte, lowest first, since most are small counts.
  ByteWriter& word(std::uint64_t x) {
    for (; x >= 0x80; x >>= 7U) bytes_ += static_cast<char>(x | 0x80U);
    bytes_ += static_cast<char>(x);
    return *this;
  }
  ByteWriter& flag(bool x) { return word(x ? 1 : 0); }
  ByteWriter& number(double x) { return word(std::bit_cast<std::uint64_t>(x)); }
  ByteWriter& text(std::string_view x) {
    word(x.size()).bytes_ += x;
    return *this;
  }
  /// Bytes that another writer made.
  ByteWriter& encoded(std::string_view x) {
    bytes_ += x;
    return *this;
  }
  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Throws InputError rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t word() {
    std::uint64_t x = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      x |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return x;
    }
    throw InputError("it is damaged or cut short");
  }
  bool flag() { return word() != 0; }
  double number() { return std::bit_cast<double>(word()); }
  /// The length of a list, each of whose items takes at least a byte.
  std::size_t count() {
    const std::uint64_t items = word();
    if (items > rest_.size()) throw InputError("it is damaged or cut short");
    return items;
  }
  std::string_view text() {
    const std::size_t size = count();
    const std::string_view result = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return result;
  }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

}  // namespace gumshoe::engine
