#include "jobs/result/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gumshoe::jobs {
namespace {

constexpr const char* kDash = "–";
constexpr int kDigitsOfADouble = 17;

bool exists(Figure figure) {
  return figure && std::isfinite(*figure);
}

// The power of ten of the first digit, once `x` is rounded to `digits` digits.
int leading_place(double x, int digits) {
  const std::string text = fmt::format("{:.{}e}", x, std::clamp(digits, 1, kDigitsOfADouble) - 1);
  return std::stoi(text.substr(text.find('e') + 1));
}

std::string down_to(double x, int last_place) {
  const int first = leading_place(x, kDigitsOfADouble);
  if (x != 0) last_place = std::max(last_place, first - kDigitsOfADouble + 1);
  if (last_place <= 0 && (last_place >= -7 || (x != 0 && first >= -3)))
    return fixed(x, -last_place);
  const double unit = std::pow(10.0, last_place);
  if (std::abs(x) <= unit / 2) return "0";
  if (last_place > 0 && last_place <= 4) return fixed(std::round(x / unit) * unit, 0);
  if (first < last_place) return fmt::format("{:.0e}", std::copysign(unit, x));
  const int rounded_first = leading_place(x, first - last_place + 1);
  return fmt::format("{:.{}e}", x, rounded_first - last_place);
}

}  // namespace

Rounding::Rounding(Figure uncertainty, int digits) {
  if (uncertainty && std::isfinite(*uncertainty) && *uncertainty != 0) {
    last_place_ = leading_place(*uncertainty, digits) - digits + 1;
  }
}

std::string Rounding::operator()(Figure figure) const {
  if (!figure || !std::isfinite(*figure)) return kDash;
  return last_place_ ? down_to(*figure, *last_place_) : fmt::format("{:.12g}", *figure + 0.0);
}

std::string Rounding::interval(Figure low, Figure high) const {
  if (!exists(low) && !exists(high)) return kDash;
  return fmt::format("[{}, {}]", (*this)(low), (*this)(high));
}

std::string significant(Figure figure, int digits) {
  return Rounding(figure, digits)(figure);
}

std::string fixed(Figure figure, int decimals) {
  if (!figure || !std::isfinite(*figure)) return kDash;
  const std::string text = fmt::format("{:.{}f}", *figure, decimals);
  const bool negative_zero = text[0] == '-' && text.find_first_of("123456789") == std::string::npos;
  return negative_zero ? text.substr(1) : text;
}

std::string dof_text(Figure dof) {
  if (!dof || !std::isfinite(*dof)) return "∞";
  if (*dof >= 1e6) return fmt::format("{:.1e}", *dof);
  const bool whole = *dof >= 100 || std::abs(*dof - std::round(*dof)) < 1e-6;
  return fixed(dof, whole ? 0 : 1);
}

std::string percent(double fraction) {
  return fmt::format("{:.10g} %", 100 * fraction);
}

std::string rough_percent(double fraction) {
  return significant(100 * fraction, 2) + " %";
}

std::string in_unit(const std::string& figure, const std::string& unit) {
  if (unit.empty() || unit == "1") return figure;
  return figure + (unit[0] >= '0' && unit[0] <= '9' && !unit.starts_with("1/") ? " × " : " ") +
         unit;
}

std::string count_text(double count) {
  std::string text = fmt::format("{:.0f}", count);
  if (text.size() <= 4) return text;
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, " ");
  return text;
}

}  // namespace gumshoe::jobs
