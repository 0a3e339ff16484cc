#include "jobs/kinds/model/arithmetic/conversion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gumshoe/error.hpp"
#include "jobs/kinds/model/arithmetic/temperature.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using engine::Units;
using std::numbers::pi;

// Conversions are often typed to four digits, as 57.3 is.
bool about(double a, double b) {
  return std::abs(a / b - 1) < 2e-3;
}

std::string described(const Dimensioned& m) {
  const std::string name = m.label.empty() ? si_name(m.unit) : m.label;
  return name.empty() ? "a pure number" : "a quantity in " + name;
}

void remark_on_typed_factor(double numbers, double factor, Workbench& bench) {
  if (about(factor, 1) || !about(std::abs(numbers), factor)) return;
  bench.remark("converted-twice",
               fmt::format("its numbers hold the factor {:.6g}, and converting the units applies "
                           "that again. If they were meant as the conversion, take them out",
                           factor));
}

double factor_to(const Dimensioned& m, const Unit& to, Workbench& bench) {
  double factor = unit_factor(m.unit, to);
  const double turns = to.angle - m.unit.angle;
  if (turns != 0 && m.unit.cycles - to.cycles == turns && !m.has_pi)
    factor *= std::pow(2 * pi, turns);
  if (m.unit.level != to.level && factor != 1)
    throw InputError("decibels convert to no other unit: write 10^(x/10) or 10^(x/20)");
  remark_on_typed_factor(m.numbers, factor, bench);
  return factor;
}

void make_pure(Dimensioned& m, std::string_view needed_by, Workbench& bench) {
  if (!m.unit.is_pure()) {
    throw InputError(fmt::format("{} needs a pure number or an angle, and is given {}", needed_by,
                                 described(m)));
  }
  m = {rescaled(m.value, factor_to(m, {}, bench))};
}

// A number beside a quantity: zero fits any unit, and a limit takes the unit that is stated.
void fit_number(Dimensioned& number, const Dimensioned& other, bool compared, Workbench& bench) {
  const bool stated = !other.label.empty() && !other.mixed;
  const bool degrees = other.unit.angle != 0 && other.unit.scale != 1;
  if (number.number() == 0 || (compared && stated && !(degrees && number.has_pi))) {
    if (number.number() != 0 && (!other.unit.is_pure() || other.unit.scale != 1))
      bench.remark("", fmt::format("{:.12g} is taken in {}", number.number(), other.label));
    number.unit = other.unit;
    number.label = other.label;
    number.numbers = 1;
    number.thermal = {.nature = compared ? other.thermal.nature : Thermal::Nature::difference};
  } else if (!other.unit.is_pure() || (degrees && stated && !number.has_pi)) {
    throw InputError(
        fmt::format("the number {0:.12g} has no unit, and stands beside {1}. Units are converted "
                    "for you; for a "
                    "constant, define {{ value = {0:.12g}, u = 0, unit = \"...\" }} under [inputs]",
                    number.number(), described(other)));
  }
}

// Checks that terms are of one kind, and returns the one whose unit they will share.
std::size_t leading_term(std::span<Dimensioned> terms, bool compared, Workbench& bench) {
  const auto found = std::ranges::find_if(terms, [](const Dimensioned& m) { return !m.is_bare(); });
  if (found == terms.end()) return 0;
  auto leader = static_cast<std::size_t>(found - terms.begin());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].is_bare()) fit_number(terms[i], *found, compared, bench);
    if (terms[i].unit.dimension != found->unit.dimension) {
      throw InputError(
          fmt::format("{} and {} are of different kinds", described(*found), described(terms[i])));
    }
    // 1 + x is a pure number, even with x in per cent.
    if (terms[i].is_bare() && found->unit.scale != 1) leader = i;
  }
  return leader;
}

// Brings terms to one unit, and returns a measure in it that has no value yet.
Dimensioned align(std::span<Dimensioned> terms, bool compared, Workbench& bench) {
  const Dimensioned leader = terms[leading_term(terms, compared, bench)];
  Dimensioned shared{.unit = leader.unit, .label = leader.label, .numbers = leader.numbers};
  if (leader.unit.is_temperature()) shared.thermal = leader.thermal;
  for (Dimensioned& term : terms) {
    const double factor = factor_to(term, leader.unit, bench);
    remark_on_typed_factor(leader.numbers, 1 / factor, bench);
    const double shift = term.unit.is_temperature() ? shift_beside(term, leader, bench) : 0;
    term.value = rescaled(term.value, factor, shift);
    shared.mixed = shared.mixed || term.mixed || factor != 1 || shift != 0;
    shared.has_pi = shared.has_pi || term.has_pi;
    if (term.numbers != shared.numbers) shared.numbers = 1;
    shared.thermal.per_degree = std::max(shared.thermal.per_degree, term.thermal.per_degree);
    shared.thermal.per_kelvin = shared.thermal.per_kelvin || term.thermal.per_kelvin;
    shared.thermal.absolute_law = shared.thermal.absolute_law || term.thermal.absolute_law;
  }
  return shared;
}

Dimensioned of_like_terms(const Function& function, std::vector<Dimensioned>& x, Workbench& bench) {
  const std::string_view name = function.name;
  const std::span<Dimensioned> terms = std::span(x).subspan(name == "if" ? 1 : 0);
  if ((name == "+" || name == "-") && x[leading_term(terms, false, bench)].unit.is_temperature())
    return temperature_sum(x[0], x[1], name == "+" ? 1 : -1, bench);
  Dimensioned result = align(terms, function.gives == Function::Gives::condition, bench);
  result.value = apply_to_values(function, values_of(x));
  if (name == "-x") scale_temperature(result.thermal, -1);
  if (function.units == Units::alike) return result;
  if (function.gives == Function::Gives::condition) return {result.value};
  return {result.value, {.angle = 1}};
}

// It leaves the unit of the other factor as it is.
bool is_plain_factor(const Dimensioned& m) {
  return m.unit.is_pure() && m.unit.scale == 1 && m.unit.angle == 0 && m.unit.cycles == 0 &&
         !m.unit.level;
}

// a·b^power, where `function` computes it.
Dimensioned product_of(const Function& function, Dimensioned a, Dimensioned b, double power,
                       Workbench& bench) {
  const bool by_number = b.is_bare() || (a.is_bare() && power == 1);
  Dimensioned result = b.is_bare() ? a : b;
  if (by_number && result.unit.is_temperature() && !result.thermal.open) {
    scale_temperature(result.thermal, b.is_bare() ? std::pow(b.number(), power) : a.number());
  } else {
    const std::string label = is_plain_factor(b)                 ? a.label
                              : is_plain_factor(a) && power == 1 ? b.label
                                                                 : "";
    const bool of_temperature = a.unit.is_temperature() || b.unit.is_temperature();
    for (Dimensioned* factor : {&a, &b}) open_product(*factor, bench);
    result = {.unit = combined(a.unit, b.unit, power),
              .label = of_temperature ? "" : label,
              .mixed = true,
              .thermal = thermal_of_product(a.thermal, b.thermal, power)};
    result.unit.level = by_number && (a.unit.level || b.unit.level);
    if (a.thermal.in_degrees || b.thermal.in_degrees) {
      result.thermal.in_degrees = apply_to_values(
          function,
          {a.thermal.in_degrees.value_or(a.value), b.thermal.in_degrees.value_or(b.value)});
    }
  }
  result.value = apply_to_values(function, {a.value, b.value});
  result.numbers = a.numbers * std::pow(b.numbers, power);
  result.has_pi = a.has_pi || b.has_pi;
  return result;
}

Dimensioned raised_measure(const Function& function, std::vector<Dimensioned>& x,
                           Workbench& bench) {
  Dimensioned& base = x[0];
  if (x.size() > 1) {
    close_product(x[1], bench);
    make_pure(x[1], "an exponent", bench);
  }
  if (x.size() > 1 && !x[1].is_bare()) {
    close_product(base, bench);
    make_pure(base, "a power with an uncertain exponent", bench);
    return {apply_to_values(function, values_of(x))};
  }
  const double power = x.size() > 1 ? x[1].number() : 0.5;
  open_product(base, bench);
  Dimensioned result{.value = apply_to_values(function, values_of(x)),
                     .unit = combined({}, base.unit, power),
                     .numbers = std::pow(base.numbers, power),
                     .has_pi = base.has_pi,
                     .thermal = thermal_of_product({}, base.thermal, power)};
  if (base.thermal.in_degrees) {
    base.value = *base.thermal.in_degrees;
    result.thermal.in_degrees = apply_to_values(function, values_of(x));
  }
  return result;
}

Dimensioned of_other_function(const Function& function, std::vector<Dimensioned>& x,
                              Workbench& bench) {
  const std::string_view name = function.name;
  if (name == "polar") {
    make_pure(x[1], "the angle of polar", bench);
    x[0].value = apply_to_values(function, values_of(x));
    return x[0];
  }
  if (function.gives != Function::Gives::condition && name != "arg") make_pure(x[0], name, bench);
  return {apply_to_values(function, values_of(x)),
          {.angle = is_one_of(name, "asin|acos|atan|arg") ? 1.0 : 0.0}};
}

Dimensioned applied(const Function& function, std::vector<Dimensioned>& x, Workbench& bench) {
  const Units rule = function.units;
  if (rule == Units::product || rule == Units::quotient)
    return product_of(function, x[0], x[1], rule == Units::product ? 1 : -1, bench);
  if (rule == Units::power || rule == Units::root) return raised_measure(function, x, bench);
  if (function.name == "-x" && x[0].thermal.open)
    return product_of(*find_function("*"), x[0], {{-1}}, 1, bench);
  for (Dimensioned& argument : x) close_product(argument, bench);
  if (rule == Units::alike || rule == Units::compared) return of_like_terms(function, x, bench);
  return of_other_function(function, x, bench);
}

}  // namespace

Dimensioned measure_in(const std::string& label, const Quantity& quantity, bool exact,
                       Workbench& bench) {
  Dimensioned measure{.value = {quantity}, .label = label};
  if (!label.empty()) {
    measure.unit = read_unit(label);
    measure.thermal = thermal_of(measure.unit, bench.estimate(quantity), exact);
  } else if (measure.is_bare()) {
    measure.numbers = measure.number();
    measure.has_pi = about(measure.numbers, pi) || about(measure.numbers, 2 * pi);
  }
  return measure;
}

Dimensioned apply_to_measures(const Function& function, std::vector<Dimensioned> arguments,
                              Workbench& bench) {
  Dimensioned result = applied(function, arguments, bench);
  if (result.is_bare()) result.numbers = result.number();
  return result;
}

Dimensioned in_stated_unit(Dimensioned result, const std::string& label, Workbench& bench) {
  if (result.is_bare() && !label.empty()) return measure_in(label, result.value.re, true, bench);
  std::optional<Unit> unit;
  if (!label.empty()) unit = read_unit(label);
  const Unit own = result.unit;
  close_product(result, bench, unit ? &*unit : &own);
  std::string name = label.empty() ? result.label : label;
  if (name.empty()) {
    if (result.is_bare()) return result;
    const double origin = result.unit.origin;
    name = origin == 0 ? si_name(result.unit) : origin > 273 ? "°C" : "°F";
  }
  if (!unit) unit = name.empty() ? Unit() : read_unit(name);
  if (unit->dimension != result.unit.dimension) {
    throw InputError(fmt::format("the formula gives {}, which does not convert to its unit, {}",
                                 described(result), name));
  }
  const double factor = factor_to(result, *unit, bench);
  const double shift = unit->is_temperature() ? temperature_shift(result, *unit, bench) : 0;
  Dimensioned stated{.value = rescaled(result.value, factor, shift),
                     .unit = *unit,
                     .label = name,
                     .has_pi = result.has_pi && label.empty(),
                     .thermal = result.thermal};
  if (label.empty() || unit->is_temperature()) {
    if (!label.empty() && stated.thermal.nature == Thermal::Nature::unknown) stated.thermal = {};
    return stated;
  }
  stated.thermal = thermal_of(*unit, bench.estimate(stated.value.re), false);
  return stated;
}

}  // namespace gumshoe::jobs
