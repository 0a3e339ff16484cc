#pragma once

#include <deque>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "gumshoe/error.hpp"
#include "gumshoe/model.hpp"
#include "gumshoe/result.hpp"
#include "jobs/kinds/model/arithmetic/dimensioned.hpp"
#include "jobs/read/document/document.hpp"
#include "jobs/read/formula/formula.hpp"

namespace gumshoe::jobs {

/// Calls `action`, and gives an InputError from the engine the place of `setting`.
template <class Action>
auto at_place(const Setting& setting, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    setting.fail(error.what());
  }
}

/// The inputs, constants and formulas of a model scenario, by name.
class Names {
 public:
  /// An open formula waits for those that it uses.
  enum class State { read, open, built };
  struct Entry {
    const Setting* setting;
    std::unique_ptr<Formula> formula;  ///< null for an input
    Dimensioned measure;               ///< without a unit, unless units are converted
    std::optional<Interval> bracket;   ///< of an equation
    std::optional<Quantity> unknown;   ///< what stands for it within its equation
    State state = State::read;
    bool used = false;
    bool exact = false;
    bool fitted = false;

    [[nodiscard]] const Quantity& quantity() const { return measure.value.re; }
  };
  /// What converting the units of a formula assumed.
  struct Remark : UnitRemark {
    std::string name;
    Value value;
  };
  using NodeRange = std::pair<engine::NodeId, engine::NodeId>;

  Names(Model& model, bool converts) : model_(&model), converts_(converts), bench_(model) {}

  void add_input(const Setting& input, const Quantity& quantity, bool exact);
  /// No formula can use it, but correlations can name it.
  void add_component(Setting component, const Quantity& quantity);
  /// `name` holds the name.
  void add_parameter(const Setting& name, const Quantity& quantity, const std::string& unit);
  /// `text` holds the formula: it is `definition` itself, or one of its keys.
  void add_formula(const Setting& definition, const Setting& text);
  /// For a table with `solve` and `between`.
  void add_equation(const Setting& definition);

  /// Builds every formula, whatever their order. Refuses unknown names and cycles.
  void build_formulas();
  /// Builds an event's formula, once the others are built.
  Quantity build_condition(const Formula& formula, const Setting& place, const std::string& name);

  /// The entry that `name` holds the name of. Refuses an unknown one.
  Entry& named_by(const Setting& name);
  [[nodiscard]] std::vector<std::string> unused_inputs() const;
  [[nodiscard]] const std::vector<Remark>& remarks() const { return remarks_; }
  /// The nodes that repeat equations for their derivatives.
  [[nodiscard]] const std::vector<NodeRange>& copied_nodes() const { return copied_nodes_; }

 private:
  void add(Entry entry);
  void build_from(Entry& root);
  void build_entry(Entry& entry);
  Dimensioned evaluate(const Formula& formula);
  Dimensioned solved(Entry& entry);
  Dimensioned measure_of(const Setting& entry, const Quantity& quantity, bool exact);
  void keep_remarks(const std::string& name, const Value& value);
  Entry* find(const std::string& name);
  [[nodiscard]] std::string unknown(const std::string& name) const;

  Model* model_;
  bool converts_;
  Workbench bench_;
  std::deque<Setting> made_settings_;
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<Remark> remarks_;
  std::vector<NodeRange> copied_nodes_;
};

/// Reads a formula in quotes, or a number.
Formula read_formula(const Setting& text);

/// Refuses a key that is empty or too long for a name.
void check_name_length(const Setting& setting);

}  // namespace gumshoe::jobs
