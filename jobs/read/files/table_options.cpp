#include "jobs/read/files/table_options.hpp"

#include <algorithm>
#include <array>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// A flag separates them by commas, which a name in a scenario may hold.
std::vector<std::string> rows_in(const Setting* listed) {
  if (listed == nullptr) return {};
  if (listed->file || listed->type != Setting::Type::text) return listed->names();
  std::vector<std::string> rows;
  const std::string& text = listed->text();
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    rows.push_back(tidy(text.substr(start, end - start)));
    start = end + 1;
  }
  if (rows.size() > 1) rows.push_back(tidy(text));
  return rows;
}

Setting columns_of_flags(const Setting& flags) {
  Setting columns{.path = flags.path};
  for (const Setting& flag : flags.items()) {
    const std::size_t equals = flag.text().find('=');
    if (equals == 0 || equals == kNowhere || equals + 1 == flag.text().size()) {
      flag.must_be("ROLE=HEADING, such as value=Result or u=3");
    }
    const std::string role = tidy(flag.text().substr(0, equals));
    Setting headings = columns.has(role) ? columns.at(role) : Setting{.type = Setting::Type::list};
    headings.children.push_back(Setting::of_text(flag.text().substr(equals + 1)));
    columns.set(role, std::move(headings));
  }
  return columns;
}

Setting cells_of_flags(const Setting& flags) {
  Setting cells{.path = flags.path};
  for (const Setting& flag : flags.items()) {
    const std::size_t equals = flag.text().find('=');
    if (equals == 0 || equals == kNowhere) flag.must_be("CELL=TEXT, such as B7=0.25");
    cells.set(flag.text().substr(0, equals), Setting::of_text(flag.text().substr(equals + 1)));
  }
  return cells;
}

}  // namespace

std::vector<std::string> table_keys() {
  return {"k",       "sheet",     "encoding",  "dates", "decimal",
          "columns", "skip_rows", "keep_rows", "cells"};
}

TableOptions table_options(const Setting& settings) {
  TableOptions options;
  if (const Setting* sheet = settings.find("sheet")) options.sheet = sheet->name();
  options.encoding = settings.text_or("encoding", "");
  if (const Setting* dates = settings.find("dates")) {
    constexpr std::array kOrders{DateOrder::day_first, DateOrder::month_first,
                                 DateOrder::year_first};
    options.date_order = kOrders.at(dates->choice({"day-first", "month-first", "year-first"}));
  }
  if (const Setting* decimal = settings.find("decimal")) {
    const bool point = decimal->choice({"point", "comma"}) == 0;
    options.decimal = point ? DecimalMark::point : DecimalMark::comma;
  }
  if (const Setting* k = settings.find("k")) {
    if (k->finite_number() <= 0) k->must_be("positive");
    options.k = k->number();
  }
  // The `columns` of a claim's table say which figures it publishes.
  if (!settings.has("table")) {
    for (const Setting& role : settings.table_or_empty("columns").entries()) {
      for (const std::string& heading : role.names()) options.named.push_back({role.key, heading});
    }
  }
  options.skip_rows = rows_in(settings.find("skip_rows"));
  options.keep_rows = rows_in(settings.find("keep_rows"));
  for (const Setting& cell : settings.table_or_empty("cells").entries())
    options.cells.push_back(
        {cell.key, cell.type == Setting::Type::date ? cell.typed : cell.name()});
  options.unit = settings.text_or("unit", "");
  return options;
}

void copy_table_flags(const Setting& flags, Setting& settings) {
  for (const std::string& key : table_keys()) {
    if (const Setting* flag = flags.find(key)) settings.set(key, *flag);
  }
  if (const Setting* flag = flags.find("column")) settings.set("columns", columns_of_flags(*flag));
  if (const Setting* flag = flags.find("cell")) settings.set("cells", cells_of_flags(*flag));
}

}  // namespace gumshoe::jobs
