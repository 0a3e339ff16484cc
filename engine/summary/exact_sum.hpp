#pragma once

#include <cstddef>
#include <cstdint>

// A sum of doubles without rounding (Kulisch's long accumulator), so that the order of the terms
// cannot matter. It is an array of integers, and two sums merge by adding those.
namespace gumshoe::engine {

constexpr std::size_t kExactSumWords = 92;

/// Holds up to 2³⁹ terms.
void add_exactly(std::uint64_t* sum, double term);

/// NaN if a term was not finite.
long double exact_total(const std::uint64_t* sum);

}  // namespace gumshoe::engine
