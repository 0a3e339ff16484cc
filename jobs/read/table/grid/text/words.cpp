#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "jobs/read/table/grid/figures.hpp"
#include "jobs/read/table/grid/text/lines.hpp"
#include "jobs/read/table/grid/text/splitters.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Words = std::vector<std::string>;

struct WordLine {
  TextLine source;
  Words words;
  bool quoted = false;    // its first word is
  std::size_t names = 0;  // the words before the first figure
  std::size_t figures = 0;

  [[nodiscard]] std::size_t tail() const { return words.size() - names; }
};

bool stands_for_figure(const std::string& word) {
  return figures_in(word) > 0 || is_one_of(lower_case(word), "-|\u2013|\u2014|n/a|na|n.a.|inf|∞");
}

// "Value / V", "u (k = 2)", "1.2 ± 0.1" and "3 × 10⁻⁶" are each one cell.
bool continues(const std::string& cell, int open_brackets, std::string_view word) {
  if (open_brackets > 0 || word.find_first_of("/([=") == 0) return true;
  const std::string_view last = std::string_view(cell).substr(cell.rfind(' ') + 1);
  if (last.ends_with('/') || last.ends_with('=') || is_one_of(last, "±|+/-|×|<|>")) return true;
  return is_one_of(word, "±|+/-|×|%") || word.starts_with("×10");
}

WordLine cut_into_words(const TextLine& source, const std::string& file) {
  WordLine line{source};
  const std::string text = tidy(source.text);
  line.quoted = text.starts_with('"');
  int open_brackets = 0;
  for (std::string_view rest = text; !rest.empty(); rest = trim(rest)) {
    const std::size_t closing = rest.starts_with('"') ? rest.find('"', 1) : kNowhere;
    const bool quoted = closing != kNowhere;
    const std::string_view word =
        quoted ? rest.substr(1, closing - 1) : rest.substr(0, rest.find(' '));
    rest.remove_prefix(word.size() + (quoted ? 2 : 0));
    if (!quoted && !line.words.empty() && continues(line.words.back(), open_brackets, word)) {
      line.words.back().append(" ").append(word);
    } else {
      check_table_size(file, source.number, 0, line.words.size() + 1, 0);
      line.words.emplace_back(word);
    }
    for (const char c : quoted ? std::string_view() : word) {
      if (c == '(' || c == '[') ++open_brackets;
      if ((c == ')' || c == ']') && open_brackets > 0) --open_brackets;
    }
  }
  if (is_comment_line(text)) return line;
  line.names = std::ranges::find_if(line.words, stands_for_figure) - line.words.begin();
  line.figures = std::ranges::count_if(line.words, stands_for_figure);
  return line;
}

void join_to_previous(Words& words, std::size_t i) {
  words[i - 1] += ' ' + words[i];
  words.erase(words.begin() + static_cast<std::ptrdiff_t>(i));
}

// "Lab Measured value Standard uncertainty u in mV": a word in small letters goes on a heading.
Words joined_headings(Words words) {
  for (std::size_t i = words.size(); i-- > 1;) {
    const std::string& word = words[i];
    if (is_one_of(word, "in|en|of|de") && i + 1 < words.size()) join_to_previous(words, i + 1);
    const bool small =
        word[0] >= 'a' && word[0] <= 'z' && word.find_first_of(" _(") > 2 && word.size() > 2;
    if ((small && !is_one_of(word, "dof")) || is_one_of(word.substr(0, 3), "in |en |of |de "))
      join_to_previous(words, i);
  }
  return words;
}

class WordTable {
 public:
  WordTable(std::string_view text, Grid& grid) : grid_(grid) {
    std::size_t cells = 0;
    for (const TextLine& source : filled_lines(text, grid.file)) {
      lines_.push_back(cut_into_words(source, grid.file));
      check_table_size(grid.file, source.number, 0, 0, cells += lines_.back().words.size());
    }
    find_shape();
  }

  std::optional<Warning> split() {
    RowAdder rows(grid_);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      rows.add(lines_[i].source.number, cells_of(i), is_comment_line(lines_[i].source.text));
    }
    return doubt_;
  }

 private:
  // Most lines of figures are rows, and their commonest shape is the table's.
  void find_shape() {
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> shapes;
    std::size_t most = 0;
    for (const WordLine& line : lines_) {
      if (line.figures == 0) continue;
      const std::size_t count = ++shapes[{line.tail(), line.figures}];
      if (count < most) continue;
      most = count;
      tail_ = line.tail();
      figures_ = line.figures;
    }
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (!is_row(lines_[i])) continue;
      first_row_ = std::min(first_row_, i);
      names_ = std::min(names_, lines_[i].names);
    }
    if (first_row_ == kNowhere) return;
    // A row with a slip in it may come before the first sound one.
    while (first_row_ > 1 && lines_[first_row_ - 1].figures >= 2 &&
           !is_prose(lines_[first_row_ - 1]))
      --first_row_;
    // Every name may have several words.
    if (first_row_ > 0 && names_ > 1) {
      const Words& header = lines_[first_row_ - 1].words;
      if (header.size() != width() &&
          (header.size() == tail_ + 1 || joined_headings(header).size() == tail_ + 1))
        names_ = 1;
    }
  }

  [[nodiscard]] std::size_t width() const { return names_ + tail_; }

  [[nodiscard]] bool is_row(const WordLine& line) const {
    return line.figures > 0 && line.figures == figures_ && line.tail() == tail_;
  }

  [[nodiscard]] bool is_prose(const WordLine& line) const {
    return line.words.empty() || line.words.size() > width() + 3 ||
           line.words[0].find_first_of("*(#") == 0 || line.source.text.find(": ") != kNowhere;
  }

  void doubt(const WordLine& line, const std::string& cause) {
    if (doubt_) return;
    doubt_ =
        located(grid_.file, line.source.number,
                fmt::format("single spaces do not show where the cells of {} end: {}. Separate the "
                            "columns by tabs, semicolons or two spaces.",
                            in_quotes(tidy(line.source.text)), cause));
  }

  Words header_cells(const WordLine& line) {
    Words words = line.words;
    if (is_comment_line(line.source.text) && words[0] == "#") words.erase(words.begin());
    if (words.empty() || words.size() == width()) return words;
    // A matrix, and a table of R's, have nothing in the corner.
    const WordLine& first = lines_[first_row_];
    if (words.size() + 1 == width() && (line.quoted || words[0] == first.words[0])) {
      words.insert(words.begin(), "");
      return words;
    }
    if (Words joined = joined_headings(words); joined.size() == width()) return joined;
    return {};
  }

  Words cells_of(std::size_t i) {
    const WordLine& line = lines_[i];
    Words whole{std::string(line.source.text)};
    if (first_row_ == kNowhere || line.words.empty()) return whole;
    if (i + 1 == first_row_ ||
        (i > first_row_ && line.figures == 0 &&
         line.words == lines_[first_row_ - (first_row_ > 0 ? 1 : 0)].words)) {
      if (Words cells = header_cells(line); !cells.empty()) return cells;
      if (is_comment_line(line.source.text)) return whole;
      doubt(line,
            fmt::format("it has {} words, and the rows have {} cells", line.words.size(), width()));
      return line.words;
    }
    if (is_comment_line(line.source.text)) return whole;
    if (i < first_row_)
      return i + 2 == first_row_ && line.words.size() == width() ? line.words : whole;
    Words words = line.words;
    if (line.tail() == tail_ && names_ == 1 && line.figures > 0 && line.names > 0 &&
        (is_row(line) || !is_prose(line))) {
      while (words.size() > width()) join_to_previous(words, 1);
    }
    if (words.size() == width() && (is_row(line) || !is_prose(line))) return words;
    if (is_row(line) || (line.figures >= 2 && !is_prose(line))) {
      doubt(line,
            fmt::format("it has {} words, and other rows have {} cells", words.size(), width()));
    }
    return whole;
  }

  Grid& grid_;
  std::vector<WordLine> lines_;
  std::size_t names_ = kNowhere;  // columns before the first of figures
  std::size_t tail_ = 0;          // and from there on
  std::size_t figures_ = 0;
  std::size_t first_row_ = kNowhere;
  std::optional<Warning> doubt_;
};

}  // namespace

std::optional<Warning> split_into_words(std::string_view text, Grid& grid) {
  return WordTable(text, grid).split();
}

}  // namespace gumshoe::jobs
