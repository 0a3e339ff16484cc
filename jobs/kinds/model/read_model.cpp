#include "jobs/kinds/model/read_model.hpp"

#include <fmt/core.h>

#include "jobs/kinds/model/correlations.hpp"
#include "jobs/kinds/model/input.hpp"
#include "jobs/kinds/model/names.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_table(const Setting& setting) {
  return setting.type == Setting::Type::table;
}

Labels labels_of(const Setting& setting) {
  if (!is_table(setting)) return {};
  return {setting.text_or("unit", ""), setting.text_or("description", "")};
}

void refuse_misplaced_outputs(const Setting& entry) {
  if (entry.key != "outputs" || entry.type != Setting::Type::list) return;
  entry.fail("'outputs' belongs at the top of the file, before any [heading]");
}

class Reader {
 public:
  Reader(const Setting& document, Context& context)
      : document_(&document), context_(&context), names_(read_.model) {}

  LabelledModel read() {
    find_simultaneous();
    for (const Setting& input : inputs().entries()) {
      names_.add_input(input, quantity_of(input));
      read_.quantities[input.key] = labels_of(input);
    }
    for (const Setting& definition : document_->table_or_empty("model").entries()) {
      read_definition(definition);
    }
    read_correlations(*document_, names_, read_.model, *context_);
    names_.build_formulas();
    read_outputs();
    for (const Setting& event : document_->table_or_empty("events").entries()) read_event(event);
    if (read_.output_count == 0 && read_.events.empty()) {
      document_->fail("there is nothing to evaluate: the scenario has no output and no event");
    }
    note_unused_inputs();
    return std::move(read_);
  }

 private:
  [[nodiscard]] const Setting& inputs() const { return document_->table_or_empty("inputs"); }

  [[nodiscard]] const Setting& readings_named(const Setting& name) const {
    const Setting* input = inputs().find(name.text());
    if (input == nullptr) {
      std::vector<std::string> known;
      for (const Setting& entry : inputs().entries()) known.push_back(entry.key);
      name.fail(fmt::format("unknown input '{}'.{}", name.text(), suggestion(name.text(), known)));
    }
    if (!is_table(*input) || !input->has("readings")) {
      name.fail(fmt::format("'{}' needs 'readings' to be among simultaneous ones", name.text()));
    }
    return input->at("readings");
  }

  void find_simultaneous() {
    const Setting* sets = document_->find("simultaneous");
    if (sets == nullptr) return;
    for (const Setting& set : sets->items()) {
      set.allow_keys({"inputs", "dof"});
      if (set.at("inputs").items().size() < 2) set.at("inputs").must_be("two or more names");
      for (const Setting& name : set.at("inputs").items()) {
        std::ignore = readings_named(name);
        if (set_of_.emplace(name.text(), &set).second) continue;
        name.fail(fmt::format("'{}' is named twice among simultaneous readings", name.text()));
      }
    }
  }

  void add_simultaneous(const Setting& set) {
    std::vector<Readings> series;
    for (const Setting& name : set.at("inputs").items()) {
      series.push_back({name.text(), read_readings(readings_named(name), *context_)});
    }
    const bool joint = set.has("dof") && set.at("dof").choice({"n-1", "n-N"}) == 1;
    const auto dof = joint ? SimultaneousDof::n_minus_quantities : SimultaneousDof::n_minus_one;
    const auto quantities = at_place(set, [&] { return read_.model.simultaneous(series, dof); });
    for (std::size_t i = 0; i < series.size(); ++i) simultaneous_[series[i].name] = quantities[i];
  }

  Quantity quantity_of(const Setting& input) {
    refuse_misplaced_outputs(input);
    if (input.type == Setting::Type::number) return input.finite_number();
    if (!is_table(input)) {
      input.must_be(
          "a number, or a table such as { value = 1.2, u = 0.1 }. Formulas go under [model]");
    }
    const Distribution distribution = read_distribution(input, *context_, {"unit", "description"});
    const auto set = set_of_.find(input.key);
    if (set == set_of_.end()) {
      return at_place(input, [&] { return read_.model.input(input.key, distribution); });
    }
    if (!simultaneous_.contains(input.key)) add_simultaneous(*set->second);
    return simultaneous_.at(input.key);
  }

  void read_definition(const Setting& definition) {
    refuse_misplaced_outputs(definition);
    if (is_table(definition)) definition.allow_keys({"formula", "unit", "description"});
    const Setting& text = is_table(definition) ? definition.at("formula") : definition;
    names_.add_formula(definition, text);
    (read_.quantities[definition.key] = labels_of(definition)).formula = text.typed;
  }

  void add_output(const Setting& name, const Setting& place) {
    Names::Entry& entry = names_.named_by(name);
    entry.used = true;
    at_place(place, [&] { read_.model.output(name.text(), entry.quantity); });
    ++read_.output_count;
  }

  void read_outputs() {
    if (const Setting* outputs = document_->find("outputs")) {
      for (const Setting& name : outputs->items()) add_output(name, name);
      return;
    }
    for (const Setting& definition : document_->table_or_empty("model").entries()) {
      add_output(Setting::of_text(definition.key), definition);
    }
  }

  void read_event(const Setting& event) {
    check_name_length(event);
    if (is_table(event)) event.allow_keys({"condition", "description"});
    const Setting& text = is_table(event) ? event.at("condition") : event;
    (read_.events[event.key] = labels_of(event)).formula = text.text();
    const Formula formula = read_formula(text);
    if (formula.is_arithmetic()) text.must_be("a condition, such as \"y > 1.3\"");
    const Quantity condition = names_.build(formula, text);
    at_place(event, [&] { read_.model.event(event.key, condition); });
  }

  void note_unused_inputs() {
    constexpr std::size_t kShown = 10;
    const std::vector<std::string> unused = names_.unused_inputs();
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
  std::unordered_map<std::string, const Setting*> set_of_;
  std::unordered_map<std::string, Quantity> simultaneous_;
};

}  // namespace

LabelledModel read_model(const Setting& document, Context& context) {
  return Reader(document, context).read();
}

}  // namespace gumshoe::jobs
