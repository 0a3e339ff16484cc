#include "jobs/report/html/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cfloat>

#include "jobs/report/html/svg.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr double kLongestQuantity = 210;
constexpr double kLongestUnit = 90;

// The whole width may overflow.
double half_width(const Extent& extent) {
  return extent.high / 2 - extent.low / 2;
}

int place_of(double x) {
  return static_cast<int>(std::floor(std::log10(x)));
}

std::string power_of_ten(int power) {
  static constexpr std::array kDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = power < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(power))) text += kDigits.at(digit - '0');
  return text;
}

// Wide enough that doubles can tell its ticks apart.
Extent resolvable(Extent extent) {
  if (extent.empty()) return {0, 1};
  const double middle = extent.low / 2 + extent.high / 2;
  double half = std::max(4 * DBL_EPSILON * std::abs(middle), 1e-305);
  if (half_width(extent) >= half) return extent;
  if (extent.low == extent.high) half = middle == 0 ? 1 : std::max(half, std::abs(middle) / 10);
  return {std::max(middle - half, -DBL_MAX), std::min(middle + half, DBL_MAX)};
}

std::string title_of(const std::string& name, const std::string& offset, int power,
                     const std::string& stated_unit) {
  std::string quantity = shortened(name, kLongestQuantity);
  std::string unit = shortened(stated_unit, kLongestUnit);
  if (power != 0) unit = power_of_ten(power) + (unit.empty() ? "" : " · " + unit);
  if (!offset.empty()) {
    quantity += offset[0] == '-' ? " + " + offset.substr(1) : " − " + offset;
    if (!unit.empty()) quantity = "(" + quantity + ")";
  }
  if (unit.empty()) return quantity;
  const bool compound = unit[0] != '(' && unit.find_first_of("/ ") != std::string::npos;
  return quantity + " / " + (compound ? "(" + unit + ")" : unit);
}

}  // namespace

void Extent::add(Figure figure) {
  if (!figure || !std::isfinite(*figure)) return;
  low = std::min(low, *figure);
  high = std::max(high, *figure);
}

Extent Extent::padded(double fraction) const {
  if (empty()) return *this;
  const double pad = 2 * fraction * half_width(*this);
  return {std::max(low - pad, -DBL_MAX), std::min(high + pad, DBL_MAX)};
}

double Axis::fraction(double x) const {
  const double at = logarithmic ? (std::log(x) - std::log(extent.low)) /
                                      (std::log(extent.high) - std::log(extent.low))
                                : half_width({extent.low, x}) / half_width(extent);
  return at > 0 ? std::min(at, 1.0) : 0;
}

Axis linear_axis(Extent extent, const std::string& quantity, const std::string& unit) {
  extent = resolvable(extent);
  const double rough = half_width(extent) / 3.5;
  const double decade = std::pow(10.0, place_of(rough));
  const double multiple = rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2;
  const double step = multiple * decade;
  const int last_place = place_of(rough) + (multiple == 10 ? 1 : 0);

  const double coarse = 1000 * decade;
  const double offset =
      std::abs(extent.low) > 100 * coarse ? std::trunc(extent.low / coarse) * coarse : 0;
  const double largest = std::max(std::abs(extent.low - offset), std::abs(extent.high - offset));
  const bool plain = last_place >= -3 ? largest < 1e5 : largest >= 0.01;
  const int power = plain ? 0 : 3 * static_cast<int>(std::floor(place_of(largest) / 3.0));

  const std::string offset_text = offset == 0 ? "" : Rounding(coarse, 1)(offset);
  Axis axis{extent, {}, title_of(quantity, offset_text, power, unit)};
  constexpr double kSlack = 1e-9;
  const auto first = std::lround(std::ceil((extent.low - offset) / step - kSlack));
  const auto last = std::lround(std::floor((extent.high - offset) / step + kSlack));
  for (long i = first; i <= last; ++i) {
    const double value = static_cast<double>(i) * step;
    const std::string label = fixed(value / std::pow(10.0, power), std::max(0, power - last_place));
    axis.ticks.push_back({offset + value, typeset_number(label)});
  }
  return axis;
}

Axis logarithmic_axis(Extent extent, const std::string& quantity) {
  const double decades = std::log10(extent.high) - std::log10(extent.low);
  const double pad = std::pow(10.0, 0.05 * decades);
  Axis axis{{std::max(extent.low / pad, DBL_TRUE_MIN), std::min(extent.high * pad, DBL_MAX)},
            {},
            title_of(quantity, "", 0, ""),
            true};
  const int stride = 1 + static_cast<int>(decades / 6);
  const bool plain = extent.low >= 1e-3 && extent.high <= 1e4;
  for (int power = place_of(axis.extent.low); power <= place_of(axis.extent.high); ++power) {
    for (const int multiple : {1, 2, 5}) {
      const double value = multiple * std::pow(10.0, power);
      if (!axis.extent.holds(value) || power % stride != 0 || (multiple > 1 && decades > 2))
        continue;
      const std::string factor = multiple > 1 ? fmt::format("{}·", multiple) : "";
      axis.ticks.push_back(
          {value, plain ? fmt::format("{:g}", value) : factor + power_of_ten(power)});
    }
  }
  return axis;
}

Axis named_axis(const std::vector<std::string>& names, const std::string& title) {
  constexpr double kLongestName = 150;
  Axis axis{{-0.7, static_cast<double>(names.size()) - 0.3}, {}, title_of(title, "", 0, "")};
  axis.named = true;
  for (const std::string& name : names)
    axis.ticks.push_back({static_cast<double>(axis.ticks.size()), shortened(name, kLongestName)});
  return axis;
}

}  // namespace gumshoe::jobs::html
