#include "engine/store/chunk.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace gumshoe::engine {

static_assert(std::endian::native == std::endian::little);

std::uint32_t fletcher32(std::string_view bytes) {
  // Interleaved sums, which the compiler turns into vectors. So many rows cannot overflow them.
  constexpr std::size_t kColumns = 8;
  constexpr std::size_t kRows = 256;
  constexpr std::uint64_t kModulus = 65535;
  // Both sums lie in 1…65535, unless every byte is zero.
  const auto reduced = [](std::uint64_t sum) { return sum == 0 ? 0 : (sum - 1) % kModulus + 1; };
  std::uint64_t plain = 0;
  std::uint64_t running = 0;
  for (constexpr std::size_t kBytes = 2 * kColumns * kRows; bytes.size() >= kBytes;
       bytes.remove_prefix(kBytes)) {
    std::array<std::uint32_t, kColumns> sums{};
    std::array<std::uint32_t, kColumns> sums_of_sums{};
    for (std::size_t row = 0; row < kRows; ++row) {
      std::array<std::uint16_t, kColumns> words;
      std::memcpy(words.data(), bytes.data() + row * sizeof words, sizeof words);
      for (std::size_t i = 0; i < kColumns; ++i) sums_of_sums[i] += sums[i] += words[i];
    }
    running += kColumns * kRows * plain;
    for (std::size_t i = 0; i < kColumns; ++i) {
      running += kColumns * sums_of_sums[i] - i * sums[i];
      plain += sums[i];
    }
    plain = reduced(plain);
    running = reduced(running);
  }
  for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
    std::uint16_t word = 0;
    std::memcpy(&word, bytes.data(), 2);
    running += plain += word;
  }
  // HDF5 reads each word high byte first, which modulo 65535 is a factor of 256.
  return static_cast<std::uint32_t>(reduced(running * 256) << 16U | reduced(plain * 256));
}

Chunk::Chunk(std::span<const double> values) {
  bytes_.reserve(values.size_bytes() + kChecksumBytes);
  bytes_.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  add_checksum();
}

Chunk::Chunk(std::string bytes, bool has_checksum) : bytes_(std::move(bytes)) {
  if (!has_checksum) add_checksum();
}

void Chunk::add_checksum() {
  const std::uint32_t sum = fletcher32(bytes_);
  bytes_.append(reinterpret_cast<const char*>(&sum), kChecksumBytes);
}

bool Chunk::is_intact() const {
  const std::size_t size = bytes_.size() - kChecksumBytes;
  std::uint32_t stored = 0;
  std::memcpy(&stored, bytes_.data() + size, kChecksumBytes);
  return stored == fletcher32(bytes().substr(0, size));
}

}  // namespace gumshoe::engine
