#pragma once

#include <cstddef>
#include <vector>

namespace gumshoe::engine {

/// The pivots that a blocked Cholesky takes before it updates the rest of the matrix.
constexpr std::size_t kPanelPivots = 48;
/// The matrix is padded to a multiple of this.
constexpr std::size_t kStripColumns = 16;

/// The kPanelPivots rows before `first` are finished rows of Lᵀ. Subtracts their products from all
/// entries from row and column `first` on, or at least from the upper triangle of those.
void subtract_panel(std::vector<std::vector<double>>& matrix, std::size_t first, bool upper_only);

/// row[i] -= factor * finished[i], for i below `count`.
void subtract_multiple(double* row, const double* finished, double factor, std::size_t count);

}  // namespace gumshoe::engine
