#include <algorithm>
#include <optional>
#include <utility>

#include "jobs/read/table/grid/text/splitters.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  void read_rows(Grid& grid, std::size_t most) {
    while (!rest_.empty() && grid.rows.size() < most) {
      GridRow row = take_row(grid);
      if (!row.cells.empty()) grid.rows.push_back(std::move(row));
    }
  }

 private:
  GridRow take_row(const Grid& grid) {
    GridRow row{.line = line_};
    skip_spaces();
    row.comment = rest_.starts_with('#') || rest_.starts_with("//");
    for (bool more = true; more; ++row.width) {
      std::string text = take_field(grid.file, row.comment);
      if (!text.empty()) {
        check_table_size(grid.file, row.line, grid.rows.size() + 1, row.width + 1, ++cells_);
        row.cells.push_back({std::move(text), row.line, row.width});
      }
      more = rest_.starts_with(separator_);
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    ++line_;
    return row;
  }

  std::string take_field(const std::string& file, bool in_comment) {
    skip_spaces();
    if (!in_comment && rest_.starts_with('"')) {
      if (std::optional<std::string> text = take_quoted(file)) return std::move(*text);
    }
    return tidy(take_plain());
  }

  std::string_view take_plain() {
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != separator_ && rest_[size] != '\n') ++size;
    const std::string_view text = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return text;
  }

  // Takes nothing if the quotes are only part of the field, as in: "Q" standard, second loop.
  std::optional<std::string> take_quoted(const std::string& file) {
    std::size_t close = rest_.find('"', 1);
    while (close != kNowhere && rest_.substr(close).starts_with("\"\"")) {
      close = rest_.find('"', close + 2);
    }
    constexpr std::string_view kUnclosed = "a quotation mark opens a cell here and none closes it";
    if (close == kNowhere) refuse(file, line_, kUnclosed);
    const std::string_view whole = rest_;
    const std::string_view inside = whole.substr(1, close - 1);
    const auto line_ends = static_cast<std::size_t>(std::ranges::count(inside, '\n'));
    rest_.remove_prefix(close + 1);
    if (!tidy(take_plain()).empty()) {
      if (line_ends > 0) refuse(file, line_, kUnclosed);
      rest_ = whole;
      return std::nullopt;
    }
    line_ += line_ends;
    return tidy(replace_all(inside, "\"\"", "\""));
  }

  void skip_spaces() {
    while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) {
      rest_.remove_prefix(1);
    }
  }

  std::string_view rest_;
  std::size_t line_ = 1;
  char separator_;
  std::size_t cells_ = 0;
};

}  // namespace

void split_delimited(std::string_view text, Grid& grid, std::size_t most) {
  Splitter(text, grid.separator).read_rows(grid, most);
}

}  // namespace gumshoe::jobs
