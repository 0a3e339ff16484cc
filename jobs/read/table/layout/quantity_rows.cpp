// Values in some rows and their uncertainties in others.

#include <algorithm>
#include <map>
#include <optional>

#include "jobs/read/table/layout/layout.hpp"
#include "jobs/read/table/layout/rearrange.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostQuantities = 8;

// "Values" for "Table 2: Values".
std::string without_caption(const std::string& title) {
  const std::vector<Word> words = words_of(title);
  if (words.size() < 3 || !words[0].senses.has(Sense::harmless) || !words[1].is_number())
    return title;
  return title.substr(words[2].text.data() - title.data());
}

std::string quantity_role(const std::string& label) {
  const Heading heading = parse_heading({label}, 0);
  if (heading.role == "reading") return "value";
  const bool counts = heading.is_any_uncertainty() || is_one_of(heading.role, "value|k|dof|n");
  return counts && !heading.foreign ? heading.role : "";
}

// Of the laboratories, or else of the points, with the laboratories over the figures.
const Heading* names_heading(const Header& header) {
  const Heading* points = nullptr;
  for (const Heading& heading : header.headings) {
    if (std::ranges::any_of(heading.text, is_digit) || heading.match == Match::partial) continue;
    if (heading.role == "lab") return &heading;
    if (heading.senses.any({Sense::point, Sense::point_vague, Sense::condition}) &&
        heading.column < 2)
      points = &heading;
  }
  return points;
}

class QuantityRows {
 public:
  /// The labels are in `label_column`, or else in the titles.
  QuantityRows(const Header& header, std::size_t name_column, std::size_t label_column,
               Account& account)
      : header_(header),
        label_column_(label_column),
        account_(account),
        rows_(account.grid.rows),
        anchor_(rows_[header.anchor]) {
    const std::size_t last_name = std::max(name_column, by_titles() ? 0 : label_column);
    for (const Heading& heading : header.headings) {
      if (heading.column == label_column) continue;
      const bool names = heading.column <= last_name || is_one_of(heading.role, "point|loop");
      (names && anchor_.at(heading.column) != nullptr ? names_ : figures_)
          .push_back(heading.column);
    }
  }

  bool gather() {
    const auto is_headed = [&](std::size_t column) { return anchor_.at(column) != nullptr; };
    if (figures_.empty() || !std::ranges::all_of(figures_, is_headed) || !read()) return false;
    const auto has_value = [](const GridCell& label) {
      return quantity_role(label.text) == "value";
    };
    const auto has_width = [](const GridCell& label) {
      return parse_heading({label.text}, 0).is_any_uncertainty();
    };
    if (std::ranges::count_if(labels_, has_value) != 1 ||
        std::ranges::none_of(labels_, has_width) ||
        names_.size() + figures_.size() * labels_.size() > limits::kColumns || is_transposed()) {
      return false;
    }
    rebuild();
    return true;
  }

 private:
  struct Gathered {
    std::size_t line = 0;
    std::vector<const GridCell*> names;
    std::map<std::size_t, const GridRow*> rows;  // by label
  };

  [[nodiscard]] bool by_titles() const { return label_column_ == kNowhere; }

  // The corner may head the names beside it or those under it. The turned table weighs that.
  [[nodiscard]] bool is_transposed() const {
    return !by_titles() && !header_.fit.complete && adjoining_ && figures_.size() > 1 &&
           names_.size() == 1 && names_.front() < label_column_ &&
           anchor_.at(label_column_) == nullptr &&
           !names_point_or_loop(anchor_.at(figures_.front())->text);
  }

  std::optional<std::size_t> label_index(GridCell label) {
    label.text = without_caption(label.text);
    const auto known = std::ranges::find(labels_, label.text, &GridCell::text);
    if (known != labels_.end()) return known - labels_.begin();
    if (labels_.size() == kMostQuantities || quantity_role(label.text).empty()) return std::nullopt;
    labels_.push_back(std::move(label));
    return labels_.size() - 1;
  }

  bool read() {
    first_ = header_.anchor - (by_titles() ? 1 : 0);
    end_ = rows_.size();
    while (end_ > header_.end && rows_[end_ - 1].cells.size() == 1) --end_;
    std::optional<std::size_t> label;
    for (std::size_t i = first_; i < end_; ++i) {
      const GridRow& row = rows_[i];
      if (std::ranges::equal(row.cells, anchor_.cells, {}, &GridCell::text, &GridCell::text))
        continue;
      const bool title = by_titles() && row.cells.size() == 1;
      if (const GridCell* cell = title ? &row.cells.front() : row.at(label_column_))
        label = label_index(*cell);
      if (!label || (!title && !add(row, *label))) return false;
    }
    return true;
  }

  [[nodiscard]] bool fits(const GridCell& cell) const {
    return cell.column == label_column_ || std::ranges::binary_search(names_, cell.column) ||
           std::ranges::binary_search(figures_, cell.column);
  }

  bool add(const GridRow& row, std::size_t label) {
    if (row.comment || row.width > anchor_.width ||
        !std::ranges::all_of(row.cells, [&](const GridCell& cell) { return fits(cell); })) {
      return false;
    }
    // A name may be written only where it changes.
    above_.resize(names_.size());
    std::string key;
    for (std::size_t n = 0; n < names_.size(); ++n) {
      if (const GridCell* cell = row.at(names_[n])) above_[n] = cell;
      if (above_[n] == nullptr) return false;
      key += above_[n]->shown() + '\n';
    }
    const auto [at, added] = positions_.try_emplace(key, gathered_.size());
    if (added) gathered_.push_back({row.line, above_});
    adjoining_ = adjoining_ && at->second + 1 == gathered_.size();
    return gathered_[at->second].rows.emplace(label, &row).second;
  }

  // `cell` is null for an empty one.
  void put(const GridCell* cell, Spot origin, std::size_t column, GridRow& row) {
    account_.origins.insert_or_assign({row.line, column}, origin);
    if (cell == nullptr) return;
    GridCell& copy = row.cells.emplace_back(*cell);
    copy.line = row.line;
    copy.column = column;
    copy.merged = false;
    copy.columns_spanned = 1;
  }

  [[nodiscard]] std::size_t column_of(std::size_t figure, std::size_t label) const {
    return names_.size() + figure * labels_.size() + label;
  }

  void put_header(std::vector<GridRow>& rows) {
    GridRow points{anchor_.line};
    GridRow headings{anchor_.line};
    for (std::size_t n = 0; n < names_.size(); ++n)
      put(anchor_.at(names_[n]), {anchor_.line, names_[n]}, n, headings);
    for (std::size_t f = 0; f < figures_.size(); ++f) {
      put(anchor_.at(figures_[f]), anchor_.line, column_of(f, 0), points);
      points.cells.back().columns_spanned = labels_.size();
      for (std::size_t q = 0; q < labels_.size(); ++q)
        put(&labels_[q], labels_[q], column_of(f, q), headings);
    }
    if (figures_.size() > 1) {
      rows.push_back(std::move(points));
    } else {
      account_.remarks.push_back({anchor_.line, text_of(points)});
    }
    rows.push_back(std::move(headings));
  }

  void rebuild() {
    std::vector<GridRow> rows(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first_));
    put_header(rows);
    for (const Gathered& each : gathered_) {
      GridRow& row = rows.emplace_back(GridRow{each.line});
      for (std::size_t n = 0; n < names_.size(); ++n) put(each.names[n], *each.names[n], n, row);
      for (std::size_t f = 0; f < figures_.size(); ++f) {
        for (const auto& [label, source] : each.rows) {
          put(source->at(figures_[f]), {source->line, figures_[f]}, column_of(f, label), row);
          row.hidden = row.hidden || source->hidden;
        }
      }
    }
    rows.insert(rows.end(), rows_.begin() + static_cast<std::ptrdiff_t>(end_), rows_.end());
    account_.grid.rows = std::move(rows);
    account_.format.emplace_back("each laboratory's rows joined into one");
  }

  const Header& header_;
  std::size_t label_column_;
  Account& account_;
  const std::vector<GridRow>& rows_;
  const GridRow& anchor_;
  std::vector<std::size_t> names_;  // columns
  std::vector<std::size_t> figures_;
  std::size_t first_ = 0;  // of the rows that are replaced
  std::size_t end_ = 0;
  std::vector<GridCell> labels_;
  std::vector<const GridCell*> above_;
  std::vector<Gathered> gathered_;
  std::map<std::string, std::size_t> positions_;
  bool adjoining_ = true;
};

}  // namespace

bool gather_quantities(const Header& header, Account& account) {
  const std::vector<GridRow>& rows = account.grid.rows;
  const Heading* names = names_heading(header);
  if (names == nullptr || header.end != header.first + 1 || header.end == rows.size() ||
      std::ranges::any_of(header.headings, &Heading::is_any_uncertainty)) {
    return false;
  }
  constexpr std::size_t kMostNames = 5;
  const std::vector<GridCell>& cells = rows[header.end].cells;
  for (std::size_t c = 0; c < std::min(cells.size(), kMostNames); ++c) {
    if (cells[c].column != names->column && !quantity_role(cells[c].text).empty() &&
        QuantityRows(header, names->column, cells[c].column, account).gather()) {
      return true;
    }
  }
  return header.first > 0 && QuantityRows(header, names->column, kNowhere, account).gather();
}

}  // namespace gumshoe::jobs
