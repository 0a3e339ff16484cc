#include <algorithm>

#include "tests/fuzz/fuzz.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace {

// Checksums stop nearly every change to an archive at the door. So an input that is no archive
// gives parts of a sound workbook instead, each after a '~', and is packed here.
std::string packed(std::string_view text) {
  static const gumshoe::testing::Parts kSound = gumshoe::testing::workbook_parts({{"A"}, {"B"}});
  gumshoe::testing::Parts parts = kSound;
  for (const char* name : {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml",
                           "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "_rels/.rels"}) {
    const std::string_view part = text.substr(0, text.find('~'));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    if (!part.empty()) parts[name] = part;
  }
  return gumshoe::testing::zipped(parts, false);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  gumshoe::testing::read_as_table(input.starts_with("PK") ? input : packed(input), size);
  return 0;
}
