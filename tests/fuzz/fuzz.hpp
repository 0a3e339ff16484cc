#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "jobs/read/text/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace gumshoe::testing {

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

inline void require_printable(const std::string& text) {
  require(jobs::printable(text) == text, "text is valid UTF-8 and cannot steer a terminal");
}

/// Gives `bytes` to the table readers, which must throw InputError or keep their promises.
/// `choice` selects the settings.
void read_as_table(const std::string& bytes, std::size_t choice);

}  // namespace gumshoe::testing
