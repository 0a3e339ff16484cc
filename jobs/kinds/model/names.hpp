#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "gumshoe/error.hpp"
#include "gumshoe/model.hpp"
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
    Quantity quantity;
    State state = State::read;
    bool used = false;
  };

  explicit Names(Model& model) : model_(&model) {}

  void add_input(const Setting& input, const Quantity& quantity);
  /// `text` holds the formula: it is `definition` itself, or one of its keys.
  void add_formula(const Setting& definition, const Setting& text);

  /// Builds every formula, whatever their order. Refuses unknown names and cycles.
  void build_formulas();
  /// Builds a formula that has no name, once the others are built.
  Quantity build(const Formula& formula, const Setting& place);

  /// The entry that `name` holds the name of. Refuses an unknown one.
  Entry& named_by(const Setting& name);
  [[nodiscard]] std::vector<std::string> unused_inputs() const;

 private:
  void add(Entry entry);
  void build_from(Entry& root);
  Entry* find(const std::string& name);
  [[nodiscard]] std::string unknown(const std::string& name) const;

  Model* model_;
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> index_;
};

/// Reads a formula in quotes, or a number.
Formula read_formula(const Setting& text);

/// Refuses a key that is empty or too long for a name.
void check_name_length(const Setting& setting);

}  // namespace gumshoe::jobs
