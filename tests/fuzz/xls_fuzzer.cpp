#include "tests/fuzz/fuzz.hpp"

// FreeXL's own crashes end only its child process. This looks for those that reach further.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string input(data, data + size);
  input.replace(0, 4, "\xD0\xCF\x11\xE0");
  gumshoe::testing::read_as_table(input, size);
  return 0;
}
