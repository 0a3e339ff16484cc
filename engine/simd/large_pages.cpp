#include "engine/simd/large_pages.hpp"

#include <sys/mman.h>

namespace gumshoe::engine {

void prefer_large_pages(void* memory, std::size_t bytes) {
  madvise(memory, bytes, MADV_HUGEPAGE);  // a refusal costs only time
}

}  // namespace gumshoe::engine
