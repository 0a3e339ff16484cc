#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/kinds/context.hpp"

// A scenario gives rows in a file or inline. Both become settings, so that one reader serves both.
namespace gumshoe::jobs {

using RowList = std::vector<const Setting*>;

/// Rows that each hold at one point, or at every point if they name none.
class Rows {
 public:
  Rows() = default;
  explicit Rows(std::vector<Setting> rows, std::string unit = "");

  [[nodiscard]] const std::vector<Setting>& all() const { return rows_; }
  /// Of their figures, if a file states one.
  [[nodiscard]] const std::string& unit() const { return unit_; }
  [[nodiscard]] RowList at(const std::string& point) const;
  /// In the order of their first rows. Rows that name no point make the one point "".
  [[nodiscard]] std::vector<std::string> points() const;
  /// Refuses a row whose `key` is not one of `known`.
  void check_names(std::string_view key, const std::vector<std::string>& known) const;

 private:
  std::vector<Setting> rows_;
  std::string unit_;
  std::map<std::string, std::vector<std::size_t>> by_point_;
};

/// The rows under `key`: a file's name, { file, sheet, ... }, one inline row, or a list of these.
/// Inline rows may also have `inline_keys`. Rows that serve results are given their `unit`, which
/// is empty if they have none. A file that states a unit is converted to it, or else to that of
/// `settings`.
Rows read_rows(const Setting& settings, std::string_view key, const std::vector<Column>& columns,
               Context& context, const std::vector<std::string>& inline_keys = {},
               const std::optional<std::string>& unit = std::nullopt);

struct ResultRows {
  Rows rows;
  std::string unit;
  std::optional<double> coverage;
};

/// The same for the key `results`, whose tables have `extra` beside the standard columns.
ResultRows read_result_rows(const Setting& settings, const std::vector<Column>& extra,
                            bool dates_matter, Context& context);

/// The key `unit` of `settings`, or else `stated`. The key only names a unit, so it yields, with a
/// warning, to figures that are `stated` in a multiple of it.
std::string unit_in_use(const Setting& settings, const std::string& stated, Context& context);

/// The name under `key`, or "".
std::string name_in(const Setting& row, std::string_view key);
/// "results.csv:12"
std::string place_of(const Setting& row);

/// Refuses a name, an item of a list or a key of a table that is not among `known`. `what` is
/// "point", say.
void check_known(const Setting& names, const std::vector<std::string>& known,
                 std::string_view what);
/// "'A', 'B', 'C'", cut short if there are many.
std::string quoted_list(const std::vector<std::string>& names);
bool contains(const std::vector<std::string>& names, std::string_view name);

}  // namespace gumshoe::jobs
