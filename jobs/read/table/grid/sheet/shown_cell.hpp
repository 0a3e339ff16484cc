#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/grid/sheet/number_format.hpp"

// From what a workbook stores in a cell to what a person sees there.
namespace gumshoe::jobs {

/// What a font does to the meaning of text.
struct Font {
  enum class Face : std::uint8_t { letters, symbol, wingdings, wingdings_2 };
  Face face = Face::letters;
  bool raised = false;
  bool struck = false;
};

Font::Face face_named(std::string_view name);

struct TextRun {
  std::string text;
  Font font;
};

/// A cell, and what the reader should be told of it.
struct ShownCell {
  GridCell cell;            ///< with no text if it is empty
  std::string struck_part;  ///< left out of the text
  bool scaled = false;      ///< by thousands, in its number format
};

ShownCell shown_text(const std::vector<TextRun>& runs);

/// The format pads a number with zeros and scales it, but never rounds it.
ShownCell shown_number(std::string_view stored, const NumberFormat& format, const Font& font,
                       bool dates_from_1904);

}  // namespace gumshoe::jobs
