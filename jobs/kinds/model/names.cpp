#include "jobs/kinds/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "jobs/read/formula/lexer.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct Visit {
  Names::Entry* entry;
  std::size_t next_name = 0;
};

[[noreturn]] void refuse_cycle(const std::vector<Visit>& path, const Names::Entry& again) {
  constexpr std::ptrdiff_t kShown = 12;
  const auto start = std::find_if(path.begin(), path.end(),
                                  [&](const Visit& visit) { return visit.entry == &again; });
  std::string cycle;
  for (auto visit = start; visit != path.end() && visit - start < kShown; ++visit) {
    cycle += visit->entry->setting->key + " → ";
  }
  if (path.end() - start > kShown) cycle += "… → ";
  again.setting->fail(
      fmt::format("'{0}' depends on itself, in the cycle {1}{0}", again.setting->key, cycle));
}

}  // namespace

Formula read_formula(const Setting& text) {
  if (text.type != Setting::Type::text && text.type != Setting::Type::number) {
    text.must_be("a formula in quotes");
  }
  const std::string formula =
      text.type == Setting::Type::text ? text.typed : fmt::format("{}", text.finite_number());
  return at_place(text, [&] { return Formula(formula); });
}

void check_name_length(const Setting& setting) {
  if (setting.key.empty() || setting.key.size() > limits::kNameBytes) {
    setting.fail(fmt::format("a name must have from 1 to {} bytes", limits::kNameBytes));
  }
}

void Names::add(Entry entry) {
  const Setting& setting = *entry.setting;
  check_name_length(setting);
  if (const Entry* earlier = find(setting.key)) {
    setting.fail(
        fmt::format("'{}' is already defined on line {}", setting.key, earlier->setting->line));
  }
  index_.emplace(setting.key, entries_.size());
  entries_.push_back(std::move(entry));
}

void Names::add_input(const Setting& input, const Quantity& quantity) {
  if (!is_name(input.key)) {
    input.fail(fmt::format(
        "no formula could use '{}': a name has letters, digits and _, starts with no digit, and is "
        "not 'and', 'or' or 'not'",
        input.key));
  }
  add({.setting = &input, .quantity = quantity, .state = State::built});
}

void Names::add_formula(const Setting& definition, const Setting& text) {
  add({.setting = &definition, .formula = std::make_unique<Formula>(read_formula(text))});
}

Names::Entry* Names::find(const std::string& name) {
  const auto found = index_.find(name);
  return found != index_.end() ? &entries_[found->second] : nullptr;
}

std::string Names::unknown(const std::string& name) const {
  std::vector<std::string> known;
  known.reserve(entries_.size() + 1);
  for (const Entry& entry : entries_) known.push_back(entry.setting->key);
  known.emplace_back("pi");
  std::string advice = suggestion(name, known);
  if (find_function(name) != nullptr) advice = fmt::format(" Write {}(...).", name);
  if (name == "e") advice = " For Euler's number, write exp(1).";
  if (name.ends_with("²") || name.ends_with("³")) advice = " Write a power as x^2.";
  return fmt::format("unknown name '{}'.{}", name,
                     advice.empty() ? " It is neither under [inputs] nor under [model]." : advice);
}

Names::Entry& Names::named_by(const Setting& name) {
  Entry* entry = find(name.text());
  if (entry == nullptr) name.fail(unknown(name.text()));
  return *entry;
}

Quantity Names::build(const Formula& formula, const Setting& place) {
  return at_place(place, [&] {
    std::vector<Quantity> values;
    for (const auto& [name, column] : formula.names()) {
      Entry* entry = find(name);
      if (entry == nullptr && name != "pi" && name != "π") refuse_at(column, unknown(name));
      if (entry != nullptr) entry->used = true;
      values.push_back(entry != nullptr ? entry->quantity : std::numbers::pi);
    }
    return formula.evaluate(values);
  });
}

// Depth first on a stack of its own, since a chain of definitions may be very long.
void Names::build_from(Entry& root) {
  std::vector<Visit> path = {{&root}};
  while (!path.empty()) {
    Entry& entry = *path.back().entry;
    entry.state = State::open;
    const auto& uses = entry.formula->names();
    if (path.back().next_name == uses.size()) {
      const Quantity quantity = build(*entry.formula, *entry.setting);
      entry.quantity =
          at_place(*entry.setting, [&] { return model_->define(entry.setting->key, quantity); });
      entry.state = State::built;
      path.pop_back();
    } else if (Entry* needed = find(uses[path.back().next_name++].text)) {
      if (needed->state == State::open) refuse_cycle(path, *needed);
      if (needed->state == State::read) path.push_back({needed});
    }
  }
}

void Names::build_formulas() {
  for (Entry& entry : entries_) {
    if (entry.state == State::read) build_from(entry);
  }
}

std::vector<std::string> Names::unused_inputs() const {
  std::vector<std::string> unused;
  for (const Entry& entry : entries_) {
    if (!entry.formula && !entry.used) unused.push_back(entry.setting->key);
  }
  return unused;
}

}  // namespace gumshoe::jobs
