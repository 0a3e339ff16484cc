#include "jobs/kinds/model/arithmetic/temperature.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gumshoe::jobs {
namespace {

using Nature = Thermal::Nature;

// In kelvin: hardly any difference is as large as the first, or temperature as low as the last.
constexpr double kSurelyPoint = 150;
constexpr double kLikelyPoint = 50;
constexpr double kSurelyDifference = 1;

void doubt(Workbench& bench, std::string_view reading) {
  bench.remark("temperature-ambiguous",
               fmt::format("{}. If that is wrong, or to settle it, give each difference of "
                           "temperatures the unit Δ°C or ΔK, and each absolute temperature in K",
                           reading));
}

double kelvins(const Dimensioned& m, Workbench& bench) {
  return bench.estimate(m.value.re) * m.unit.scale;
}

// A quantity in kelvin is known by its size.
bool is_point(Dimensioned& m, Workbench& bench) {
  if (m.thermal.nature == Nature::unknown) {
    const double size = kelvins(m, bench);
    m.thermal.nature = size >= kLikelyPoint ? Nature::point : Nature::difference;
    m.thermal.doubtful = m.thermal.doubtful || (size >= kSurelyDifference && size < kSurelyPoint);
  }
  return m.thermal.nature == Nature::point;
}

// T + δT in °C holds the origin once, though both are written alike.
double origins_in(const Thermal& thermal) {
  return thermal.nature != Nature::point ? 0 : thermal.scaled ? thermal.weight : 1;
}

bool is_correction(const Dimensioned& small, const Dimensioned& large, Workbench& bench) {
  const double size = std::abs(kelvins(small, bench));
  return small.unit.origin != 0 && !small.thermal.exact && !small.thermal.scaled &&
         size < kSurelyDifference && 5 * size <= std::abs(kelvins(large, bench));
}

// Of two that both look like temperatures, one may be a correction to the other.
void find_correction(Dimensioned& a, Dimensioned& b, double sign, Workbench& bench) {
  const bool two_scales = a.unit.origin != b.unit.origin;
  if (is_correction(b, a, bench)) {
    b.thermal.nature = Nature::difference;
    a.thermal.doubtful = a.thermal.doubtful || sign < 0;
    if (sign < 0 && two_scales) doubt(bench, "the term subtracted is taken as a correction");
  } else if (sign > 0 && is_correction(a, b, bench)) {
    a.thermal.nature = Nature::difference;
  } else if (sign > 0 && two_scales) {
    Dimensioned& degrees = b.unit.origin != 0 ? b : a;
    const Dimensioned& other = b.unit.origin != 0 ? a : b;
    const double apart =
        kelvins(degrees, bench) + degrees.unit.origin - kelvins(other, bench) - other.unit.origin;
    const bool alike = std::abs(apart) <= std::abs(kelvins(degrees, bench));
    if (!alike) degrees.thermal.nature = Nature::difference;
    doubt(bench, alike ? "two temperatures on different scales are added"
                       : "one term is taken as a difference of temperatures");
  }
}

void settle_terms(Dimensioned& a, Dimensioned& b, double sign, Workbench& bench) {
  // No temperature is subtracted from a difference, and one is seldom added to another.
  if (a.thermal.nature == Nature::unknown && sign < 0 && b.thermal.nature == Nature::point &&
      kelvins(a, bench) >= kSurelyDifference)
    a.thermal.nature = Nature::point;
  for (Dimensioned* term : {&a, &b}) {
    if (term->thermal.nature != Nature::unknown) continue;
    const double size = kelvins(*term, bench);
    term->thermal.nature =
        size >= (sign > 0 ? kSurelyPoint : kLikelyPoint) ? Nature::point : Nature::difference;
    if (sign < 0 && size >= 10 && size < kSurelyPoint) {
      doubt(bench, fmt::format("{:.4g} K is taken as a {}", size,
                               size >= kLikelyPoint ? "temperature" : "difference"));
    }
  }
  if (is_point(a, bench) && is_point(b, bench)) find_correction(a, b, sign, bench);
}

Nature nature_of_kelvin_sum(const Dimensioned& a, const Dimensioned& b, double sign,
                            Workbench& bench) {
  const Nature first = a.thermal.nature;
  if (b.thermal.nature == Nature::difference) return first;
  const bool of_points = sign < 0 && kelvins(b, bench) >= kLikelyPoint;
  return of_points ? Nature::difference : first == Nature::point ? first : Nature::unknown;
}

void choose_reading(Dimensioned& product, const Value& in_degrees, Workbench& bench,
                    const Unit* wanted) {
  Thermal& thermal = product.thermal;
  const bool wanted_per_degree =
      wanted != nullptr && wanted->per_degree != 0 && thermal.degrees < 0;
  const bool by_kelvin = thermal.per_kelvin && thermal.degrees > 0 && thermal.degrees < 4;
  if (!thermal.absolute_law && (thermal.per_degree != 0 || wanted_per_degree || by_kelvin)) {
    product.value = in_degrees;
    thermal.has_difference = true;
    if (thermal.per_degree == 0 && !wanted_per_degree) {
      doubt(bench,
            "a value in °C or °F that multiplies a coefficient per kelvin is taken as a "
            "difference of temperatures");
    }
    return;
  }
  const bool per_temperature =
      wanted != nullptr && thermal.degrees < 0 && wanted->dimension[kKelvin] < 0;
  if (thermal.doubtful || per_temperature || (thermal.degrees == 1 && !thermal.absolute_law)) {
    doubt(bench, "a value in °C or °F is taken as an absolute temperature");
  } else {
    bench.remark("", "a value in °C or °F is taken as an absolute temperature");
  }
  thermal.absolute_law = true;
}

}  // namespace

Thermal thermal_of(const Unit& unit, double estimate, bool exact) {
  Thermal thermal{.exact = exact, .per_degree = unit.per_degree};
  if (unit.origin != 0) thermal.nature = Nature::point;
  if (unit.difference) thermal.nature = Nature::difference;
  if (unit.dimension[kKelvin] >= 0) return thermal;
  thermal.per_kelvin = unit.per_degree == 0;
  // The molar gas constant, that of dry air, Boltzmann's constant and Stefan's.
  thermal.absolute_law =
      unit.dimension[1] + unit.dimension[0] != 0 &&
      std::ranges::any_of(std::array{8.314, 287.05, 1.3806e-23, 5.670e-8}, [&](double constant) {
        return std::abs(estimate * unit.scale / constant - 1) < 2e-3;
      });
  return thermal;
}

Dimensioned temperature_sum(Dimensioned a, Dimensioned b, double sign, Workbench& bench) {
  const bool in_kelvin = a.unit.origin == 0 && b.unit.origin == 0;
  Thermal thermal;
  if (in_kelvin) {
    thermal.nature = nature_of_kelvin_sum(a, b, sign, bench);
  } else {
    settle_terms(a, b, sign, bench);
    const auto weight = [](const Dimensioned& m) {
      return m.thermal.nature == Nature::point ? m.thermal.weight : 0;
    };
    thermal.weight = weight(a) + sign * weight(b);
    thermal.scaled = a.thermal.scaled || b.thermal.scaled;
    thermal.nature = std::abs(thermal.weight) < 1e-9 ? Nature::difference : Nature::point;
    const bool whole = std::abs(thermal.weight - 1) < 1e-9;
    const bool both = weight(a) != 0 && weight(b) != 0;
    if (thermal.nature == Nature::point && !(thermal.scaled && whole))
      thermal.doubtful = !whole || both || (weight(a) != 0 ? a : b).thermal.doubtful;
  }
  const bool by_b =
      !in_kelvin && a.thermal.nature != Nature::point && b.thermal.nature == Nature::point;
  Dimensioned sum{.unit = (by_b ? b : a).unit, .label = (by_b ? b : a).label, .thermal = thermal};
  sum.unit.difference = a.unit.difference && b.unit.difference;
  sum.mixed = a.mixed || b.mixed || a.unit.scale != b.unit.scale;
  const auto converted = [&](const Dimensioned& m) {
    const double shift = origins_in(m.thermal) * (m.unit.origin - sum.unit.origin) / sum.unit.scale;
    return rescaled(m.value, unit_factor(m.unit, sum.unit), shift);
  };
  sum.value = apply_to_values(*find_function(sign > 0 ? "+" : "-"), {converted(a), converted(b)});
  return sum;
}

void scale_temperature(Thermal& thermal, double factor) {
  if (thermal.nature != Nature::point) return;
  const bool mean = std::abs(thermal.weight * factor - 1) < 1e-9;
  thermal.weight = mean ? 1 : origins_in(thermal) * factor;
  thermal.doubtful = thermal.doubtful && !mean;
  thermal.scaled = !mean;
}

void open_product(Dimensioned& factor, Workbench& bench) {
  Thermal& thermal = factor.thermal;
  if (std::exchange(thermal.open, true)) return;
  factor.label.clear();
  if (!factor.unit.is_temperature()) return;
  const double origin = std::exchange(factor.unit.origin, 0);
  if (thermal.nature == Nature::difference) {
    thermal.has_difference = true;
    thermal.has_difference_of_degrees = origin != 0;
    thermal.doubtful = false;
  } else if (origin != 0) {
    thermal.in_degrees = factor.value;
    thermal.degrees = 1;
    thermal.point_origin = origin;
    factor.value = rescaled(factor.value, 1, origins_in(thermal) * origin / factor.unit.scale);
  } else if (thermal.nature == Nature::point || kelvins(factor, bench) >= kSurelyPoint) {
    thermal.point_origin = 0;
  }
}

Thermal thermal_of_product(const Thermal& a, const Thermal& b, double power) {
  return {.doubtful = a.doubtful || b.doubtful,
          .per_degree = std::max(a.per_degree, b.per_degree),
          .per_kelvin = a.per_kelvin || b.per_kelvin,
          .absolute_law = a.absolute_law || b.absolute_law,
          .open = true,
          .degrees = a.degrees + power * b.degrees,
          .point_origin = a.point_origin ? a.point_origin : b.point_origin,
          .has_difference = a.has_difference || b.has_difference,
          .has_difference_of_degrees = a.has_difference_of_degrees || b.has_difference_of_degrees};
}

void close_product(Dimensioned& product, Workbench& bench, const Unit* wanted) {
  const Thermal& thermal = product.thermal;
  if (!thermal.open) return;
  if (thermal.absolute_law && thermal.has_difference_of_degrees)
    doubt(bench, "a difference of two values in °C or °F is taken as a difference of temperatures");
  if (thermal.per_degree != 0 && !thermal.absolute_law &&
      thermal.point_origin.value_or(thermal.per_degree) != thermal.per_degree) {
    bench.remark("temperature-ambiguous",
                 "a coefficient per degree multiplies a temperature on another scale, which counts "
                 "from its own zero. Subtract the reference temperature from it first");
  }
  Thermal closed;
  if (product.unit.dimension[kKelvin] < 0) {
    closed = {.per_degree = thermal.per_degree,
              .per_kelvin = thermal.per_kelvin,
              .absolute_law = thermal.absolute_law};
  }
  if (thermal.in_degrees) choose_reading(product, *thermal.in_degrees, bench, wanted);
  if (product.unit.is_temperature()) {
    if (thermal.has_difference || thermal.per_degree != 0) {
      // (R/R₀ − 1)/α, with α per °C, is a value in °C.
      closed.nature = Nature::difference;
      closed.doubtful = !thermal.has_difference || thermal.in_degrees;
      product.unit.origin = thermal.per_degree;
    } else if (thermal.absolute_law || thermal.point_origin) {
      closed.nature = Nature::point;
    } else {
      closed.doubtful = std::abs(kelvins(product, bench)) >= kSurelyDifference;
    }
  }
  product.thermal = closed;
}

double temperature_shift(Dimensioned& temperature, const Unit& to, Workbench& bench) {
  Thermal& thermal = temperature.thermal;
  const double origin = temperature.unit.origin;
  if (to.difference) thermal = {.nature = Nature::difference};
  if (origin == to.origin) {
    if (origin != 0 && thermal.scaled && std::abs(thermal.weight - 1) > 1e-9) {
      doubt(bench, "a number multiplies the value in °C or °F, and not the absolute temperature");
      thermal = {.nature = Nature::point};
    }
    return 0;
  }
  const bool small = origin != 0 && std::abs(kelvins(temperature, bench)) < kSurelyDifference;
  // Nobody gives 273 150 mK.
  if (small && to.scale < 0.1) thermal = {.nature = Nature::difference};
  const bool point = is_point(temperature, bench);
  if (std::exchange(thermal.doubtful, false) || (point && small && !thermal.exact)) {
    doubt(bench, point ? "it is converted as a temperature, and not as a difference"
                       : "it is converted as a difference, and not as a temperature");
  }
  const double shift = point ? (origins_in(thermal) * origin - to.origin) / to.scale : 0;
  thermal.weight = 1;
  thermal.scaled = false;
  return shift;
}

double shift_beside(Dimensioned& temperature, Dimensioned other, Workbench& bench) {
  if (temperature.unit.origin == other.unit.origin || !is_point(other, bench)) return 0;
  return temperature_shift(temperature, other.unit, bench);
}

}  // namespace gumshoe::jobs
