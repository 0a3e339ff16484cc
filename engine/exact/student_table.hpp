#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <mutex>

namespace gumshoe::engine {

/// ln φ of Student's t for one ν, from Chebyshev series in ln t. A comparison asks for it millions
/// of times. Each piece is worked out on first use, by whichever thread comes first.
class StudentTable {
 public:
  explicit StudentTable(double dof) : dof_(dof) {}

  [[nodiscard]] double log_characteristic(double log_t) const;

 private:
  static constexpr std::size_t kCoefficients = 15;
  static constexpr std::size_t kPieces = 48;  ///< each one wide
  static constexpr double kFirstPiece = -40;

  struct Piece {
    std::once_flag made;
    std::array<double, kCoefficients> coefficients{};
  };
  void fit(std::size_t piece) const;

  double dof_;
  mutable std::array<Piece, kPieces> pieces_;
};

using StudentTables = std::map<double, StudentTable>;  ///< by ν

}  // namespace gumshoe::engine
