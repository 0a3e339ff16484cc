#include <cmath>

#include "gumshoe/error.hpp"
#include "jobs/read/table/table.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace gumshoe::testing {
namespace {

using jobs::ColumnType;

void check_table(const jobs::Table& table) {
  require(!table.rows.empty() && !table.notes.empty(), "a table has rows, and notes on them");
  for (const std::string& text : table.notes) require_printable(text);
  for (const Warning& warning : table.warnings) require_printable(warning.text);
  require_printable(table.unit);
  for (const jobs::Row& row : table.rows) {
    require(row.cells.size() == table.columns.size(), "a row has a cell for each column");
    for (const jobs::Cell& cell : row.cells) {
      require_printable(cell.text);
      require(!std::isnan(cell.number.value), "no cell is NaN");
    }
  }
}

void check_results(const jobs::Table& table) {
  check_table(table);
  for (const jobs::Row& row : table.rows) {
    const jobs::Cell& value = table.cell(row, "value");
    const double u = table.cell(row, "u").number.value / table.cell(row, "k").number.value;
    require(!table.cell(row, "lab").text.empty(), "a result has a laboratory");
    require(!value.empty && std::isfinite(value.number.value), "a result has a finite value");
    require(u > 0 && std::isfinite(u), "a result has a positive, finite uncertainty");
  }
}

void check_matrix(const jobs::LabelledMatrix& matrix) {
  require(matrix.entries.size() == matrix.labels.size() * matrix.labels.size(),
          "a matrix is square");
  for (const auto& entry : matrix.entries)
    require(std::isfinite(entry.value), "entries are finite");
}

template <class Read>
void expect_result_or_refusal(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    require_printable(error.what());
    require(std::string_view(error.what()).starts_with("input"), "a refusal names the file");
  }
}

}  // namespace

void read_as_table(const std::string& bytes, std::size_t choice) {
  const jobs::SourceFile file{"input", bytes};
  jobs::TableOptions options{.dates_matter = choice % 2 == 0};
  if (choice % 5 == 0) options.k = 2;
  if (choice % 7 == 0) options.decimal = jobs::DecimalMark::comma;
  if (choice % 11 == 0) options.date_order = jobs::DateOrder::month_first;
  if (choice % 13 == 0) options.sheet = "1";
  expect_result_or_refusal(
      [&] { check_results(jobs::read_results_table(file, {{"u_a"}}, options)); });
  expect_result_or_refusal([&] { check_matrix(jobs::read_matrix(file, options)); });
  if (choice % 3 != 0) return;
  const std::vector<jobs::Column> budget{
      {"lab", ColumnType::name}, {"component", ColumnType::text}, {"u", ColumnType::number, true}};
  expect_result_or_refusal([&] { check_table(jobs::read_table(file, budget, options)); });
}

}  // namespace gumshoe::testing
