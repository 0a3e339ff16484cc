#include "jobs/read/table/consensus_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct Entry {
  std::string_view text;
  std::size_t line = 1;
  std::size_t repeated_on = 0;
};
using Entries = std::map<std::string, Entry>;

Entries read_entries(std::string_view text) {
  Entries entries;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::size_t equals = whole.find('=');
    if (equals == kNowhere) continue;
    const std::string key = lower_case(tidy(whole.substr(0, equals)));
    if (!is_one_of(key, "lablabels|mean|se|df|units|coverage")) continue;
    const auto [entry, added] =
        entries.try_emplace(key, Entry{trim(whole.substr(equals + 1)), line});
    if (!added) entry->second.repeated_on = line;
  }
  return entries;
}

std::vector<std::string> split_list(const std::string& file, const Entry& entry) {
  std::vector<std::string> items;
  if (entry.text.empty()) return items;
  for (std::size_t start = 0; start <= entry.text.size();) {
    const std::size_t end = std::min(entry.text.find(',', start), entry.text.size());
    items.push_back(tidy(entry.text.substr(start, end - start)));
    check_table_size(file, entry.line, items.size(), 0, 0);
    start = end + 1;
  }
  return items;
}

void add_cell(GridRow& row, std::string text, std::size_t line) {
  if (!text.empty()) row.cells.push_back({std::move(text), line, row.width});
  ++row.width;
}

void lay_out(Entries& entries, Grid& grid) {
  const std::size_t count = split_list(grid.file, entries["mean"]).size();
  if (count == 0) refuse(grid.file, entries["mean"].line, "'mean' lists no values");
  grid.rows.assign(count + 1, {.line = entries["mean"].line});
  for (const char* heading : {"lablabels", "include", "mean", "se", "df"}) {
    add_cell(grid.rows.front(), heading, 1);
  }
  for (const std::string key : {"lablabels", "mean", "se", "df"}) {
    const Entry& entry = entries[key];
    std::vector<std::string> items = split_list(grid.file, entry);
    if (items.empty() && key == "lablabels") {
      while (items.size() < count) items.push_back(std::to_string(items.size() + 1));
    }
    if (items.size() != count && !(items.empty() && key == "df")) {
      refuse(grid.file, entry.line,
             fmt::format("'{}' lists {} items, but 'mean' lists {}", key, items.size(), count));
    }
    items.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      GridRow& row = grid.rows[i + 1];
      const bool excluded = key == "lablabels" && items[i].starts_with('-');
      add_cell(row, excluded ? tidy(items[i].substr(1)) : items[i], entry.line);
      if (key == "lablabels") add_cell(row, excluded ? "no" : "yes", entry.line);
    }
  }
}

// The Builder also takes plain rows of name, value, u and perhaps dof. Other rows make a plain
// table.
bool lay_out_plain_rows(std::string_view text, Grid& grid) {
  grid.rows.push_back({.line = 1});
  for (const char* heading : {"lablabels", "include", "mean", "se", "df"})
    add_cell(grid.rows.front(), heading, 1);
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    std::vector<std::string> items = split_list(grid.file, {trim(whole), line});
    if (items.empty()) continue;
    if (items.size() < 3 || items.size() > 4 || !looks_like_number(items[1]) ||
        looks_like_number(items[0]))
      return false;
    const bool excluded = items[0].starts_with('-');
    if (excluded) items[0] = tidy(items[0].substr(1));
    items.insert(items.begin() + 1, excluded ? "no" : "yes");
    items.resize(5);
    GridRow& row = grid.rows.emplace_back(GridRow{.line = line});
    for (std::string& item : items) add_cell(row, std::move(item), line);
    check_table_size(grid.file, line, grid.rows.size(), 0, 0);
  }
  grid.format.emplace_back("the NIST Consensus Builder's rows of name, value, u and dof");
  return grid.rows.size() > 1;
}

std::optional<double> read_coverage(const std::string& file, const Entry& entry) {
  if (entry.text.empty()) return std::nullopt;
  const std::optional<PrintedNumber> number = parse_printed_number(entry.text);
  if (!number || number->value <= 0 || number->value >= 1) {
    refuse(file, entry.line,
           fmt::format("coverage is {}, but it must lie between 0 and 1", in_quotes(entry.text)));
  }
  return number->value;
}

}  // namespace

std::optional<ConsensusBuilderFile> read_consensus_builder(const SourceFile& file,
                                                           const std::string& encoding) {
  if (is_workbook(file)) return std::nullopt;
  ConsensusBuilderFile result{{.file = file.name, .separator = ','}};
  const std::string text = decode_text(file, result.grid.format, encoding);
  Entries entries = read_entries(text);
  if (!entries.contains("lablabels") && !lower_case(file.name).ends_with(".ncb")) {
    return std::nullopt;
  }
  if (entries.empty()) {
    return lay_out_plain_rows(text, result.grid) ? std::optional(result) : std::nullopt;
  }

  for (const auto& [key, entry] : entries) {
    if (entry.repeated_on == 0) continue;
    refuse(file.name, entry.repeated_on,
           fmt::format("'{}' is already given on line {}", key, entry.line));
  }
  lay_out(entries, result.grid);
  result.grid.format.emplace_back(
      "a NIST Consensus Builder file, whose method settings are not used");
  result.unit = tidy(entries["units"].text);
  if (result.unit.size() > limits::kNameBytes) {
    refuse(file.name, entries["units"].line,
           fmt::format("the unit is longer than the limit of {} bytes", limits::kNameBytes));
  }
  result.coverage = read_coverage(file.name, entries["coverage"]);
  return result;
}

}  // namespace gumshoe::jobs
