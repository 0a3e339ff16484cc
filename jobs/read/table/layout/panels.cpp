// Tables side by side, under the same headings.

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "jobs/read/table/layout/rearrange.hpp"
#include "jobs/read/table/layout/row_judge.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

using Slices = std::vector<GridRow>;  // of one row, for each panel

std::vector<std::size_t> panel_starts(const GridRow& anchor, const Header& header) {
  std::vector<std::size_t> starts;
  const bool has_lab = std::ranges::count(header.headings, "lab", &Heading::role) > 1;
  for (const GridCell& cell : anchor.cells) {
    if (has_lab && cell.text == anchor.cells.front().text) starts.push_back(cell.column);
  }
  return starts;
}

Slices slices_of(const GridRow& row, const std::vector<std::size_t>& starts) {
  Slices slices(starts.size(), {row.line, {}, row.width, row.comment, row.hidden});
  for (const GridCell& cell : row.cells) {
    const auto after = std::upper_bound(starts.begin() + 1, starts.end(), cell.column);
    slices[after - starts.begin() - 1].cells.push_back(cell);
  }
  return slices;
}

bool are_the_same(const Slices& slices, const std::vector<std::size_t>& starts) {
  for (std::size_t p = 1; p < slices.size(); ++p) {
    const auto same = [&](const GridCell& a, const GridCell& b) {
      return a.column - starts[0] == b.column - starts[p] && a.text == b.text;
    };
    if (!std::ranges::equal(slices[0].cells, slices[p].cells, same)) return false;
  }
  return true;
}

bool holds_figures(const GridRow& row) {
  return row.cells.size() > 1 && has_figure(row);
}

// The panels of a turned grid are the file's blocks, whose titles have become remarks.
void put_titles(const std::vector<std::size_t>& starts, const std::vector<Remark>& remarks,
                std::vector<std::vector<GridRow>>& panels) {
  for (std::size_t p = 0; p < starts.size(); ++p) {
    for (const Remark& remark : remarks) {
      if (remark.line > starts[p] || (p > 0 && remark.line <= starts[p - 1])) continue;
      panels[p].push_back({.cells = {{.text = remark.text, .column = starts[p]}}});
    }
  }
}

}  // namespace

bool stack_panels(const Header& header, Account& account) {
  std::vector<GridRow>& rows = account.grid.rows;
  if (header.first == header.end) return false;
  const std::vector<std::size_t> starts = panel_starts(rows[header.anchor], header);
  if (starts.size() < 2 || starts.size() * rows.size() > limits::kCells) return false;
  std::size_t end = rows.size();
  while (end > header.end && !holds_figures(rows[end - 1])) --end;

  std::set<std::string> names;
  for (std::size_t i = header.end; i < end; ++i) {
    for (const GridRow& slice : slices_of(rows[i], starts)) {
      if (holds_figures(slice)) names.insert(slice.cells.front().text);
    }
  }
  const auto is_lone = [&](const GridRow& slice) {
    return slice.cells.size() == 1 && !names.contains(slice.cells.front().text);
  };
  std::vector<std::vector<GridRow>> panels(starts.size());
  if (account.turned) put_titles(starts, account.remarks, panels);
  for (std::size_t i = 0; i < end; ++i) {
    Slices slices = slices_of(rows[i], starts);
    const bool titles = std::ranges::all_of(slices, is_lone);
    const bool heads = i >= header.first && i < header.end && !(titles && i < header.anchor);
    if (heads && !are_the_same(slices, starts)) return false;
    // A title over some of the panels may be meant for all.
    if (i >= header.end && !titles && std::ranges::any_of(slices, is_lone)) return false;
    for (std::size_t p = 0; p < slices.size(); ++p) {
      if (!slices[p].cells.empty()) panels[p].push_back(std::move(slices[p]));
    }
  }
  panels.emplace_back(rows.begin() + static_cast<std::ptrdiff_t>(end), rows.end());
  rows.clear();
  for (std::vector<GridRow>& panel : panels) std::ranges::move(panel, std::back_inserter(rows));
  account.in_panels = true;
  account.format.push_back(fmt::format("{} tables {}", starts.size(),
                                       account.turned ? "one under the other" : "side by side"));
  return true;
}

}  // namespace gumshoe::jobs
