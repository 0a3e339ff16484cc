#include "engine/exact/student_table.hpp"

#include <cmath>
#include <numbers>

#include "engine/distributions/characteristic.hpp"

namespace gumshoe::engine {

void StudentTable::fit(std::size_t piece) const {
  const double middle = kFirstPiece + static_cast<double>(piece) + 0.5;
  auto& coefficients = pieces_[piece].coefficients;
  for (std::size_t node = 0; node < kCoefficients; ++node) {
    const double angle = std::numbers::pi * (static_cast<double>(node) + 0.5) / kCoefficients;
    const double value = student_log_characteristic(dof_, std::exp(middle + std::cos(angle) / 2));
    for (std::size_t k = 0; k < kCoefficients; ++k)
      coefficients[k] += 2 * value * std::cos(static_cast<double>(k) * angle) / kCoefficients;
  }
}

double StudentTable::log_characteristic(double log_t) const {
  const double place = log_t - kFirstPiece;
  if (place < 0) return student_log_characteristic(dof_, std::exp(log_t));
  // Out here φ is below e⁻¹⁰⁰⁰ for every ν that an input may have.
  if (place >= kPieces) return -HUGE_VAL;
  const auto piece = static_cast<std::size_t>(place);
  std::call_once(pieces_[piece].made, [&] { fit(piece); });
  const auto& coefficients = pieces_[piece].coefficients;
  const double x = 2 * (place - static_cast<double>(piece)) - 1;
  // Clenshaw's recurrence.
  double next = 0;
  double after = 0;
  for (std::size_t k = kCoefficients - 1; k > 0; --k) {
    const double current = 2 * x * next + (coefficients[k] - after);
    after = next;
    next = current;
  }
  return x * next - after + coefficients[0] / 2;
}

}  // namespace gumshoe::engine
