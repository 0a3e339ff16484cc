#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

/// The powers of m, kg, s, A, K, mol and cd.
using Dimension = std::array<double, 7>;
inline constexpr std::size_t kKelvin = 4;
inline constexpr Dimension kDimensionOne = {};
inline constexpr Dimension kTemperature = {0, 0, 0, 0, 1};

struct Unit {
  Dimension dimension{};
  double scale = 1;  ///< in SI units; for a temperature, that of a difference
  /// The powers of the radian and of the cycle. Both are 1, yet a cycle is 2π radians.
  double angle = 0;
  double cycles = 0;
  double origin = 0;        ///< where the zero of °C or °F lies, in kelvin; 0 within a product
  double per_degree = 0;    ///< the origin of a °C or °F that divides, as in Ω/°C
  bool difference = false;  ///< written with Δ
  bool level = false;       ///< decibels

  [[nodiscard]] bool is_pure() const { return dimension == kDimensionOne; }
  [[nodiscard]] bool is_temperature() const { return dimension == kTemperature; }
};

/// a·b^power.
Unit combined(const Unit& a, const Unit& b, double power = 1);

/// What multiplies a difference in `from` to give it in `to`, of the same dimension. A power of
/// ten comes out exactly.
double unit_factor(const Unit& from, const Unit& to);

/// One word with any prefix: "µV", "psi", "millimetres". Empty if it is unknown or ambiguous.
std::optional<Unit> find_unit_symbol(std::string_view word);
/// What to write for a word that find_unit_symbol() does not take, as a sentence; may be empty.
std::string unit_symbol_advice(std::string_view word);

/// Reads "kg/m³", "J/(mol·K)", "m s^-2", "1/°C", "V/√Hz" and "10⁻⁶". All that follows a solidus
/// divides. Throws InputError.
Unit read_unit(std::string_view text);
/// The same, and empty where that would throw. Without `numbers`, it takes no factor such as 1000.
std::optional<Unit> find_unit(std::string_view text, bool numbers = true);

/// The coherent SI unit of this kind: "Ω", "kg/m³"; "" for a pure number.
std::string si_name(const Unit& unit);

}  // namespace gumshoe::jobs
