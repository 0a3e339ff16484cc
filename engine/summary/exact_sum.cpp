#include "engine/summary/exact_sum.hpp"

#include <array>
#include <bit>
#include <cmath>

namespace gumshoe::engine {
namespace {

// The other 40 bits of each word take the carries, so none is passed on until the end.
constexpr unsigned kDigitBits = 24;
constexpr std::uint64_t kDigitMask = (1U << kDigitBits) - 1;
constexpr std::size_t kDigits = kExactSumWords - 1;  // the last word counts non-finite terms
constexpr int kLeastExponent = -1074;

// Leaves digits in [0, 2²⁴), and returns whether the number is negative.
bool pass_carries(std::array<std::int64_t, kDigits>& digits) {
  std::int64_t carry = 0;
  for (std::int64_t& digit : digits) {
    digit += carry;
    carry = digit >> kDigitBits;
    digit &= static_cast<std::int64_t>(kDigitMask);
  }
  return carry < 0;
}

}  // namespace

void add_exactly(std::uint64_t* sum, double term) {
  if (!std::isfinite(term)) {
    ++sum[kDigits];
    return;
  }
  const auto bits = std::bit_cast<std::uint64_t>(term);
  const std::uint64_t exponent = bits >> 52U & 0x7ffU;
  std::uint64_t rest = (bits & ((1ULL << 52U) - 1)) | (exponent > 0 ? 1ULL << 52U : 0);
  const std::uint64_t position = exponent > 0 ? exponent - 1 : 0;
  std::uint64_t* word = sum + position / kDigitBits;
  for (std::uint64_t shift = position % kDigitBits; rest != 0; shift = 0) {
    const std::uint64_t digit = rest << shift & kDigitMask;
    *word++ += term < 0 ? 0 - digit : digit;
    rest >>= kDigitBits - shift;
  }
}

long double exact_total(const std::uint64_t* sum) {
  if (sum[kDigits] != 0) return NAN;
  std::array<std::int64_t, kDigits> digits{};
  for (std::size_t i = 0; i < kDigits; ++i) digits[i] = static_cast<std::int64_t>(sum[i]);
  const bool negative = pass_carries(digits);
  if (negative) {
    for (std::size_t i = 0; i < kDigits; ++i) digits[i] = static_cast<std::int64_t>(0 - sum[i]);
    pass_carries(digits);
  }
  long double total = 0;
  for (std::size_t i = 0; i < kDigits; ++i) {
    if (digits[i] == 0) continue;
    total += std::ldexp(static_cast<long double>(digits[i]),
                        static_cast<int>(i * kDigitBits) + kLeastExponent);
  }
  return negative ? -total : total;
}

}  // namespace gumshoe::engine
