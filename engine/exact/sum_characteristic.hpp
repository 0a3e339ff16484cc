#pragma once

#include <vector>

#include "engine/distributions/characteristic.hpp"
#include "engine/exact/independent_sum.hpp"
#include "engine/exact/student_table.hpp"

namespace gumshoe::engine {

/// The characteristic function of a sum of independent terms, counted in some unit.
class SumCharacteristic {
 public:
  /// `tables` has the ν of every Student term, and must outlive this.
  SumCharacteristic(const std::vector<SumTerm>& terms, double unit, const StudentTables& tables);

  [[nodiscard]] Characteristic operator()(double t) const;
  /// At least ∫|φ(s)|/s ds from t to infinity.
  [[nodiscard]] double remainder(double t) const;
  [[nodiscard]] std::size_t terms() const { return students_.size() + others_.size(); }

 private:
  struct StudentTerm {
    const StudentTable* table;
    double log_scale;
  };
  [[nodiscard]] double log_of_students(double t) const;
  [[nodiscard]] double envelope(double t) const;

  std::vector<StudentTerm> students_;
  std::vector<SumTerm> others_;
};

}  // namespace gumshoe::engine
