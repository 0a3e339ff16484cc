#include "jobs/kinds/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "engine/implicit/equation.hpp"
#include "jobs/kinds/model/arithmetic/conversion.hpp"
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
  const bool solved =
      std::any_of(start, path.end(), [](const Visit& visit) { return visit.entry->bracket; });
  again.setting->fail(fmt::format(
      "'{0}' depends on itself, in the cycle {1}{0}. {2}", again.setting->key, cycle,
      solved ? "An equation has one unknown, and all that depends on it must stand in the equation"
             : "For an equation, write { solve = \"left = right\", between = [low, high] }"));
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

Dimensioned Names::measure_of(const Setting& entry, const Quantity& quantity, bool exact) {
  if (!converts_) return {{quantity}};
  const Setting* unit = entry.type == Setting::Type::table ? entry.find("unit") : nullptr;
  if (unit == nullptr) return measure_in("", quantity, exact, bench_);
  return at_place(*unit, [&] { return measure_in(unit->text(), quantity, exact, bench_); });
}

void Names::add_input(const Setting& input, const Quantity& quantity, bool exact) {
  if (!is_name(input.key)) {
    input.fail(fmt::format(
        "no formula could use '{}': a name has letters, digits and _, starts with no digit, and is "
        "not 'and', 'or' or 'not'",
        input.key));
  }
  add({.setting = &input,
       .measure = measure_of(input, quantity, exact),
       .state = State::built,
       .exact = exact});
}

void Names::add_component(Setting component, const Quantity& quantity) {
  add({.setting = &made_settings_.emplace_back(std::move(component)),
       .measure = {{quantity}},
       .state = State::built,
       .used = true});
}

void Names::add_parameter(const Setting& name, const Quantity& quantity, const std::string& unit) {
  Setting& input = made_settings_.emplace_back(name);
  input.type = Setting::Type::table;
  input.key = name.text();
  input.set("unit", name).typed = unit;
  add_input(input, quantity, false);
  entries_.back().fitted = entries_.back().used = true;
}

void Names::add_equation(const Setting& definition) {
  const Setting& text = definition.at("solve");
  const Setting& between = definition.at("between");
  if (between.items().size() != 2 ||
      !(between.items()[0].finite_number() < between.items()[1].finite_number()) ||
      !std::isfinite(between.items()[1].number() - between.items()[0].number()))
    between.must_be("[low, high], with low below high and one root between them");
  const std::string& equation = text.text();
  add({.setting = &definition,
       .formula = at_place(text, [&] { return std::make_unique<Formula>(equation, true); }),
       .bracket = Interval{between.items()[0].number(), between.items()[1].number()}});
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
  if (name == "i" || name == "j") advice = " For the imaginary unit, write complex(0, 1).";
  if (name.ends_with("²") || name.ends_with("³")) advice = " Write a power as x^2.";
  return fmt::format("unknown name '{}'.{}", name,
                     advice.empty() ? " It is neither under [inputs] nor under [model]." : advice);
}

Names::Entry& Names::named_by(const Setting& name) {
  Entry* entry = find(name.text());
  if (entry == nullptr) name.fail(unknown(name.text()));
  return *entry;
}

Dimensioned Names::evaluate(const Formula& formula) {
  std::vector<const Entry*> used;
  bool complex = formula.makes_complex();
  for (const auto& [name, column] : formula.names()) {
    Entry* entry = find(name);
    if (entry == nullptr && name != "pi" && name != "π") refuse_at(column, unknown(name));
    if (entry != nullptr) entry->used = true;
    complex = complex || (entry != nullptr && entry->measure.value.im);
    used.push_back(entry);
  }
  if (!converts_ && !complex) {
    std::vector<Quantity> values;
    values.reserve(used.size());
    for (const Entry* entry : used)
      values.push_back(entry != nullptr ? entry->quantity() : std::numbers::pi);
    return {{formula.evaluate(values)}};
  }
  const auto of_number = [&](double number) { return measure_in("", number, true, bench_); };
  std::vector<Dimensioned> values;
  values.reserve(used.size());
  for (const Entry* entry : used)
    values.push_back(entry != nullptr ? entry->measure : of_number(std::numbers::pi));
  return formula.fold(
      values, of_number,
      [&](const Function& function, std::vector<Dimensioned> arguments, std::size_t term) {
        try {
          if (!converts_) return Dimensioned{apply_to_values(function, values_of(arguments))};
          const std::size_t said = bench_.remarks.size();
          Dimensioned result = apply_to_measures(function, std::move(arguments), bench_);
          for (std::size_t i = said; i < bench_.remarks.size(); ++i)
            bench_.remarks[i].term = formula.quoted_term(term);
          return result;
        } catch (const InputError& error) {
          throw InputError(fmt::format("in {}, {}", formula.quoted_term(term), error.what()));
        }
      });
}

void Names::keep_remarks(const std::string& name, const Value& value) {
  for (UnitRemark& remark : std::exchange(bench_.remarks, {}))
    remarks_.push_back({std::move(remark), name, value});
}

Quantity Names::build_condition(const Formula& formula, const Setting& place,
                                const std::string& name) {
  const Value value = at_place(place, [&] { return evaluate(formula).value; });
  if (value.im) place.must_be("a condition, and not a complex quantity");
  keep_remarks(name, value);
  return value.re;
}

// The entry already stands for its unknown.
Dimensioned Names::solved(Entry& entry) {
  Dimensioned residual = evaluate(*entry.formula);
  if (converts_) residual = in_stated_unit(residual, "", bench_);
  if (residual.value.im) throw InputError("an equation must be real");
  const engine::Solution solution = engine::solve(*model_, entry.quantity(), residual.value.re,
                                                  entry.bracket.value_or(Interval()));
  copied_nodes_.emplace_back(solution.first_copy, engine::Access::graph(*model_)->nodes.size() - 1);
  Dimensioned root = entry.measure;
  root.value = {solution.root};
  return root;
}

void Names::build_entry(Entry& entry) {
  const Setting& setting = *entry.setting;
  if (entry.bracket) {
    entry.unknown = engine::add_unknown(*model_, *entry.bracket);
    entry.measure = measure_of(setting, *entry.unknown, false);
  }
  const std::string unit = setting.type == Setting::Type::table ? setting.text_or("unit", "") : "";
  at_place(setting, [&] {
    entry.measure = entry.bracket ? solved(entry) : evaluate(*entry.formula);
    if (converts_ && !entry.bracket) entry.measure = in_stated_unit(entry.measure, unit, bench_);
    // A number stays one, so that it can still be an exponent or a limit.
    if (converts_ && entry.measure.is_bare()) return;
    Value& value = entry.measure.value;
    value.re = model_->define(setting.key, value.re);
    if (value.im) value.im = model_->define(setting.key, *value.im);
  });
  keep_remarks(setting.key, entry.measure.value);
}

// Depth first on a stack of its own, since a chain of definitions may be very long.
void Names::build_from(Entry& root) {
  std::vector<Visit> path = {{&root}};
  while (!path.empty()) {
    Entry& entry = *path.back().entry;
    entry.state = State::open;
    const auto& uses = entry.formula->names();
    if (path.back().next_name == uses.size()) {
      build_entry(entry);
      entry.state = State::built;
      path.pop_back();
    } else if (Entry* needed = find(uses[path.back().next_name++].text)) {
      if (needed == &entry && entry.bracket) continue;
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
