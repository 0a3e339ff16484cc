#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/graph/graph.hpp"
#include "jobs/kinds/model/arithmetic/value.hpp"
#include "jobs/read/units/unit.hpp"

namespace gumshoe::jobs {

/// What tells a temperature from a difference of temperatures, which share their units.
struct Thermal {
  enum class Nature { unknown, point, difference };

  Nature nature = Nature::unknown;
  bool doubtful = false;  ///< the other nature is plausible too
  bool exact = false;     ///< a constant, and so a reference rather than a correction
  double weight = 1;      ///< how many times the scale's origin is in it: 2 for T₁ + T₂
  bool scaled = false;    ///< by a number, so that `weight` is meant as it stands

  // Of a coefficient, or a product that holds one.
  double per_degree = 0;  ///< as Unit's
  bool per_kelvin = false;
  bool absolute_law = false;  ///< the gas constant, Boltzmann's or Stefan's

  // Of a product that is not yet complete.
  bool open = false;
  std::optional<Value> in_degrees;     ///< with each factor in °C or °F as it is written
  double degrees = 0;                  ///< the power of those factors
  std::optional<double> point_origin;  ///< of a factor that is a temperature
  bool has_difference = false;
  bool has_difference_of_degrees = false;
};

/// A value in a unit. Products only multiply their units' scales, and a factor enters the graph
/// where two units meet, so every input keeps its own unit in the budget.
struct Dimensioned {
  Value value;
  Unit unit;
  std::string label;    ///< as the scenario wrote the unit, while that still holds
  bool mixed = false;   ///< a sum of several units, of which `label` is the first
  double numbers = 1;   ///< the product of the typed numbers among its factors
  bool has_pi = false;  ///< one of them, which may have turned cycles into radians
  Thermal thermal;

  /// A typed number or a constant, with no unit.
  [[nodiscard]] bool is_bare() const {
    return !engine::Access::graph(value.re) && !value.im && label.empty() && unit.is_pure() &&
           unit.scale == 1;
  }
  [[nodiscard]] double number() const { return engine::Access::exact(value.re); }
};

std::vector<Value> values_of(const std::vector<Dimensioned>& measures);

/// Something that the arithmetic assumed. One with a code is a finding, and any other a note.
struct UnitRemark {
  std::string code;
  std::string text;
  std::string term;  ///< of the formula
};

/// What the rules for units share while one model is built.
class Workbench {
 public:
  explicit Workbench(const Model& model) : model_(&model) {}

  /// The value at the inputs' estimates.
  double estimate(const Quantity& quantity);
  void remark(std::string code, std::string text) {
    remarks.push_back({std::move(code), std::move(text)});
  }

  std::vector<UnitRemark> remarks;

 private:
  const Model* model_;
  std::vector<double> estimates_;
};

}  // namespace gumshoe::jobs
