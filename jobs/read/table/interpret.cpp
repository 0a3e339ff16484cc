#include "jobs/read/table/interpret.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/evidence/evidence.hpp"
#include "jobs/read/table/figures/cells.hpp"

namespace gumshoe::jobs {
namespace {

std::string describe_role(const Heading& heading, const std::string& role, const Roles& roles,
                          const Account& account) {
  const Group& group = roles.groups.front();
  std::string text = role;
  if (role == "value" && roles.profile(heading).with_width > 0) text += " with its uncertainty";
  if (role != "U") return text;
  if (const auto k = heading.k ? heading.k : account.options.k)
    text += fmt::format(" with k = {}", *k);
  return text + (group.column("u") != nullptr ? " (u takes precedence)" : "");
}

std::string describe_columns(const Roles& roles, const Account& account) {
  constexpr std::size_t kMostListed = 16;
  const auto by_heading = roles.by_heading();
  const std::vector<std::string> order = role_names(account);
  std::vector<std::pair<const Heading*, std::string>> sorted(by_heading.begin(), by_heading.end());
  if (roles.groups.size() == 1) {
    std::ranges::stable_sort(sorted, {}, [&](const auto& entry) {
      return entry.second == "U" ? order.end() : std::ranges::find(order, entry.second);
    });
  }
  const bool expands = std::ranges::any_of(by_heading, [&](const auto& entry) {
    return entry.second == "U" || roles.profile(*entry.first).with_width > 0;
  });
  std::vector<std::string> used;
  std::vector<std::string> unused;
  for (const auto& [heading, role] : sorted) {
    if (role == "k" && !expands && account.wanted("u") != nullptr) {
      unused.push_back(title_of(*heading));
    } else if (used.size() < kMostListed) {
      used.push_back(fmt::format("{} as {}", title_of(*heading),
                                 describe_role(*heading, role, roles, account)));
    }
  }
  if (sorted.size() > used.size() + unused.size()) used.emplace_back("and so on");
  for (const Heading* heading : roles.unused()) unused.push_back(title_of(*heading));
  return join(used, ", ") + (unused.empty() ? "" : "; not used: " + short_list(unused));
}

}  // namespace

Table Reading::read(const SourceFile& file) {
  return interpret(read_grid(file, account.options,
                             [&](const Grid& grid) { return layout_fit(grid, account); }));
}

Table Reading::interpret(Grid grid) {
  layout = find_layout(std::move(grid), account);
  check_named_columns(layout, account);
  for (Part& part : layout.parts) roles.push_back(assign_roles(part, account));
  const Records records = read_records(layout, roles, account);

  Table table{.file = account.grid.file, .columns = account.columns};
  read_cells(records, account, table);
  for (auto start = records.begin(); start != records.end();) {
    const Roles& part = *start->roles;
    const auto end = std::find_if(start, records.end(),
                                  [&](const Record& record) { return record.roles != &part; });
    check_headings(part, account);
    check_replicates(part, account);
    account_for_unused(part, roles.size() == 1 ? records : Records(start, end), account);
    start = end;
  }
  check_remarks(records, table, account);
  if (account.results) {
    check_results(records, table, account);
    check_numbers(records, table, account);
  }

  for (const Roles& part : roles) {
    const std::string note = describe_columns(part, account);
    if (table.notes.size() < 3 && std::ranges::count(table.notes, note) == 0)
      table.notes.push_back(note);
  }
  if (!account.format.empty()) table.notes.push_back(join(account.format, "; "));
  table.warnings = account.warnings;
  return table;
}

}  // namespace gumshoe::jobs
