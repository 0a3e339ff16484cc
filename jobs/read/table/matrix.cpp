#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "jobs/read/table/figures/cells.hpp"
#include "jobs/read/table/layout/layout.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/table.hpp"
#include "jobs/read/table/words/statement.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// The row of labels is the first that holds, further right, the name that starts the next row.
struct Corner {
  const GridRow* row = nullptr;
  std::size_t column = 0;
};

Corner find_corner(const Grid& grid) {
  const GridRow* above = nullptr;
  for (std::size_t i = 0; i < std::min(grid.rows.size(), limits::kTitleRows + 2); ++i) {
    const GridRow& row = grid.rows[i];
    if (row.comment) continue;
    const GridCell& name = row.cells.front();
    if (above != nullptr && std::ranges::any_of(above->cells, [&](const GridCell& cell) {
          return cell.column > name.column && cell.text == name.text;
        })) {
      return {above, name.column};
    }
    above = &row;
  }
  return {};
}

Fit matrix_fit(const Grid& grid) {
  const Corner corner = find_corner(grid);
  return corner.row != nullptr ? Fit{true, corner.row->cells.size()} : Fit{};
}

// The entries are taken as they stand, whatever a title or a footnote says of them.
void check_matrix_remark(const GridRow& row, Account& account) {
  const Statement statement = read_statement(text_of(row));
  const bool scales = statement.scales || statement.says_expanded() ||
                      statement.senses.has(Sense::relative) ||
                      std::ranges::any_of(statement.units, is_relative_unit);
  if (scales)
    account.warn(row,
                 fmt::format("the text {} is not acted on. The entries are read as they stand.",
                             quoted_remark(text_of(row))));
}

// Without its row the matrix would not be square.
[[noreturn]] void refuse_entry(const Account& account, Spot spot, std::string_view fault) {
  account.refuse(spot, fmt::format("{} Correct it, or say what the cell holds with {}.", fault,
                                   account.cell_flag(spot)));
}

// The row of each label, in the order of the labels.
std::vector<const GridRow*> match_rows(Account& account, const Corner& corner,
                                       const std::vector<const GridCell*>& labels) {
  const Grid& grid = account.grid;
  std::map<std::string_view, std::size_t> positions;
  for (const GridCell* label : labels) {
    check_name(account, *label);
    if (!positions.emplace(label->text, positions.size()).second) {
      refuse_entry(account, *label, in_quotes(label->text) + " heads two columns.");
    }
  }
  std::vector<const GridRow*> rows(labels.size());
  for (const GridRow& row : grid.rows) {
    if (&row == corner.row) continue;
    if (row.line < corner.row->line || row.comment) {
      check_matrix_remark(row, account);
      continue;
    }
    const GridCell& name = row.cells.front();
    const auto found = positions.find(name.text);
    if (found == positions.end() || name.column != corner.column) {
      if (reads_as_prose(row) && !looks_like_number(row.cells.back().text)) {
        check_matrix_remark(row, account);
        continue;
      }
      account.refuse_cell(name, in_quotes(name.text) + " starts a row but heads no column.");
    }
    if (rows[found->second] != nullptr) {
      account.refuse_cell(name, in_quotes(name.text) + " starts two rows.");
    }
    if (row.cells.back().column > labels.back()->column) {
      refuse_entry(account, row.cells.back(), "the row has more entries than there are columns.");
    }
    rows[found->second] = &row;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i] != nullptr) continue;
    refuse_entry(account, *labels[i],
                 in_quotes(labels[i]->text) + " heads a column but starts no row.");
  }
  return rows;
}

}  // namespace

LabelledMatrix read_matrix(const SourceFile& file, const TableOptions& options) {
  Account account({}, options, false);
  const Grid& grid = account.grid = read_grid(file, options, matrix_fit);
  skip_rows(account);
  const Corner corner = find_corner(grid);
  if (corner.row == nullptr) {
    refuse(grid.file, grid.rows.front().line,
           "a matrix needs the same names along its first row and down its first column. Any of "
           "them can be given with the key 'cells'.");
  }
  LabelledMatrix matrix{.warnings = grid.warnings};
  std::vector<const GridCell*> labels;
  for (const GridCell& cell : corner.row->cells) {
    if (cell.column <= corner.column) continue;
    labels.push_back(&cell);
    matrix.labels.push_back(cell.text);
  }
  const std::vector<const GridRow*> rows = match_rows(account, corner, labels);

  const auto entry = [&](std::size_t i, std::size_t j) {
    const GridCell* cell = rows[i]->at(labels[j]->column);
    return cell != nullptr && !is_dash(cell->text) ? cell : nullptr;
  };
  std::vector<GridCell> cells;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      // One triangle is enough for a symmetric matrix.
      const GridCell* cell = entry(i, j) != nullptr ? entry(i, j) : entry(j, i);
      if (cell == nullptr) {
        refuse_entry(
            account, {rows[i]->line, labels[j]->column},
            fmt::format("the entry for {} and {} is missing.{}", in_quotes(labels[i]->text),
                        in_quotes(labels[j]->text), unseen_formula_hint(account)));
      }
      cells.push_back(*cell);
    }
  }
  const NumberReader numbers(account, cells);
  for (const GridCell& cell : cells) {
    check_not_error(account, cell, "an entry");
    if (!cell.unit.empty()) {
      refuse_entry(account, cell,
                   fmt::format("the entry {} must be a plain number, without a unit.",
                               in_quotes(cell.shown())));
    }
    matrix.entries.push_back(numbers.read(cell, "an entry"));
    if (!std::isfinite(matrix.entries.back().value)) {
      refuse_entry(account, cell, "an entry is infinite.");
    }
  }
  matrix.warnings.insert(matrix.warnings.end(), account.warnings.begin(), account.warnings.end());
  if (!options.cells.empty()) matrix.notes = grid.format;
  return matrix;
}

}  // namespace gumshoe::jobs
