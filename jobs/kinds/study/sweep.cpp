#include "jobs/kinds/study/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Axis = Sweep::Axis;

std::vector<std::string> split_at_commas(std::string_view text) {
  std::vector<std::string> paths(1);
  bool in_brackets = false;
  for (const char c : text) {
    in_brackets = c == '[' || (in_brackets && c != ']');
    if (c == ',' && !in_brackets) {
      paths.emplace_back();
    } else if (c != ' ' || !paths.back().empty()) {
      paths.back() += c;
    }
  }
  for (std::string& path : paths) path.erase(path.find_last_not_of(' ') + 1);
  return paths;
}

void read_range(const Setting& range, Axis& axis) {
  range.allow_keys({"from", "to", "count", "step", "log"});
  axis.from = range.at("from").finite_number();
  axis.to = range.at("to").finite_number();
  axis.logarithmic = range.flag_or("log", false);
  if (range.has("count") == range.has("step")) range.fail("a range needs either 'count' or 'step'");
  if (axis.logarithmic && (axis.from <= 0 || axis.to <= 0 || range.has("step"))) {
    range.fail("a logarithmic range needs positive ends and a 'count'");
  }
  if (const Setting* count = range.find("count")) {
    axis.count = count->whole_number(2, limits::kStudyVariants);
    return;
  }
  const Setting& step = range.at("step");
  const double steps = std::floor((axis.to - axis.from) / step.finite_number() + 1e-9);
  if (!(steps >= 1 && steps < limits::kStudyVariants)) {
    step.must_be(fmt::format("a step that leads from {} to {} in 2 to {} values, the limit",
                             axis.from, axis.to, limits::kStudyVariants));
  }
  axis.count = static_cast<std::size_t>(steps) + 1;
  axis.to = axis.from + steps * step.number();
}

double range_value(const Axis& axis, std::size_t index) {
  const double share = static_cast<double>(index) / static_cast<double>(axis.count - 1);
  const double value = axis.logarithmic ? std::pow(axis.from, 1 - share) * std::pow(axis.to, share)
                                        : axis.from * (1 - share) + axis.to * share;
  // Rounded, so that a range gives 0.3 and 100 as if they had been typed.
  const double scale = axis.logarithmic ? value : std::max(std::abs(axis.from), std::abs(axis.to));
  if (std::abs(value) <= 1e-14 * scale) return 0;
  const int lost = static_cast<int>(std::log10(scale / std::abs(value)));
  const std::string text = fmt::format("{:.{}e}", value, std::max(0, 13 - lost));
  double rounded = value;
  std::from_chars(text.data(), text.data() + text.size(), rounded);
  return rounded;
}

Setting value_of(const Axis& axis, std::size_t index) {
  if (axis.setting->type == Setting::Type::list) return axis.setting->items()[index];
  Setting value = Setting::of_number(range_value(axis, index));
  value.file = axis.setting->file;
  value.line = axis.setting->line;
  return value;
}

Setting& item_of(Setting& list, const std::string& text, const Setting& sweep) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size() || index >= list.children.size()) {
    sweep.fail(fmt::format("{} has {} entries, counted from 0, and none is [{}]", list.path,
                           list.children.size(), text));
  }
  return list.children[index];
}

// A key that is absent is added: a setting may have been left at its default.
Setting& entry_of(Setting& table, const std::string& key, const Setting& sweep) {
  if (table.type != Setting::Type::table) {
    sweep.fail(fmt::format("{} is a single value, and has no '{}'", table.path, key));
  }
  std::vector<std::string> keys;
  for (Setting& entry : table.children) {
    if (entry.key == key) return entry;
    keys.push_back(entry.key);
  }
  // There any key is valid, so a misspelt one would be swept to no effect.
  if (table.path == "inputs" || table.path == "model" || table.path == "events") {
    sweep.fail(fmt::format("[{}] has no '{}'.{}", table.path, key, suggestion(key, keys)));
  }
  return table.set(key, {.file = sweep.file, .line = sweep.line});
}

void put(Setting& document, const std::string& path, Setting value, const Setting& sweep) {
  Setting* at = &document;
  for (const PathStep& step : split_path(path, sweep)) {
    at = at->type == Setting::Type::list ? &item_of(*at, step.text, sweep)
                                         : &entry_of(*at, step.text, sweep);
  }
  value.key = at->key;
  value.path = at->path;
  *at = std::move(value);
}

void check_path(const std::string& path, const Setting& sweep, const Setting& run_flags) {
  const std::vector<PathStep> steps = split_path(path, sweep);
  for (const char* fixed : {"study", "claims", "check", "title", "description", "format_version"}) {
    if (steps[0].text == fixed) sweep.fail(fmt::format("'{}' cannot be swept", fixed));
  }
  if (steps[0].text != "run") return;
  if (const Setting* flag = run_flags.find(steps.back().text)) {
    sweep.fail(fmt::format("{} is swept, so {} cannot set it too", path, flag->path));
  }
}

}  // namespace

Sweep::Sweep(const Scenario& scenario) : base_(scenario.document) {
  std::erase_if(base_.children,
                [](const Setting& s) { return s.key == "study" || s.key == "claims"; });
  const Setting& study = scenario.document.at("study");
  study.allow_keys({"sweep", "columns"});
  add_axes(study.at("sweep"), "", scenario.run_flags);
}

// Keys with dots and no quotes come as tables within tables.
void Sweep::add_axes(const Setting& table, const std::string& prefix, const Setting& run_flags) {
  if (table.entries().empty()) table.fail("nothing is swept");
  for (const Setting& entry : table.entries()) {
    const bool is_table = entry.type == Setting::Type::table;
    if (is_table && !entry.has("from") && !entry.has("to")) {
      add_axes(entry, prefix + entry.key + ".", run_flags);
      continue;
    }
    Axis axis{&entry, split_at_commas(prefix + entry.key), entry.children.size()};
    if (is_table) read_range(entry, axis);
    if (axis.count == 0)
      entry.must_be("a list of values, or a range such as { from = 0, to = 1, count = 11 }");
    for (const std::string& path : axis.paths) {
      check_path(path, entry, run_flags);
      for (const Axis& earlier : axes_) {
        if (std::count(earlier.paths.begin(), earlier.paths.end(), path) > 0)
          entry.fail(path + " is swept twice");
      }
    }
    size_ *= axis.count;
    if (size_ > limits::kStudyVariants) {
      entry.fail(
          fmt::format("the study has more than {} variants, the limit", limits::kStudyVariants));
    }
    axes_.push_back(std::move(axis));
  }
}

std::vector<std::string> Sweep::names() const {
  std::vector<std::string> all;
  all.reserve(axes_.size());
  for (const Axis& axis : axes_) all.push_back(axis.paths[0]);
  return all;
}

std::vector<Setting> Sweep::values(std::size_t variant) const {
  std::vector<Setting> all(axes_.size());
  for (std::size_t i = axes_.size(); i-- > 0; variant /= axes_[i].count) {
    all[i] = value_of(axes_[i], variant % axes_[i].count);
  }
  return all;
}

Setting Sweep::document(std::size_t variant) const {
  Setting changed = base_;
  const std::vector<Setting> all = values(variant);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    for (const std::string& path : axes_[i].paths) put(changed, path, all[i], *axes_[i].setting);
  }
  return changed;
}

std::string Sweep::describe(std::size_t variant) const {
  std::string text;
  const std::vector<Setting> all = values(variant);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    text += fmt::format("{}{} = {}", i > 0 ? ", " : "", axes_[i].paths[0], setting_text(all[i]));
  }
  return text;
}

std::string setting_text(const Setting& setting) {
  const bool is_table = setting.type == Setting::Type::table;
  if (!is_table && setting.type != Setting::Type::list) return setting.typed;
  std::string text;
  for (const Setting& child : setting.children) {
    text += (text.empty() ? "" : ", ") + (is_table ? child.key + " = " : "") + setting_text(child);
  }
  return is_table ? "{" + text + "}" : "[" + text + "]";
}

}  // namespace gumshoe::jobs
