#include "engine/exact/sum_characteristic.hpp"

#include "engine/distributions/shape.hpp"

namespace gumshoe::engine {

SumCharacteristic::SumCharacteristic(const std::vector<SumTerm>& terms, double unit,
                                     const StudentTables& tables) {
  for (const auto& [distribution, scale] : terms) {
    if (scale / unit == 0) continue;
    if (distribution.shape() == Distribution::Shape::student) {
      students_.push_back({&tables.at(distribution.dof()), std::log(std::abs(scale / unit))});
    } else {
      others_.push_back({distribution, scale / unit});
    }
  }
}

double SumCharacteristic::log_of_students(double t) const {
  const double log_t = std::log(t);
  double sum = 0;
  for (const auto& [table, log_scale] : students_)
    sum += table->log_characteristic(log_t + log_scale);
  return sum;
}

Characteristic SumCharacteristic::operator()(double t) const {
  Characteristic product = students_.empty() ? 1 : std::exp(log_of_students(t));
  for (const auto& [distribution, scale] : others_) {
    const Characteristic factor =
        definition_of(distribution).characteristic(distribution, std::abs(scale) * t);
    product *= scale > 0 ? factor : std::conj(factor);
  }
  return product;
}

double SumCharacteristic::envelope(double t) const {
  double product = std::exp(log_of_students(t));
  for (const auto& [distribution, scale] : others_)
    product *= definition_of(distribution).envelope(distribution, std::abs(scale) * t);
  return product;
}

// On logarithmic axes the envelope is concave, so beyond t it falls at least as steeply as before.
double SumCharacteristic::remainder(double t) const {
  constexpr double kBack = 0.125;
  const double here = envelope(t);
  if (here == 0) return 0;
  const double power = std::log(envelope(t * std::exp(-kBack)) / here) / kBack;
  return power > 0 ? here / power : HUGE_VAL;
}

}  // namespace gumshoe::engine
