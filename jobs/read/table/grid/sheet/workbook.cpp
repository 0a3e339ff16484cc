#include "jobs/read/table/grid/sheet/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gumshoe/error.hpp"
#include "jobs/read/table/grid/figures.hpp"
#include "jobs/read/table/grid/sheet/package.hpp"
#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kHowToChoose = "--sheet (the key 'sheet')";

// Two rows, each with a name and two figures, may be results under headings that are not known.
bool could_hold_data(const Grid& grid, const Fit& fit) {
  const auto is_result = [&](const GridRow& row) {
    std::size_t figures = 0;
    bool named = fit.columns > 1;
    for (const GridCell& cell : row.cells) {
      if (cell.kind == GridCell::Kind::date) continue;
      const std::size_t found = cell.kind == GridCell::Kind::text ? figures_in(cell.text) : 1;
      figures += found;
      named = named || found == 0;
    }
    return named && figures >= 2;
  };
  return fit.complete || std::ranges::count_if(grid.rows, is_result) >= 2;
}

class SheetChooser {
 public:
  SheetChooser(const std::string& file, const std::vector<Sheet>& sheets)
      : file_(file), sheets_(sheets) {}

  [[nodiscard]] Grid named(const std::string& choice) const {
    const std::string wanted = tidy(choice);
    for (const auto key : {name_key, fold}) {
      for (const Sheet& sheet : sheets_) {
        if (key(sheet.name) == key(wanted)) return read(sheet);
      }
    }
    const std::size_t number = parse_index(wanted).value_or(0);
    if (number >= 1 && number <= sheets_.size()) return read(sheets_[number - 1]);
    std::vector<std::string> names;
    names.reserve(sheets_.size());
    for (const Sheet& sheet : sheets_) names.push_back(label(sheet));
    refuse_workbook(file_, fmt::format("there is no sheet {}. The sheets are {}.",
                                       in_quotes(choice), short_list(names)));
  }

  // If no sheet is complete, the nearest is returned, so that the caller can say what it lacks.
  Grid fitting(const FitMeasure& fit) {
    for (const Sheet& sheet : sheets_) {
      if (!sheet.hidden) consider(sheet, fit);
    }
    // What its author has hidden is never preferred to what the workbook shows.
    const bool shows_nothing = best_.rows.empty();
    for (const Sheet& sheet : sheets_) {
      if (!sheet.hidden) continue;
      if (shows_nothing) {
        consider(sheet, fit);
      } else {
        glance_at(sheet, fit);
      }
    }
    if (complete_.size() > 1) {
      refuse_workbook(file_,
                      fmt::format("several sheets hold such a table: {}. Choose one with {}.",
                                  short_list(complete_), kHowToChoose));
    }
    if (chosen_ == nullptr) return {.file = file_};
    std::erase(possible_, label(*chosen_));
    if (!best_fit_.complete && !best_holds_data_ && !possible_.empty()) {
      refuse_workbook(file_,
                      fmt::format("no sheet that is shown has the columns that are needed. The "
                                  "table may be on {}. Choose it with {}.",
                                  short_list(possible_), kHowToChoose));
    }
    if (chosen_->hidden)
      warn(fmt::format("the sheet {} is hidden, and is read", in_quotes(chosen_->name)));
    if (!possible_.empty()) {
      warn(fmt::format(
          "the sheet {} is read, but {} could hold such a table too. Say which is meant with {}.",
          in_quotes(chosen_->name), short_list(possible_), kHowToChoose));
    }
    return std::move(best_);
  }

 private:
  static std::string label(const Sheet& sheet) {
    return in_quotes(sheet.name) + (sheet.hidden ? " (hidden)" : "");
  }

  [[nodiscard]] Grid read(const Sheet& sheet) const {
    Grid grid = sheet.read(sheets_.size() > 1 ? fmt::format("{}[{}]", file_, sheet.name) : file_);
    grid.format.insert(grid.format.begin(), "sheet " + in_quotes(sheet.name));
    return grid;
  }

  void consider(const Sheet& sheet, const FitMeasure& fit) {
    Grid grid = read(sheet);
    if (grid.rows.empty()) return;
    const Fit found = fit(grid);
    const bool holds_data = could_hold_data(grid, found);
    if (found.complete) complete_.push_back(label(sheet));
    if (holds_data) possible_.push_back(label(sheet));
    const bool better = holds_data != best_holds_data_ ? holds_data : best_fit_ < found;
    if (chosen_ != nullptr && !better) return;
    chosen_ = &sheet;
    best_ = std::move(grid);
    best_fit_ = found;
    best_holds_data_ = holds_data;
  }

  void glance_at(const Sheet& sheet, const FitMeasure& fit) {
    try {
      const Grid grid = read(sheet);
      if (grid.rows.empty() || !could_hold_data(grid, fit(grid))) return;
    } catch (const InputError&) {
      // A hidden sheet that cannot be read spoils no other, but it could hold anything.
    }
    possible_.push_back(label(sheet));
  }

  void warn(const std::string& message) {
    best_.warnings.push_back({file_ + ": " + message, {file_}});
  }

  const std::string& file_;
  const std::vector<Sheet>& sheets_;
  const Sheet* chosen_ = nullptr;
  Grid best_;
  Fit best_fit_;
  bool best_holds_data_ = false;
  std::vector<std::string> complete_;
  std::vector<std::string> possible_;
};

}  // namespace

Grid read_chosen_sheet(const std::string& file, const std::vector<Sheet>& sheets,
                       const SheetChoice& choice) {
  if (sheets.empty()) {
    refuse_workbook(file, "this is no workbook with sheets. Save the table as xlsx or as CSV.");
  }
  if (sheets.size() > limits::kSheets) {
    refuse_workbook(file,
                    fmt::format("the workbook is past the limit of {} sheets", limits::kSheets));
  }
  SheetChooser chooser(file, sheets);
  return choice.name.empty() ? chooser.fitting(choice.fit) : chooser.named(choice.name);
}

}  // namespace gumshoe::jobs
