#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace gumshoe::engine {

/// The SplitMix64 finaliser (Steele, Lea and Flood, 2014): a bijection with full avalanche.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
  return x ^ (x >> 31U);
}

/// Names random streams and detects damaged or mismatched files. Not cryptographic.
/// Stored files depend on these exact values.
class Hash {
 public:
  constexpr Hash& word(std::uint64_t x) {
    state_ = scramble(state_ ^ scramble(x + kGolden)) + kGolden;
    return *this;
  }
  constexpr Hash& number(double x) { return word(std::bit_cast<std::uint64_t>(x)); }
  constexpr Hash& text(std::string_view bytes) {
    word(bytes.size());
    for (std::size_t at = 0; at < bytes.size(); at += 8) {
      std::uint64_t packed = 0;
      for (const char byte : bytes.substr(at, 8)) {
        packed = packed << 8U | static_cast<unsigned char>(byte);
      }
      word(packed);
    }
    return *this;
  }
  [[nodiscard]] constexpr std::uint64_t value() const { return state_; }

 private:
  static constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
  std::uint64_t state_ = 0;
};

}  // namespace gumshoe::engine
