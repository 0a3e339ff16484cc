#include "tests/fuzz/fuzz.hpp"

// The size selects the settings, so that every input is a plain file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gumshoe::testing::read_as_table(std::string(data, data + size), size);
  return 0;
}
