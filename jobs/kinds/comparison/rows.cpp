#include "jobs/kinds/comparison/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <set>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

Setting::Type setting_type(ColumnType type) {
  switch (type) {
    case ColumnType::number: return Setting::Type::number;
    case ColumnType::date: return Setting::Type::date;
    case ColumnType::flag: return Setting::Type::flag;
    default: return Setting::Type::text;
  }
}

// A table holds every uncertainty as u over k. Inline it is u, or U with k.
void append_rows(const Table& table, std::vector<Setting>& rows) {
  const auto file = std::make_shared<const std::string>(table.file);
  for (const Row& row : table.rows) {
    const Cell& k = table.cell(row, "k");
    const bool expanded = !table.cell(row, "u").empty && k.number.value != 1;
    const Cell& lab = table.cell(row, "lab");
    Setting& setting = rows.emplace_back(
        Setting{.path = lab.empty ? "this row" : lab.text, .file = file, .line = row.line});
    setting.children.reserve(row.cells.size());
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      const Column& column = table.columns[c];
      if (row.cells[c].empty || (column.name == "k" && !expanded)) continue;
      const std::string key = expanded && column.name == "u" ? "U" : column.name;
      setting.children.push_back({.type = setting_type(column.type),
                                  .key = key,
                                  .path = key,
                                  .file = file,
                                  .line = row.line,
                                  .column = c + row.place_in_line * row.cells.size(),
                                  .typed = row.cells[c].text,
                                  .printed = row.cells[c].number});
    }
  }
}

struct Source {
  const Setting* setting = nullptr;  // the file's name, or the inline row
  std::optional<TableOptions> file;
};

std::vector<Source> sources_of(const Setting& given, const TableOptions& options) {
  std::vector<Source> sources;
  const auto add = [&](const Setting& item) {
    if (item.type == Setting::Type::text) {
      sources.push_back({&item, options});
    } else if (item.type != Setting::Type::table) {
      item.must_be("the name of a file, or a row such as { lab = \"A\", ... }");
    } else if (item.has("file")) {
      std::vector<std::string> keys = table_keys();
      keys.emplace_back("file");
      item.allow_keys(keys);
      TableOptions own = table_options(item);
      own.dates_matter = options.dates_matter;
      own.unit = options.unit;
      sources.push_back({&item.at("file"), own});
    } else {
      sources.push_back({&item, std::nullopt});
    }
  };
  if (given.type != Setting::Type::list) {
    add(given);
    return sources;
  }
  if (given.items().empty()) given.fail("the list is empty");
  for (const Setting& item : given.items()) add(item);
  return sources;
}

const Setting& checked_row(const Setting& row, const std::vector<Column>& columns,
                           std::vector<std::string> keys) {
  for (const Column& column : columns) {
    keys.push_back(column.name);
    if (column.name == "u") keys.insert(keys.end(), {"U", "k"});
  }
  row.allow_keys(keys);
  return row;
}

void adopt_unit(const Table& table, const Setting& source, ResultRows& results) {
  if (results.unit.empty()) results.unit = table.unit;
  if (!table.unit.empty() && unit_exponent(table.unit, results.unit) != 0) {
    source.fail(fmt::format("its unit is {}, but the results before it are in {}",
                            in_quotes(table.unit), in_quotes(results.unit)));
  }
  if (table.coverage) results.coverage = table.coverage;
}

void warn_of_lone_unit(const Table& table, Context& context) {
  context.warn(located(
      table.file, table.rows.front().line,
      fmt::format("the figures are in {}, and are not converted, since the results state no one "
                  "unit. Give theirs with --unit (the key 'unit').",
                  table.unit)));
}

// A laboratory's result that stays out of the reference, beside a later one, gets a DoE under a
// name of its own.
void name_superseded(std::vector<Setting>& rows, const std::string& pilot, Context& context) {
  std::map<std::array<std::string, 3>, std::vector<Setting*>> repeats;
  for (Setting& row : rows) {
    if (!row.has("lab") || name_in(row, "lab") == pilot) continue;
    repeats[{name_in(row, "lab"), name_in(row, "point"), name_in(row, "loop")}].push_back(&row);
  }
  const auto included = [](const Setting* row) { return row->flag_or("include", true); };
  for (const auto& [names, results] : repeats) {
    if (results.size() < 2 || std::ranges::count_if(results, included) != 1) continue;
    std::set<std::string> taken;
    for (Setting* row : results) {
      if (included(row)) continue;
      const Setting* date = row->find("date");
      Setting lab = row->at("lab");
      lab.type = Setting::Type::text;
      lab.typed = fmt::format("{} ({})", names[0], date != nullptr ? date->typed : "superseded");
      if (!taken.insert(lab.typed).second) lab.typed += fmt::format(" {}", row->line);
      context.note(fmt::format("{}: a result of {} that stays out of the reference is listed as {}",
                               place_of(*row), in_quotes(names[0]), in_quotes(lab.typed)));
      row->set("lab", std::move(lab));
    }
  }
}

[[noreturn]] void refuse_unknown(const Setting& where, const std::string& name,
                                 const std::vector<std::string>& known, std::string_view what) {
  std::string hint = suggestion(name, known);
  const bool unnamed = known.empty() || (known.size() == 1 && known[0].empty());
  if (unnamed) hint = fmt::format(" The results name no {}.", what);
  if (hint.empty()) hint = fmt::format(" They have {}.", quoted_list(known));
  where.fail(fmt::format("the results have no {} {}.{}", what, in_quotes(name), hint));
}

}  // namespace

Rows::Rows(std::vector<Setting> rows, std::string unit)
    : rows_(std::move(rows)), unit_(std::move(unit)) {
  for (std::size_t i = 0; i < rows_.size(); ++i) by_point_[name_in(rows_[i], "point")].push_back(i);
}

RowList Rows::at(const std::string& point) const {
  RowList found;
  for (const std::string& name : std::set<std::string>{"", point}) {
    const auto group = by_point_.find(name);
    if (group == by_point_.end()) continue;
    for (const std::size_t i : group->second) found.push_back(&rows_[i]);
  }
  return found;
}

std::vector<std::string> Rows::points() const {
  std::map<std::size_t, std::string> by_first_row;
  for (const auto& [name, rows] : by_point_) {
    if (name.empty() && by_point_.size() > 1) {
      rows_[rows[0]].fail("the point is missing, though other rows have one");
    }
    by_first_row[rows[0]] = name;
  }
  std::vector<std::string> names;
  names.reserve(by_first_row.size());
  for (const auto& [row, name] : by_first_row) names.push_back(name);
  return names;
}

void Rows::check_names(std::string_view key, const std::vector<std::string>& known) const {
  if (rows_.empty()) return;
  const std::set<std::string> names(known.begin(), known.end());
  for (const Setting& row : rows_) {
    const Setting* name = row.find(key);
    if (name == nullptr || names.contains(name->name())) continue;
    refuse_unknown(*name, name->name(), known, key == "lab" ? "laboratory" : key);
  }
}

Rows read_rows(const Setting& settings, std::string_view key, const std::vector<Column>& columns,
               Context& context, const std::vector<std::string>& inline_keys,
               const std::optional<std::string>& unit) {
  if (!settings.has(key)) return {};
  std::vector<Setting> rows;
  const TableOptions shared = table_options(settings);
  const TableOptions options{.decimal = shared.decimal,
                             .encoding = shared.encoding,
                             .unit = unit && !unit->empty() ? *unit : shared.unit};
  std::string stated;
  for (auto& [setting, file] : sources_of(settings.at(key), options)) {
    if (file) {
      // Later files follow the first that has a unit.
      if (file->unit.empty()) file->unit = stated;
      const Table& table = context.table(*setting, columns, *file);
      append_rows(table, rows);
      if (unit && options.unit.empty() && !table.unit.empty()) warn_of_lone_unit(table, context);
      if (stated.empty()) stated = table.unit;
    } else {
      rows.push_back(checked_row(*setting, columns, inline_keys));
    }
  }
  return Rows(std::move(rows), stated);
}

ResultRows read_result_rows(const Setting& settings, const std::vector<Column>& extra,
                            bool dates_matter, Context& context) {
  TableOptions options = table_options(settings);
  options.dates_matter = dates_matter;
  // The flags of a link serve both of its tables.
  const Setting& given = settings.at("results");
  options.named_for_several = given.type == Setting::Type::list ||
                              (!given.file && is_one_of(settings.key, "cipm|regional"));
  ResultRows results;
  std::vector<Setting> rows;
  for (const auto& [setting, file] : sources_of(given, options)) {
    if (file) {
      const Table& table = context.results_table(*setting, extra, *file, !settings.has("budgets"));
      append_rows(table, rows);
      adopt_unit(table, *setting, results);
      continue;
    }
    Setting& row = rows.emplace_back(checked_row(
        *setting, extra,
        {"lab", "value", "u", "U", "k", "dof", "point", "loop", "date", "include", "budget"}));
    if (row.has("U") && !row.has("k") && settings.has("k")) row.set("k", settings.at("k"));
  }
  name_superseded(rows, name_in(settings, "pilot"), context);
  results.rows = Rows(std::move(rows));
  return results;
}

std::string unit_in_use(const Setting& settings, const std::string& stated, Context& context) {
  std::string named = settings.text_or("unit", stated);
  const std::optional<Scale> scale =
      stated.empty() || named.empty() ? std::nullopt : unit_scale(stated, named);
  if (!scale || scale->is_one()) return named;
  context.warn(settings.at("unit").warning(
      fmt::format("is {}, but the table states {}. The figures are given in {}.", in_quotes(named),
                  in_quotes(stated), stated)));
  return stated;
}

std::string name_in(const Setting& row, std::string_view key) {
  const Setting* name = row.find(key);
  return name != nullptr ? name->name() : "";
}

std::string place_of(const Setting& row) {
  return row.file ? fmt::format("{}:{}", *row.file, row.line) : row.path;
}

void check_known(const Setting& names, const std::vector<std::string>& known,
                 std::string_view what) {
  const bool by_key = names.type == Setting::Type::table;
  if (by_key) {
    for (const Setting& entry : names.entries()) {
      if (!contains(known, entry.key)) refuse_unknown(entry, entry.key, known, what);
    }
    return;
  }
  for (const std::string& name : names.names()) {
    if (!contains(known, name)) refuse_unknown(names, name, known, what);
  }
}

std::string quoted_list(const std::vector<std::string>& names) {
  std::vector<std::string> quoted;
  std::ranges::transform(names, std::back_inserter(quoted), in_quotes);
  return short_list(std::move(quoted));
}

bool contains(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace gumshoe::jobs
