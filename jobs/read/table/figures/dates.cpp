#include "jobs/read/table/figures/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "jobs/read/table/date_text.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct ColumnOrder {
  DateOrder order = DateOrder::detect;
  std::string conflict;  // set if the column shows both orders
  bool year_may_lead = false;
};

// Infinite unless every date that is in doubt can be read that way.
double days_spanned(const std::vector<DateReadings>& readings,
                    std::optional<double> DateReadings::*way) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  double first = kNever;
  double last = -kNever;
  for (const DateReadings& date : readings) {
    if (!date.certain && !date.day_first && !date.month_first && !date.year_first) continue;
    const std::optional<double> day = date.certain ? date.certain : date.*way;
    if (!day) return kNever;
    first = std::min(first, *day);
    last = std::max(last, *day);
  }
  return last - first;
}

// A comparison lasts a few years, and days that are taken for years scatter over decades.
bool year_may_lead(const std::vector<DateReadings>& readings) {
  return days_spanned(readings, &DateReadings::year_first) <
         std::min(days_spanned(readings, &DateReadings::day_first),
                  days_spanned(readings, &DateReadings::month_first));
}

ColumnOrder order_shown(const std::vector<const GridCell*>& cells,
                        const std::vector<DateReadings>& readings) {
  if (year_may_lead(readings)) return {.year_may_lead = true};
  const GridCell* day_first = nullptr;
  const GridCell* month_first = nullptr;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const DateReadings& date = readings[i];
    if (date.day_first && !date.month_first && day_first == nullptr) day_first = cells[i];
    if (date.month_first && !date.day_first && month_first == nullptr) month_first = cells[i];
  }
  if (day_first != nullptr && month_first != nullptr) {
    return {DateOrder::detect,
            fmt::format("is in a column that has the day first on line {} ({}) and the month first "
                        "on line {} ({}). Write dates as 2019-01-30.",
                        day_first->line, in_quotes(day_first->text), month_first->line,
                        in_quotes(month_first->text))};
  }
  if (day_first != nullptr) return {DateOrder::day_first};
  return {month_first != nullptr ? DateOrder::month_first : DateOrder::detect};
}

std::optional<double> choose(const DateReadings& date, const ColumnOrder& column,
                             bool order_is_set) {
  if (date.certain) return date.certain;
  if (date.year_first && (column.year_may_lead || date.hyphens) && !order_is_set) {
    return std::nullopt;
  }
  const DateOrder order = column.order;
  if (order == DateOrder::year_first) return date.year_first;
  if (order == DateOrder::day_first) return date.day_first;
  if (order == DateOrder::month_first) return date.month_first;
  return date.day_first == date.month_first ? date.day_first : std::nullopt;
}

std::string why_unread(const DateReadings& date, const ColumnOrder& column, bool order_is_set) {
  if (!date.day_first && !date.month_first && !date.year_first) {
    return "cannot be read. Write it as 2019-01-30.";
  }
  if (order_is_set) return "is not in the order that --dates (the key 'dates') sets.";
  if (!column.conflict.empty()) return column.conflict;
  const bool year = date.year_first && (column.year_may_lead || date.hyphens);
  return fmt::format(
      "could have the {}day or the month first. Say which with {}--dates day-first or --dates "
      "month-first (the key 'dates').",
      year ? "year, the " : "", year ? "--dates year-first, " : "");
}

// A spreadsheet that expects the other order converts the dates up to the 12th, swapping day and
// month, and leaves the rest as text.
const GridCell* perhaps_swapped(const std::vector<const GridCell*>& cells,
                                const std::vector<DateReadings>& readings) {
  const GridCell* swapped = nullptr;
  bool any_text = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == nullptr) continue;
    any_text = any_text || readings[i].day_first.has_value() != readings[i].month_first.has_value();
    const std::string& iso = cells[i]->text;
    if (cells[i]->kind != GridCell::Kind::date || iso.size() < 10) continue;
    if (iso.substr(8, 2) > "12") return nullptr;
    if (swapped == nullptr && iso.substr(8, 2) != iso.substr(5, 2)) swapped = cells[i];
  }
  return any_text ? swapped : nullptr;
}

}  // namespace

std::vector<std::optional<double>> read_dates(const std::vector<const GridCell*>& cells,
                                              Account& account) {
  const TableOptions& options = account.options;
  std::vector<DateReadings> readings;
  readings.reserve(cells.size());
  for (const GridCell* cell : cells) {
    readings.push_back(cell != nullptr ? parse_date(cell->text, account.grid.dates_from_1904)
                                       : DateReadings{});
  }
  if (const GridCell* cell = options.dates_matter ? perhaps_swapped(cells, readings) : nullptr) {
    account.refuse(
        *cell,
        fmt::format("the spreadsheet may have swapped day and month in {}: it holds the dates up "
                    "to the 12th as dates and the others as text. Write them all as 2019-01-30, "
                    "in the file or with {}.",
                    in_quotes(cell->text), account.cell_flag(*cell)));
  }
  const bool order_is_set = options.date_order != DateOrder::detect;
  const ColumnOrder column =
      order_is_set ? ColumnOrder{options.date_order} : order_shown(cells, readings);

  std::vector<std::optional<double>> dates(cells.size());
  bool order_used = false;
  bool warned = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == nullptr) continue;
    dates[i] = choose(readings[i], column, order_is_set);
    order_used = order_used || (dates[i] && !readings[i].certain);
    if (dates[i] || warned) continue;
    const std::string fault = fmt::format("the date {} {}", in_quotes(cells[i]->text),
                                          why_unread(readings[i], column, order_is_set));
    if (options.dates_matter) account.refuse(*cells[i], fault);
    account.warn(*cells[i], fault + " Such dates are left out; no result depends on them.");
    warned = true;
  }
  if (order_used && column.order != DateOrder::detect) {
    account.note(column.order == DateOrder::day_first    ? "dates day first"
                 : column.order == DateOrder::year_first ? "dates year first"
                                                         : "dates month first");
  }
  return dates;
}

}  // namespace gumshoe::jobs
