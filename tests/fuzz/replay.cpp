// Stands in for libFuzzer: gives each file of a folder to the fuzz target once.

#include <filesystem>

#include "jobs/read/text/source_file.hpp"
#include "tests/fuzz/fuzz.hpp"

// An exception that escapes is a finding, and ends the program as it does under libFuzzer.
int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  gumshoe::testing::require(argc == 2, "the one argument is a folder of inputs");
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argv[1])) {
    std::fprintf(stderr, "%s\n", entry.path().c_str());
    const std::string bytes = gumshoe::jobs::read_source_file(entry.path()).bytes;
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
    ++count;
  }
  return count > 0 ? 0 : 1;
}
