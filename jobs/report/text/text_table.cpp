#include "jobs/report/text/text_table.hpp"

#include <algorithm>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

void TextTable::add(std::vector<std::string> row) {
  for (std::string& cell : row) {
    cell = printable(cell);
    std::replace(cell.begin(), cell.end(), '\n', ' ');
  }
  rows_.push_back(std::move(row));
}

void TextTable::mark(std::size_t column, bool fails) {
  if (fails) marked_.emplace(rows_.size() - 1, column);
}

Text TextTable::text(std::size_t indent) const {
  std::vector<std::size_t> widths;
  for (const auto& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], display_width(row[i]));
    }
  }
  std::string text;
  for (const auto& row : rows_) {
    std::string line(indent, ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] == 0) continue;
      const std::string padding(widths[i] - display_width(row[i]), ' ');
      const bool left = i < alignment_.size() && alignment_[i] == 'l';
      line += (left ? row[i] + padding : padding + row[i]) + "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return {std::move(text), {Passage::Role::table, "", alignment_, rows_, marked_}};
}

Text paragraph(std::string_view text, std::size_t indent) {
  const Passage passage{Passage::Role::paragraph, std::string(text)};
  constexpr std::size_t kWidth = 100;
  std::string lines;
  std::size_t used = 0;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \n"));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (word.empty()) continue;
    if (used > 0 && used + 1 + display_width(word) > kWidth) {
      lines += '\n';
      used = 0;
    }
    const std::size_t gap = used == 0 ? indent : 1;
    lines.append(gap, ' ').append(word);
    used += gap + display_width(word);
  }
  return {lines + '\n', passage};
}

Text heading(std::string_view text) {
  return {paragraph(text, 0).terminal(), {Passage::Role::heading, std::string(text)}};
}

}  // namespace gumshoe::jobs
