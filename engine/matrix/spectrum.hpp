#pragma once

#include <optional>
#include <vector>

namespace gumshoe::engine {

using SquareMatrix = std::vector<std::vector<double>>;

/// Of a symmetric matrix, in rising order.
std::vector<double> eigenvalues(const SquareMatrix& matrix);

/// The positive semi-definite matrix nearest to `stated` whose every entry lies within `slack` of
/// it. Empty if none is found.
std::optional<SquareMatrix> nearest_semi_definite(const SquareMatrix& stated,
                                                  const SquareMatrix& slack);

}  // namespace gumshoe::engine
