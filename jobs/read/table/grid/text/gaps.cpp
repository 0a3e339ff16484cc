#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/table/grid/figures.hpp"
#include "jobs/read/table/grid/text/lines.hpp"
#include "jobs/read/table/grid/text/splitters.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// The columns of the screen that something takes, without `end`.
struct Extent {
  std::size_t start = 0;
  std::size_t end = 0;
};

struct GappedLine {
  TextLine source;
  std::vector<std::string> fields;
  std::vector<Extent> extents;
  std::size_t figures = 0;
};

GappedLine cut_at_gaps(const TextLine& source, const std::string& file) {
  constexpr std::size_t kTabStop = 8;
  GappedLine line{source};
  std::size_t position = 0;
  std::size_t gap = 2;
  for (std::string_view rest = source.text; !rest.empty();) {
    const auto [code, bytes] = take_character(rest);
    if (code == ' ' || code == '\t' || code == 0xA0 || code == 0x3000) {
      const std::size_t width =
          code == '\t' ? kTabStop - position % kTabStop : display_width(bytes);
      gap += code == '\t' ? 2 : width;
      position += width;
      continue;
    }
    // Figures that are aligned on their ± have wide gaps round it.
    const bool goes_on = !line.fields.empty() && line.figures > 0 &&
                         (bytes == "±" || line.fields.back().ends_with("±"));
    if (gap >= 2 && !goes_on) {
      check_table_size(file, source.number, 0, line.fields.size() + 1, 0);
      line.fields.emplace_back();
      line.extents.push_back({position});
    } else if (gap > 0) {
      line.fields.back() += ' ';
    }
    gap = 0;
    line.fields.back() += bytes;
    position += display_width(bytes);
    line.extents.back().end = position;
    if (code < 0x80 && is_digit(bytes[0])) line.figures = 1;
  }
  line.figures = std::ranges::count_if(
      line.fields, [](const std::string& field) { return figures_in(tidy(field)) > 0; });
  return line;
}

// The columns of the widest lines, if these are aligned so that no column reaches into the next.
std::vector<Extent> aligned_columns(const std::vector<GappedLine>& lines, std::size_t width) {
  std::vector<Extent> columns(width, {kNowhere, 0});
  for (const GappedLine& line : lines) {
    for (std::size_t c = 0; c < width && line.fields.size() == width; ++c) {
      columns[c] = {std::min(columns[c].start, line.extents[c].start),
                    std::max(columns[c].end, line.extents[c].end)};
    }
  }
  const auto overlap = [](const Extent& a, const Extent& b) { return a.end >= b.start; };
  if (std::ranges::adjacent_find(columns, overlap) != columns.end()) columns.clear();
  return columns;
}

// Puts each field of a short line into the one column that it stands in. A heading may span
// several.
bool place_in(const std::vector<Extent>& columns, GappedLine& line) {
  std::vector<std::string> placed;
  for (std::size_t i = 0; i < line.fields.size(); ++i) {
    const Extent& extent = line.extents[i];
    const auto column = std::ranges::upper_bound(columns, extent.start, {}, &Extent::end);
    const auto index = static_cast<std::size_t>(column - columns.begin());
    if (column == columns.end() || index < placed.size() || column->start >= extent.end)
      return false;
    const bool spans = index + 1 < columns.size() && columns[index + 1].start < extent.end;
    if (spans && line.figures > 0) return false;
    placed.resize(index);
    placed.push_back(line.fields[i]);
  }
  placed.resize(columns.size());
  line.fields = std::move(placed);
  return true;
}

}  // namespace

std::optional<Warning> split_at_gaps(std::string_view text, Grid& grid) {
  std::vector<GappedLine> lines;
  std::size_t cells = 0;
  std::size_t width = 0;
  std::size_t first_figures = kNowhere;
  for (const TextLine& source : filled_lines(text, grid.file)) {
    GappedLine line = cut_at_gaps(source, grid.file);
    check_table_size(grid.file, source.number, 0, 0, cells += line.fields.size());
    if (is_comment_line(source.text)) line.figures = 0;
    if (line.figures > 0 && line.fields.size() > 1) {
      width = std::max(width, line.fields.size());
      first_figures = std::min(first_figures, lines.size());
    }
    lines.push_back(std::move(line));
  }
  // The header may have a column that is empty all the way down.
  if (first_figures != kNowhere && first_figures > 0 &&
      !is_comment_line(lines[first_figures - 1].source.text)) {
    width = std::max(width, lines[first_figures - 1].fields.size());
  }
  const std::vector<Extent> columns = aligned_columns(lines, width);

  std::optional<Warning> doubt;
  RowAdder rows(grid);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    GappedLine& line = lines[i];
    const bool comment = is_comment_line(line.source.text);
    const std::size_t count = line.fields.size();
    const bool in_table = line.figures > 0 || i + 1 == first_figures;
    if (!comment && count > 1 && count < width && !place_in(columns, line) && in_table && !doubt) {
      doubt = located(
          grid.file, line.source.number,
          fmt::format(
              "the line has {} cells where others have {}, and the spaces do not show "
              "which is missing. Put a dash in each empty cell, and two spaces between cells.",
              count, width));
    }
    // A unit may stand alone under its heading.
    if (!comment && count == 1 && columns.size() > 1 && line.extents[0].start >= columns[1].start) {
      place_in(columns, line);
    }
    rows.add(line.source.number, line.fields, comment);
    line = {};
  }
  return doubt;
}

}  // namespace gumshoe::jobs
