#include "jobs/kinds/context.hpp"

#include <algorithm>
#include <cmath>

#include "engine/random/hash.hpp"

namespace gumshoe::jobs {

const Table& Context::adopt(const Table& table) {
  if (varied()) return table;
  for (const std::string& text : table.notes) note(table.file + ": " + text);
  for (const Warning& warning : table.warnings) warn(warning);
  return table;
}

const Table& Context::table(const Setting& name, const std::vector<Column>& columns,
                            const TableOptions& options) {
  return adopt(files_->table(name, columns, options));
}

const Table& Context::results_table(const Setting& name, const std::vector<Column>& extra,
                                    const TableOptions& options, bool needs_u) {
  return adopt(files_->results_table(name, extra, options, needs_u));
}

const LabelledMatrix& Context::matrix(const Setting& name, const TableOptions& options) {
  const LabelledMatrix& matrix = files_->matrix(name, options);
  if (varied()) return matrix;
  for (const std::string& text : matrix.notes) note(name.text() + ": " + text);
  for (const Warning& warning : matrix.warnings) warn(warning);
  return matrix;
}

double Context::measured(const PrintedNumber& number, std::string_view file, std::size_t line,
                         std::size_t column) const {
  if (!draw_) return number.value;
  const std::uint64_t bits = engine::Hash().word(*draw_).text(file).word(line).word(column).value();
  const double uniform = static_cast<double>(bits >> 11U) * 0x1p-53;
  return number.value + number.last_digit * (uniform - 0.5);
}

double Context::measured(const Setting& setting) const {
  const double value = setting.finite_number();
  // A bare 0 has no significant digit: it states that a correction is nil, not that it is < 0.5.
  if (!varied() || setting.typed == "0") return value;
  // The scenario's own path stays out of the draws: it depends on the working folder.
  const bool in_data = setting.file && files_->files().contains(*setting.file);
  return measured(setting.printed, in_data ? *setting.file : "", setting.line, setting.column);
}

double Context::measured(const Table& table, const Row& row, std::string_view column) const {
  return measured(table.cell(row, column).number, table.file, row.line,
                  engine::Hash().text(column).value());
}

double Context::measured_width(const Setting& setting) const {
  if (setting.finite_number() < 0) setting.must_be("zero or positive");
  return std::abs(measured(setting));
}

double Context::measured_width(const Table& table, const Row& row, std::string_view column) const {
  const double value = measured(table, row, column);
  return table.cell(row, column).number.value < 0 ? value : std::abs(value);
}

std::vector<std::string> Context::settle_exclusions(const std::string& where,
                                                    std::vector<std::string> excluded) {
  exclusions_[where] = excluded;
  if (frozen_ == nullptr) return excluded;
  const auto kept = frozen_->find(where);
  if (kept == frozen_->end()) return {};
  const bool same = std::is_permutation(excluded.begin(), excluded.end(), kept->second.begin(),
                                        kept->second.end());
  if (!same) excluded = kept->second;
  return excluded;
}

bool Context::wants_point(std::string_view name) const {
  return focus_ == nullptr || focus_->points.empty() || focus_->points.contains(name);
}

bool Context::wants(std::string_view key) const {
  return focus_ == nullptr || focus_->keys.contains(key);
}

void Context::warn(const Warning& warning) {
  if (said_.insert(warning.text).second) warnings_.push_back(warning);
}

void Context::note(const std::string& note) {
  if (said_.insert(note).second) notes_.push_back(note);
}

void Context::vary(std::uint64_t draw, const Exclusions& frozen) {
  draw_ = draw;
  frozen_ = &frozen;
}

}  // namespace gumshoe::jobs
