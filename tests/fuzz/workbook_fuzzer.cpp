#include <algorithm>

#include "tests/fuzz/fuzz.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace {

// Checksums stop nearly every change to an archive at the door. So an input that is no archive
// gives parts of a sound workbook instead, each after a '~', and is packed here. Those of an ods
// file come after a first 'o'.
std::string packed(std::string_view text) {
  if (text.starts_with('o')) {
    const std::size_t end = std::min(text.find('~'), text.size());
    gumshoe::testing::Parts parts{{"content.xml", std::string(text.substr(1, end - 1))}};
    if (end < text.size()) parts["styles.xml"] = text.substr(end + 1);
    return gumshoe::testing::zipped(parts, false);
  }
  static const gumshoe::testing::Parts kSound = gumshoe::testing::workbook_parts({{"A"}, {"B"}});
  gumshoe::testing::Parts parts = kSound;
  for (const char* name : {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml",
                           "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "_rels/.rels",
                           "xl/worksheets/_rels/sheet1.xml.rels", "xl/comments.xml"}) {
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
