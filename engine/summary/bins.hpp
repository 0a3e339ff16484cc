#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/random/hash.hpp"

namespace gumshoe::engine {

/// How the trials of one output are centred and counted, fixed by the first of them.
///
/// Equal cells cover the bulk, and one more on each side takes all the rest. Those two, and any
/// cell that is crowded or holds a point mass, are split into fine bins.
class Bins {
 public:
  Bins() = default;
  /// `pilot` is finite and sorted. `tail` is the least probability that will be asked for.
  Bins(std::span<const double> pilot, std::size_t equal_cells, double tail);

  /// Moments are summed for x·inverse_scale − scaled_centre. The scale is a power of two.
  double inverse_scale = 1;
  double scaled_centre = 0;
  /// x lies in cell ⌊(x − origin)·cells_per_unit⌋, held between 0 and the last.
  double origin = 0;
  double cells_per_unit = 1;

  [[nodiscard]] std::size_t cell_count() const { return cell_count_; }
  [[nodiscard]] std::size_t cell_of(double x) const;
  [[nodiscard]] double cell_start(std::size_t cell) const;

  [[nodiscard]] bool splits_inner_cells() const { return !first_edge_.empty(); }
  /// The edges inside a cell; none if it is not split.
  [[nodiscard]] std::span<const double> edges(std::size_t cell) const;
  /// Counts are kept for each fine bin that starts at an edge. The one before a cell's first edge
  /// holds the rest of the cell.
  [[nodiscard]] std::size_t fine_count() const { return edges_.size(); }
  [[nodiscard]] std::size_t fine_index(const double& edge) const {
    return static_cast<std::size_t>(&edge - edges_.data());
  }

  void add_to(Hash& hash) const;

 private:
  void choose_cells(std::span<const double> pilot, std::size_t equal_cells);
  void split_outer_cells(std::span<const double> pilot, double tail);
  bool split_at_pilot(std::span<const double> pilot, bool eagerly);

  std::size_t cell_count_ = 0;
  std::vector<double> edges_;
  std::size_t lower_edges_ = 0;            ///< those of the first cell
  std::size_t upper_edges_ = 0;            ///< those of the last cell
  std::vector<std::uint32_t> first_edge_;  ///< by cell, if any inner cell is split
};

}  // namespace gumshoe::engine
