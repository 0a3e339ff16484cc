#include "jobs/kinds/model/read_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/model/input.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_table(const Setting& setting) {
  return setting.type == Setting::Type::table;
}

class InputsReader {
 public:
  InputsReader(const Setting& document, Names& names, LabelledModel& read, Context& context)
      : document_(&document), context_(&context), read_(read), names_(names) {}

  void read() {
    find_simultaneous();
    for (const Setting& input : inputs().entries()) add(input);
    for (const Setting* set : summarised_sets_) share_dof(*set);
  }

 private:
  [[nodiscard]] const Setting& inputs() const { return document_->table_or_empty("inputs"); }

  [[nodiscard]] const Setting& member_named(const Setting& name) const {
    const Setting* input = inputs().find(name.text());
    if (input == nullptr) {
      std::vector<std::string> known;
      for (const Setting& entry : inputs().entries()) known.push_back(entry.key);
      name.fail(fmt::format("unknown input '{}'.{}", name.text(), suggestion(name.text(), known)));
    }
    if (is_table(*input) && (input->has("components") || input->has("pooled_s"))) {
      name.fail(fmt::format(
          "'{}' has 'components' or a 'pooled_s', which inputs of one sample cannot have",
          name.text()));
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
    for (const Setting& name : names) members.push_back(names_.named_by(name).quantity());
    at_place(set,
             [&] { read_.model.share_dof(members, member_named(names[0]).at("dof").number()); });
  }

  Series readings_of(const Setting& input) {
    return read_series(input.at("readings"), input.text_or("unit", ""), *context_);
  }

  void add_simultaneous(const Setting& set) {
    std::vector<Readings> series;
    for (const Setting& name : set.at("inputs").items())
      series.push_back({name.text(), readings_of(member_named(name)).values});
    const bool joint = set.has("dof") && set.at("dof").choice({"n-1", "n-N"}) == 1;
    const auto dof = joint ? SimultaneousDof::n_minus_quantities : SimultaneousDof::n_minus_one;
    const auto quantities = at_place(set, [&] { return read_.model.simultaneous(series, dof); });
    for (std::size_t i = 0; i < series.size(); ++i) simultaneous_[series[i].name] = quantities[i];
  }

  // `input.key` is its name.
  Distribution distribution_of(const Setting& input, std::optional<double> whole_value = {}) {
    InputSurroundings around{whole_value};
    Series readings;
    if (input.has("readings") && !input.has("distribution")) {
      readings = readings_of(input);
      around.readings = &readings.values;
    }
    const Distribution distribution =
        read_distribution(input, *context_, {"unit", "description", "components"}, around);
    for (const Warning& remark : around.remarks) context_->warn(remark);
    if (readings.values.size() > 1) {
      read_.type_a_inputs.push_back({input.key, std::move(readings)});
      if (input.has("pooled_s")) read_.type_a_inputs.back().pooled = distribution;
    }
    return distribution;
  }

  Quantity new_input(const Setting& input, const Distribution& distribution) {
    return at_place(input, [&] { return read_.model.input(input.key, distribution); });
  }

  // An input of its own, "m.drift", which is zero unless it states a correction.
  Quantity component(Setting part, const Setting& whole, double whole_value) {
    if (!is_table(part)) part.must_be("a table such as { u = 0.1 }");
    if (part.has("components")) part.at("components").fail("a component has no components");
    part.key = whole.key + "." + part.key;
    const std::string whole_unit = whole.text_or("unit", "");
    const std::string unit = part.text_or("unit", whole_unit);
    const double factor = unit == whole_unit ? 1 : at_place(part.at("unit"), [&] {
      const Unit own = read_unit(unit);
      const Unit wanted = whole_unit.empty() ? Unit() : read_unit(whole_unit);
      if (own.dimension == wanted.dimension)
        return own.is_pure() && own.angle == 0 && wanted.scale == 1 && whole_value != 0
                   ? own.scale * std::abs(whole_value)
                   : unit_factor(own, wanted);
      if (own.is_pure() && own.angle == 0 && whole_value != 0)
        return own.scale * std::abs(whole_value);
      throw InputError(fmt::format("{} does not convert to the unit of '{}'", unit, whole.key));
    });
    if (!unit.empty() && !part.has("unit")) part.set("unit", whole.at("unit"));
    if (!part.has("value") && !part.has("readings") && !part.has("lower")) {
      part.set("value", Setting::of_number(0)).typed = "0";
    }
    Distribution distribution = distribution_of(part, whole_value / factor);
    if (part.has("readings")) distribution = distribution.error_scaled_by(1);
    const Quantity quantity = new_input(part, distribution);
    read_.quantities[part.key] = labels_of(part);
    names_.add_component(std::move(part), quantity);
    return factor == 1 ? quantity : factor * quantity;
  }

  Quantity with_components(const Setting& input) {
    const std::vector<Setting>& parts = input.at("components").entries();
    if (parts.empty()) input.at("components").must_be("one or more components");
    const bool has_own = std::ranges::any_of(input.entries(), [](const Setting& entry) {
      return !is_one_of(entry.key, "value|unit|description|components");
    });
    const Distribution own = has_own
                                 ? distribution_of(input)
                                 : Distribution::normal(context_->measured(input.at("value")), 0);
    std::vector<std::pair<double, Quantity>> terms;
    if (has_own) terms.emplace_back(1, new_input(input, own));
    for (const Setting& part : parts) terms.emplace_back(1, component(part, input, own.value()));
    return weighted_sum(terms, has_own ? 0 : own.value());
  }

  void add(const Setting& input) {
    refuse_misplaced_keys(input);
    const Labels& labels = read_.quantities[input.key] = labels_of(input);
    if (input.type == Setting::Type::number) {
      names_.add_input(input, input.finite_number(), true);
      return;
    }
    if (!is_table(input)) {
      input.must_be(
          "a number, or a table such as { value = 1.2, u = 0.1 }. Formulas go under [model]");
    }
    Quantity quantity;
    bool exact = false;
    if (input.has("components")) {
      quantity = with_components(input);
    } else if (const auto set = set_of_.find(input.key);
               set != set_of_.end() && input.has("readings")) {
      std::ignore = distribution_of(input);
      if (!simultaneous_.contains(input.key)) add_simultaneous(*set->second);
      quantity = simultaneous_.at(input.key);
    } else {
      const Distribution distribution = distribution_of(input);
      exact = distribution.u() == 0 && !input.has("readings");
      quantity = new_input(input, distribution);
    }
    names_.add_input(input, quantity, exact);
    if (!labels.unit.empty()) read_.with_units.push_back({input.key, quantity});
  }

  const Setting* document_;
  Context* context_;
  LabelledModel& read_;
  Names& names_;
  std::unordered_map<std::string, const Setting*> set_of_;
  std::vector<const Setting*> summarised_sets_;
  std::unordered_map<std::string, Quantity> simultaneous_;
};

}  // namespace

Labels labels_of(const Setting& entry) {
  if (!is_table(entry)) return {};
  return {entry.text_or("unit", ""), entry.text_or("description", "")};
}

void refuse_misplaced_keys(const Setting& entry) {
  if (entry.key == "units" && entry.type == Setting::Type::text &&
      (entry.typed == "convert" || (entry.typed == "labels" && entry.path.starts_with("inputs")))) {
    entry.fail("'units' belongs at the top of the file, before any [heading]");
  }
  if (entry.key != "outputs" || entry.type != Setting::Type::list) return;
  entry.fail("'outputs' belongs at the top of the file, before any [heading]");
}

void read_inputs(const Setting& document, Names& names, LabelledModel& read, Context& context) {
  InputsReader(document, names, read, context).read();
}

}  // namespace gumshoe::jobs
