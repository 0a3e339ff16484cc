#include "jobs/read/table/grid/text/text_grid.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "gumshoe/error.hpp"
#include "jobs/read/table/grid/text/splitters.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kSeparators = ",;\t|";
constexpr std::size_t kSampleRows = limits::kTitleRows + 50;

// Programs export web pages under the name of a workbook.
void refuse_other_formats(const SourceFile& file) {
  const std::string start = lower_case(tidy(file.bytes.substr(0, 100)));
  const auto check = [&](std::string_view mark, const std::string& what) {
    if (start.starts_with(mark))
      refuse(file.name, 1, "this is " + what + ". Save the table as xlsx or as CSV.");
  };
  check("%pdf-", "a PDF file");
  check("{\\rtf", "an RTF document");
  check("<?xml", "an XML document");
  for (const char* mark : {"<!doctype html", "<html", "<table"}) check(mark, "a web page");
}

// Excel's first line "sep=;", which a round trip can quote or pad with separators.
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  if (!is_ascii(line[4]) || line[4] == '"' || line[4] == ' ') return std::nullopt;
  return line[4];
}

// A way to split the text, and how well a sample of it comes out.
struct Trial {
  char separator = ',';
  std::optional<Warning> (*split_at_spaces)(std::string_view, Grid&) = nullptr;
  Fit fit;
  std::size_t even_rows = 0;  // the most that have one width above 1; headings may be unknown
  bool doubtful = false;

  void measure(const Grid& sample, const FitMeasure& measure_fit) {
    if (!sample.rows.empty()) fit = measure_fit(sample);
    std::map<std::size_t, std::size_t> widths;
    for (const GridRow& row : sample.rows) {
      if (row.width > 1) even_rows = std::max(even_rows, ++widths[row.width]);
    }
  }

  [[nodiscard]] bool beats(const Trial& other) const {
    if (fit.complete != other.fit.complete) return fit.complete;
    if (fit.complete && doubtful != other.doubtful) return other.doubtful;
    if (fit.complete || even_rows == other.even_rows) {
      if (fit.columns != other.fit.columns) return fit.columns > other.fit.columns;
    }
    return even_rows > other.even_rows;
  }
};

std::string_view first_lines(std::string_view text, std::size_t count) {
  std::size_t size = 0;
  for (; count > 0 && size < text.size(); --count) {
    size = std::min(text.find('\n', size), text.size() - 1) + 1;
  }
  return text.substr(0, size);
}

Trial best_split(const std::string& file, std::string_view text, const FitMeasure& fit) {
  Trial best;
  for (const char separator : kSeparators) {
    if (separator != ',' && text.find(separator) == kNowhere) continue;
    Trial trial{separator};
    Grid sample{.file = file, .separator = separator};
    try {
      split_delimited(text, sample, kSampleRows);
    } catch (const InputError&) {
      // The rows before the fault are sample enough. If this separator wins, the fault recurs.
    }
    trial.measure(sample, fit);
    if (trial.beats(best)) best = trial;
  }
  // Spaces stand in every kind of table, so they are the last resort.
  if (best.fit.complete) return best;
  for (const auto split : {split_at_gaps, split_into_words}) {
    Trial trial{' ', split};
    Grid sample{.file = file, .separator = ' '};
    try {
      trial.doubtful = split(first_lines(text, kSampleRows), sample).has_value();
    } catch (const InputError&) {
      continue;  // a line of more words than a table has columns
    }
    trial.measure(sample, fit);
    // Headings and names of several words do not undo a separator that serves.
    const bool serves = (best.separator != ' ' || trial.doubtful) && best.fit.columns > 1 &&
                        (!trial.fit.complete || best.even_rows >= trial.even_rows);
    if (!serves && trial.beats(best)) best = trial;
    // Single spaces would split titles such as "5 kHz" too, and so make more rows even.
    if (best.fit.complete && !best.doubtful) break;
  }
  return best;
}

}  // namespace

Grid read_text_grid(const SourceFile& file, const std::string& encoding, const FitMeasure& fit) {
  refuse_other_formats(file);
  Grid grid{.file = file.name};
  const std::string decoded = decode_text(file, grid.format, encoding, &grid.warnings);
  std::string_view text = decoded;
  const std::string_view first_line = text.substr(0, text.find('\n'));
  const std::optional<char> declared = declared_separator(first_line);
  if (declared) text.remove_prefix(first_line.size());
  if (!declared && is_markdown(text)) {
    grid.separator = '|';
    grid.format.emplace_back("a Markdown table");
    split_markdown(text, grid);
    return grid;
  }

  const Trial way = declared ? Trial{*declared} : best_split(file.name, text, fit);
  grid.separator = way.separator;
  if (way.split_at_spaces != nullptr) {
    if (const std::optional<Warning> doubt = way.split_at_spaces(text, grid)) {
      throw InputError(doubt->text, doubt->place);
    }
    grid.format.emplace_back("columns set off by spaces");
    return grid;
  }
  split_delimited(text, grid, kNowhere);
  if (grid.separator == '\t') {
    grid.format.emplace_back("separated by tabs");
  } else if (grid.separator != ',') {
    grid.format.push_back("separated by " + in_quotes(std::string(1, grid.separator)));
  }
  return grid;
}

}  // namespace gumshoe::jobs
