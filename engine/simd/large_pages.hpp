#pragma once

#include <cstddef>

namespace gumshoe::engine {

constexpr std::size_t kLargePage = std::size_t{2} << 20U;

/// Asks the system to back untouched memory, which starts on a large page, with such pages.
void prefer_large_pages(void* memory, std::size_t bytes);

}  // namespace gumshoe::engine
