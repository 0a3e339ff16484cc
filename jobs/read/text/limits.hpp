#pragma once

#include <cstddef>

// Each limit lies far above real use. Input past one is refused at once.
namespace gumshoe::jobs::limits {

constexpr std::size_t kFileBytes = std::size_t{64} << 20U;
constexpr std::size_t kUnpackedWorkbookBytes = std::size_t{256} << 20U;
constexpr std::size_t kRows = 200'000;
constexpr std::size_t kColumns = 2'048;
constexpr std::size_t kCells = 5'000'000;  ///< that are not empty
constexpr std::size_t kTitleRows = 200;
constexpr std::size_t kSheets = 1'000;
constexpr std::size_t kXmlItems = 40'000'000;  ///< tags and attributes in one part of a workbook
constexpr std::size_t kXmlNesting = 64;        ///< of groups of rows, and of spans of text
constexpr std::size_t kRepeatedCells = 1'000'000;  ///< in an ods file, not counting empty ones
constexpr std::size_t kFormatCodeBytes = 1'000;
constexpr std::size_t kXlsMemoryBytes = std::size_t{1} << 30U;
constexpr unsigned kXlsSeconds = 10;  ///< of processor time
constexpr std::size_t kNameBytes = 200;
constexpr std::size_t kFormulaNesting = 200;
constexpr std::size_t kStudyVariants = 1'000'000;

}  // namespace gumshoe::jobs::limits
