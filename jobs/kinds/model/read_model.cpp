#include "jobs/kinds/model/read_model.hpp"

#include <fmt/core.h>

#include "jobs/kinds/model/read_inputs.hpp"

namespace gumshoe::jobs {
namespace {

UnitHandling unit_handling_of(const Setting& document) {
  const Setting* units = document.find("units");
  if (units == nullptr) return UnitHandling::unstated;
  return units->choice({"labels", "convert"}) == 0 ? UnitHandling::labels : UnitHandling::convert;
}

class Reader {
 public:
  Reader(const Setting& document, Context& context)
      : document_(&document),
        context_(&context),
        read_{.units = unit_handling_of(document)},
        names_(read_.model, read_.units == UnitHandling::convert) {}

  LabelledModel read() {
    read_inputs(*document_, names_, read_, *context_);
    read_fits(*document_, names_, read_, *context_);
    for (const Setting& definition : definitions()) read_definition(definition);
    read_.rounded_correlations = read_correlations(*document_, names_, read_.model, *context_);
    names_.build_formulas();
    for (const Setting& definition : definitions()) label_formula(definition.key);
    read_outputs();
    for (const Setting& event : document_->table_or_empty("events").entries()) read_event(event);
    if (read_.output_count == 0 && read_.events.empty()) {
      document_->fail("there is nothing to evaluate: the scenario has no output and no event");
    }
    note_unused_inputs();
    read_.unit_remarks = names_.remarks();
    read_.copied_nodes = names_.copied_nodes();
    return std::move(read_);
  }

 private:
  [[nodiscard]] const std::vector<Setting>& definitions() const {
    return document_->table_or_empty("model").entries();
  }

  void read_definition(const Setting& definition) {
    refuse_misplaced_keys(definition);
    Labels& labels = read_.quantities[definition.key] = labels_of(definition);
    read_.definitions.emplace(definition.key, &definition);
    const bool is_table = definition.type == Setting::Type::table;
    if (is_table) definition.allow_keys({"formula", "solve", "between", "unit", "description"});
    if (is_table && definition.has("solve")) {
      if (definition.has("formula")) definition.fail("give 'formula' or 'solve', not both");
      names_.add_equation(definition);
      labels.formula = "the root of " + definition.at("solve").text();
      return;
    }
    if (is_table && definition.has("between"))
      definition.at("between").fail("'between' goes with an equation under 'solve'");
    const Setting& text = is_table ? definition.at("formula") : definition;
    names_.add_formula(definition, text);
    labels.formula = text.typed;
  }

  void label_formula(const std::string& name) {
    const Names::Entry& entry = names_.named_by(Setting::of_text(name));
    Labels& labels = read_.quantities.at(name);
    if (labels.unit.empty()) labels.unit = entry.measure.label;
    if (labels.unit.empty()) return;
    read_.with_units.push_back({name, entry.quantity()});
    if (entry.unknown) read_.with_units.push_back({name, *entry.unknown});
  }

  void add_output(const Setting& name, const Setting& place) {
    Names::Entry& entry = names_.named_by(name);
    entry.used = true;
    const auto add = [&](const std::string& full_name, const Quantity& quantity) {
      at_place(place, [&] { read_.model.output(full_name, quantity); });
      ++read_.output_count;
    };
    const Value& value = entry.measure.value;
    if (!value.im) return add(name.text(), value.re);
    read_.complex_outputs.push_back(name.text());
    for (const bool real : {true, false}) {
      const std::string part = name.text() + (real ? ".re" : ".im");
      add(part, real ? value.re : *value.im);
      Labels labels = read_.quantities.at(name.text());
      labels.formula = fmt::format("{}({})", real ? "real" : "imag", labels.formula);
      read_.quantities[part] = labels;
    }
  }

  void read_outputs() {
    if (const Setting* outputs = document_->find("outputs")) {
      for (const Setting& name : outputs->items()) add_output(name, name);
      return;
    }
    for (const Setting& definition : definitions())
      add_output(Setting::of_text(definition.key), definition);
    if (!definitions().empty() || document_->has("events")) return;
    for (const Setting& fit : document_->table_or_empty("fits").entries()) {
      for (const Setting& name : fit.at("parameters").items()) add_output(name, name);
    }
  }

  void read_event(const Setting& event) {
    check_name_length(event);
    read_.definitions.emplace(event.key, &event);
    const bool is_table = event.type == Setting::Type::table;
    if (is_table) event.allow_keys({"condition", "description"});
    const Setting& text = is_table ? event.at("condition") : event;
    (read_.events[event.key] = labels_of(event)).formula = text.text();
    const Formula formula = read_formula(text);
    if (formula.is_arithmetic()) text.must_be("a condition, such as \"y > 1.3\"");
    const Quantity condition = names_.build_condition(formula, text, event.key);
    at_place(event, [&] { read_.model.event(event.key, condition); });
  }

  void note_unused_inputs() {
    constexpr std::size_t kShown = 10;
    const std::vector<std::string> unused = names_.unused_inputs();
    for (const std::string& name : unused) {
      if (!names_.named_by(Setting::of_text(name)).exact) read_.unused_inputs.push_back(name);
    }
    std::string list;
    for (std::size_t i = 0; i < std::min(kShown, unused.size()); ++i) {
      list += fmt::format("{}'{}'", i > 0 ? ", " : "", unused[i]);
    }
    if (unused.size() > kShown) list += fmt::format(" and {} more inputs", unused.size() - kShown);
    if (!unused.empty()) context_->note(fmt::format("No formula uses {}.", list));
  }

  const Setting* document_;
  Context* context_;
  LabelledModel read_;
  Names names_;
};

}  // namespace

LabelledModel read_model(const Setting& document, Context& context) {
  return Reader(document, context).read();
}

bool names_no_file(const Setting& document) {
  return std::ranges::all_of(document.children, [](const Setting& entry) {
    return (entry.key != "file" || entry.type != Setting::Type::text) && names_no_file(entry);
  });
}

}  // namespace gumshoe::jobs
