#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "jobs/read/table/grid/sheet/shown_cell.hpp"
#include "jobs/read/table/grid/text/lines.hpp"
#include "jobs/read/table/grid/text/splitters.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_table_rule(std::string_view line) {
  return line.find_first_not_of(" \t-=+|:") == kNowhere && line.find_first_of("-=") != kNowhere &&
         line.find_first_of("|+") != kNowhere;
}

// What stands for other characters, in HTML and in LaTeX.
constexpr std::array<std::pair<std::string_view, std::string_view>, 27> kMarkup{
    {{"&nbsp;", " "},  {"&thinsp;", " "}, {"&plusmn;", "±"}, {"&micro;", "µ"}, {"&mu;", "µ"},
     {"&minus;", "-"}, {"&times;", "×"},  {"&deg;", "°"},    {"&Omega;", "Ω"}, {"&nu;", "ν"},
     {"&lt;", "<"},    {"&gt;", ">"},     {"&amp;", "&"},    {"<br>", " "},    {"<br/>", " "},
     {"<br />", " "},  {"<sub>", ""},     {"</sub>", ""},    {"<b>", ""},      {"</b>", ""},
     {"<i>", ""},      {"</i>", ""},      {"\\pm", "±"},     {"\\times", "×"}, {"\\mu", "µ"},
     {"\\nu", "ν"},    {"\\Omega", "Ω"}}};

struct Span {
  std::string_view opening;
  std::string_view closing;
  bool Font::*effect = nullptr;
};
constexpr std::array<Span, 14> kSpans{{{"~~", "~~", &Font::struck},
                                       {"<s>", "</s>", &Font::struck},
                                       {"<del>", "</del>", &Font::struck},
                                       {"<sup>", "</sup>", &Font::raised},
                                       {"[^", "]", &Font::raised},
                                       {"^{", "}", &Font::raised},
                                       {"^", "^", &Font::raised},
                                       {"***", "***"},
                                       {"**", "**"},
                                       {"__", "__"},
                                       {"*", "*"},
                                       {"_", "_"},
                                       {"`", "`"},
                                       {"$", "$"}}};

// The size of what a span at the start of `text` encloses. A lone *, as in NPL*, opens none.
std::size_t enclosed_size(const Span& span, std::string_view text, char previous) {
  constexpr std::size_t kLongestSpan = 300;
  if (!text.starts_with(span.opening)) return 0;
  const bool emphasis = span.opening[0] == '*' || span.opening[0] == '_';
  if (emphasis && (is_letter(previous) || is_digit(previous))) return 0;
  const std::string_view rest = text.substr(span.opening.size(), kLongestSpan);
  const std::size_t size = rest.find(span.closing);
  if (size == kNowhere || size == 0) return 0;
  if (span.opening == "^") return rest.find_first_of(" /*") < size ? 0 : size;  // as in m^2/s^2
  return emphasis && (rest.front() == ' ' || rest[size - 1] == ' ') ? 0 : size;
}

void add_marked_up(std::string_view text, Font font, std::vector<TextRun>& runs) {
  runs.push_back({"", font});
  for (char previous = ' '; !text.empty();) {
    std::size_t taken = 1;
    const auto* markup = std::ranges::find_if(
        kMarkup, [&](const auto& pair) { return text.starts_with(pair.first); });
    const auto* span = std::ranges::find_if(
        kSpans, [&](const Span& s) { return enclosed_size(s, text, previous) > 0; });
    if (markup != kMarkup.end()) {
      runs.back().text += markup->second;
      taken = markup->first.size();
    } else if (span != kSpans.end()) {
      const std::size_t size = enclosed_size(*span, text, previous);
      Font inner = font;
      if (span->effect != nullptr) inner.*span->effect = true;
      add_marked_up(text.substr(span->opening.size(), size), inner, runs);
      runs.push_back({"", font});
      taken = span->opening.size() + size + span->closing.size();
    } else {
      const bool escape =
          text.size() > 1 && text[0] == '\\' && !is_letter(text[1]) && !is_digit(text[1]);
      taken = escape ? 2 : 1;
      // LaTeX's thin space must not become a comma.
      runs.back().text += escape && text[1] == ',' ? ' ' : text[taken - 1];
    }
    previous = text[taken - 1];
    text.remove_prefix(taken);
  }
}

ShownCell rendered(std::string_view text) {
  if (text.find_first_of("&<\\~[^*_`$") == kNowhere) return {{tidy(text)}};
  std::vector<TextRun> runs;
  add_marked_up(text, {}, runs);
  return shown_text(runs);
}

std::vector<std::string_view> between_pipes(std::string_view line) {
  if (line.starts_with('|')) line.remove_prefix(1);
  std::vector<std::string_view> fields;
  std::size_t start = 0;
  for (std::size_t i = 0; i < line.size() && fields.size() <= limits::kColumns; ++i) {
    if (line[i] == '\\') {
      ++i;
    } else if (line[i] == '|') {
      fields.push_back(line.substr(start, i - start));
      start = i + 1;
    }
  }
  if (start < line.size()) fields.push_back(line.substr(start));
  return fields;
}

}  // namespace

bool is_markdown(std::string_view text) {
  bool after_pipes = false;
  for (std::size_t count = 0; !text.empty() && count <= 2 * limits::kTitleRows; ++count) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (after_pipes && is_table_rule(line)) return true;
    after_pipes = line.find('|') != kNowhere && !is_table_rule(line);
  }
  return false;
}

void split_markdown(std::string_view text, Grid& grid) {
  RowAdder rows(grid);
  for (const TextLine& line : filled_lines(text, grid.file)) {
    std::string_view content = trim(line.text);
    if (content.starts_with("```")) continue;
    const bool comment =
        content.starts_with("<!--") || (is_comment_line(content) && content.find('|') != kNowhere);
    // A Markdown heading is a title, which may name the point of the table under it.
    if (!comment && content.find('|') == kNowhere) {
      content.remove_prefix(std::min(content.find_first_not_of('#'), content.size()));
    }
    std::vector<std::string> fields;
    std::vector<bool> struck;
    for (const std::string_view field : between_pipes(content)) {
      ShownCell shown = rendered(field);
      if (!shown.struck_part.empty()) {
        grid.warnings.push_back(located(
            grid.file, line.number,
            fmt::format("{} is struck through, and is left out", in_quotes(shown.struck_part))));
      }
      fields.push_back(std::move(shown.cell.text));
      struck.push_back(shown.cell.struck);
    }
    if (GridRow* row = rows.add(line.number, fields, comment)) {
      for (GridCell& cell : row->cells) cell.struck = struck[cell.column];
    }
  }
}

}  // namespace gumshoe::jobs
