#pragma once

#include <optional>
#include <string>

// A figure that does not exist is printed as a dash.
namespace gumshoe::jobs {

using Figure = std::optional<double>;

/// Prints figures down to the last of `digits` significant digits of an uncertainty (JCGM 100,
/// 7.2.6). Where the uncertainty is missing or zero, they keep up to 12 significant digits.
class Rounding {
 public:
  explicit Rounding(Figure uncertainty, int digits = 2);

  [[nodiscard]] std::string operator()(Figure figure) const;
  /// "[1.08, 1.38]"
  [[nodiscard]] std::string interval(Figure low, Figure high) const;

 private:
  std::optional<int> last_place_;  // the power of ten of the last digit
};

/// "0.0539", "1.20e-07"
std::string significant(Figure figure, int digits);
std::string fixed(Figure figure, int decimals);
/// A missing figure stands for infinity here: "∞", "4", "16.7", "102".
std::string dof_text(Figure dof);
/// "95 %", "95.45 %"
std::string percent(double fraction);
/// To two digits: "29 %", "0.42 %"
std::string rough_percent(double fraction);
/// "0.044 mg", "12 × 10⁻⁶"
std::string in_unit(const std::string& figure, const std::string& unit);
/// "1 000 000"
std::string count_text(double count);

}  // namespace gumshoe::jobs
