#include "jobs/kinds/model/read_model.hpp"

#include <fmt/core.h>

#include <unordered_set>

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

void refuse_misplaced_keys(const Setting& entry) {
  if (entry.key == "units" && entry.type == Setting::Type::text && entry.typed == "labels" &&
      entry.path.starts_with("inputs")) {
    entry.fail("'units' belongs at the top of the file, before any [heading]");
  }
  if (entry.key != "outputs" || entry.type != Setting::Type::list) return;
  entry.fail("'outputs' belongs at the top of the file, before any [heading]");
}

class Reader {
 public:
  Reader(const Setting& document, Context& context)
      : document_(&document), context_(&context), names_(read_.model) {}

  LabelledModel read() {
    read_units();
    find_simultaneous();
    for (const Setting& input : inputs().entries()) {
      names_.add_input(input, quantity_of(input));
      read_.quantities[input.key] = labels_of(input);
      if (is_table(input) && input.has("readings")) read_.type_a_inputs.push_back(&input);
    }
    for (const Setting* set : summarised_sets_) share_dof(*set);
    for (const Setting& definition : document_->table_or_empty("model").entries()) {
      read_definition(definition);
    }
    read_.rounded_correlations = read_correlations(*document_, names_, read_.model, *context_);
    names_.build_formulas();
    read_outputs();
    for (const Setting& event : document_->table_or_empty("events").entries()) read_event(event);
    if (read_.output_count == 0 && read_.events.empty()) {
      document_->fail("there is nothing to evaluate: the scenario has no output and no event");
    }
    note_unused_inputs();
    gather_units();
    return std::move(read_);
  }

 private:
  [[nodiscard]] const Setting& inputs() const { return document_->table_or_empty("inputs"); }

  void read_units() {
    const Setting* units = document_->find("units");
    if (units == nullptr) return;
    if (units->text() != "labels")
      units->must_be(
          "\"labels\": this version converts no units, so write any factor into the formula");
    read_.units_are_labels = true;
  }

  void gather_units() {
    for (const char* table : {"inputs", "model"}) {
      for (const Setting& entry : document_->table_or_empty(table).entries()) {
        if (read_.quantities.at(entry.key).unit.empty()) continue;
        read_.with_units.push_back({&entry, names_.named_by(Setting::of_text(entry.key)).quantity});
      }
    }
  }

  [[nodiscard]] const Setting& member_named(const Setting& name) const {
    const Setting* input = inputs().find(name.text());
    if (input == nullptr) {
      std::vector<std::string> known;
      for (const Setting& entry : inputs().entries()) known.push_back(entry.key);
      name.fail(fmt::format("unknown input '{}'.{}", name.text(), suggestion(name.text(), known)));
    }
    if (!is_table(*input) || !(input->has("readings") || input->has("dof"))) {
      name.fail(fmt::format("'{}' needs 'readings', or a 'dof', to be among simultaneous ones",
                            name.text()));
    }
    return *input;
  }

  void find_simultaneous() {
    const Setting* sets = document_->find("simultaneous");
    if (sets == nullptr) return;
    for (const Setting& set : sets->items()) {
      set.allow_keys({"inputs", "dof"});
      const std::vector<Setting>& names = set.at("inputs").items();
      if (names.size() < 2) set.at("inputs").must_be("two or more names");
      const Setting& first = member_named(names[0]);
      for (const Setting& name : names) {
        if (member_named(name).has("readings") != first.has("readings") ||
            member_named(name).number_if("dof") != first.number_if("dof")) {
          name.fail(fmt::format(
              "'{}' and '{}' are one sample only if both have 'readings', or both the same 'dof'",
              first.key, name.text()));
        }
        if (set_of_.emplace(name.text(), &set).second) continue;
        name.fail(fmt::format("'{}' is named twice among simultaneous readings", name.text()));
      }
      if (!first.has("readings")) summarised_sets_.push_back(&set);
    }
  }

  // For inputs of one sample that are given by value, u and dof.
  void share_dof(const Setting& set) {
    if (set.has("dof"))
      set.at("dof").fail("'dof' here is for readings: these inputs state their own");
    const std::vector<Setting>& names = set.at("inputs").items();
    std::vector<Quantity> members;
    members.reserve(names.size());
    for (const Setting& name : names) members.push_back(names_.named_by(name).quantity);
    at_place(set,
             [&] { read_.model.share_dof(members, member_named(names[0]).at("dof").number()); });
  }

  void add_simultaneous(const Setting& set) {
    std::vector<Readings> series;
    for (const Setting& name : set.at("inputs").items()) {
      series.push_back({name.text(), read_readings(member_named(name).at("readings"), *context_)});
    }
    const bool joint = set.has("dof") && set.at("dof").choice({"n-1", "n-N"}) == 1;
    const auto dof = joint ? SimultaneousDof::n_minus_quantities : SimultaneousDof::n_minus_one;
    const auto quantities = at_place(set, [&] { return read_.model.simultaneous(series, dof); });
    for (std::size_t i = 0; i < series.size(); ++i) simultaneous_[series[i].name] = quantities[i];
  }

  Quantity quantity_of(const Setting& input) {
    refuse_misplaced_keys(input);
    if (input.type == Setting::Type::number) return input.finite_number();
    if (!is_table(input)) {
      input.must_be(
          "a number, or a table such as { value = 1.2, u = 0.1 }. Formulas go under [model]");
    }
    const Distribution distribution = read_distribution(input, *context_, {"unit", "description"});
    if (distribution.u() > 0 || input.has("readings")) uncertain_.insert(input.key);
    const auto set = set_of_.find(input.key);
    if (set == set_of_.end() || !input.has("readings")) {
      return at_place(input, [&] { return read_.model.input(input.key, distribution); });
    }
    if (!simultaneous_.contains(input.key)) add_simultaneous(*set->second);
    return simultaneous_.at(input.key);
  }

  void read_definition(const Setting& definition) {
    refuse_misplaced_keys(definition);
    if (is_table(definition)) definition.allow_keys({"formula", "unit", "description"});
    const Setting& text = is_table(definition) ? definition.at("formula") : definition;
    names_.add_formula(definition, text);
    read_.definitions.emplace(definition.key, &definition);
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
    read_.definitions.emplace(event.key, &event);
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
    for (const std::string& name : unused) {
      if (uncertain_.contains(name)) read_.unused_inputs.push_back(name);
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
  std::unordered_map<std::string, const Setting*> set_of_;
  std::vector<const Setting*> summarised_sets_;
  std::unordered_set<std::string> uncertain_;
  std::unordered_map<std::string, Quantity> simultaneous_;
};

}  // namespace

LabelledModel read_model(const Setting& document, Context& context) {
  return Reader(document, context).read();
}

}  // namespace gumshoe::jobs
