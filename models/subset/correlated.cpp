// Branch and bound: each result in turn is dropped or kept, and χ² only grows as results join.
// The uncorrelated results come last. The least χ² of each tail of them is found first, by the same
// search, and bounds what that tail must add.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/subset/subset.hpp"

namespace gumshoe::models {
namespace {

using Indices = std::vector<std::size_t>;

class Search {
 public:
  Search(const Plan& plan, std::span<const double> values, std::span<const double> variances)
      : plan_(plan),
        x_(values),
        v_(variances),
        loops_(plan.loops.size()),
        first_single_(plan.size() - plan.uncorrelated),
        block_of_(plan.size()),
        kept_(plan.blocks.size()),
        factor_(plan.size()),
        whitened_(plan.size(), std::vector<double>(loops_ + 1)),
        triangle_(plan.size() + 1, std::vector<double>(loops_ * (loops_ + 1))),
        row_(loops_ + 1),
        tail_(plan.size() + 1) {
    for (std::size_t b = 0; b < plan.blocks.size(); ++b) {
      for (std::size_t k = 0; k < plan.blocks[b].size; ++k) block_of_[plan.blocks[b].first + k] = b;
    }
    for (const LoopPlan& loop : plan.loops) spare_.push_back(spare_results(loop));
    order_results();
  }

  Subset run() {
    const std::size_t most = std::accumulate(spare_.begin(), spare_.end(), std::size_t{0});
    for (std::size_t drops = 0; drops <= most && drops < plan_.dof(); ++drops) {
      const double limit = plan_.critical_chi2[plan_.dof() - drops];
      tail_[plan_.size()].push_back(0);
      for (std::size_t start = plan_.size(); start-- > first_single_;) {
        tail_[start].push_back(tail_[start + 1][drops]);
        tail_[start][drops] = search_from(start, drops, limit).chi2;
      }
      const BestSubset best = search_from(0, drops, limit);
      if (work_ > kMostWork) return {SubsetSearch::too_long};
      if (best.found) return {SubsetSearch::found, best.indices};
    }
    return {SubsetSearch::none};
  }

 private:
  static constexpr std::size_t kMostWork = 2'000'000'000;  // a few seconds

  // The most discrepant come first, so that good subsets are met early.
  void order_results() {
    std::vector<double> distance(plan_.size());
    for (const LoopPlan& loop : plan_.loops) {
      std::vector<double> values;
      values.reserve(loop.members.size());
      for (const std::size_t i : loop.members) values.push_back(x_[i]);
      const double centre = middle_value(values);
      for (const std::size_t i : loop.members) distance[i] = square(x_[i] - centre) / v_[i];
    }
    order_.resize(plan_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(a >= plan_.uncorrelated, distance[a]) >
             std::pair(b >= plan_.uncorrelated, distance[b]);
    });
  }

  BestSubset search_from(std::size_t start, std::size_t drops, double limit) {
    best_ = {limit};
    ties_matter_ = start == 0;
    std::fill(triangle_[0].begin(), triangle_[0].end(), 0);
    branch(start, 0, drops, 0);
    return best_;
  }

  void branch(std::size_t position, std::size_t kept, std::size_t drops, double chi2) {
    const double bound = chi2 + tail_[std::max(position, first_single_)][drops];
    if (work_ > kMostWork || best_.rules_out(bound)) return;
    if (!ties_matter_ && bound >= best_.chi2) return;
    if (position == plan_.size()) return best_.offer(chi2, dropped_);
    const std::size_t i = order_[position];
    std::size_t& spare = spare_[plan_.results[i].loop];
    if (drops > 0 && spare > 0) {
      --spare;
      dropped_.push_back(i);
      branch(position + 1, kept, drops - 1, chi2);
      dropped_.pop_back();
      ++spare;
    }
    whiten(i);
    const double residual = rotate_in(whitened_[i], kept);
    if (i >= plan_.uncorrelated) kept_[block_of_[i]].push_back(i);
    branch(position + 1, kept + 1, drops, chi2 + residual * residual);
    if (i >= plan_.uncorrelated) kept_[block_of_[i]].pop_back();
  }

  // The row [X | x] of a result, made independent of those kept: one more row of a Cholesky factor.
  void whiten(std::size_t i) {
    std::vector<double>& row = whitened_[i];
    const double precision = 1 / std::sqrt(v_[i]);
    std::fill(row.begin(), row.end(), 0);
    row[plan_.results[i].loop] = precision;
    row[loops_] = x_[i] * precision;
    if (i < plan_.uncorrelated) return;
    const Block& block = plan_.blocks[block_of_[i]];
    const double* correlations = &plan_.correlation[block.offset + (i - block.first) * block.size];
    std::vector<double>& factor = factor_[i];
    factor.clear();
    double left = 1;
    for (const std::size_t j : kept_[block_of_[i]]) {
      const double known =
          std::inner_product(factor.begin(), factor.end(), factor_[j].begin(), 0.0);
      factor.push_back((correlations[j - block.first] - known) / factor_[j].back());
      left -= square(factor.back());
      for (std::size_t c = 0; c <= loops_; ++c) row[c] -= factor.back() * whitened_[j][c];
      work_ += factor.size() + loops_;
    }
    factor.push_back(std::sqrt(left));
    for (double& entry : row) entry /= factor.back();
  }

  // Givens rotations add the row to the triangle of the `kept` before it. What is left of it is
  // its new residual.
  double rotate_in(const std::vector<double>& row, std::size_t kept) {
    triangle_[kept + 1] = triangle_[kept];
    row_ = row;
    for (std::size_t l = 0; l < loops_; ++l) {
      if (row_[l] == 0) continue;
      double* upper = &triangle_[kept + 1][l * (loops_ + 1)];
      const double length = std::sqrt(square(upper[l]) + square(row_[l]));
      const double cosine = upper[l] / length;
      const double sine = row_[l] / length;
      for (std::size_t c = l; c <= loops_; ++c) {
        const double rotated = cosine * upper[c] + sine * row_[c];
        row_[c] = cosine * row_[c] - sine * upper[c];
        upper[c] = rotated;
      }
    }
    work_ += 30 + loops_ * loops_;
    return row_[loops_];
  }

  const Plan& plan_;
  std::span<const double> x_;
  std::span<const double> v_;
  std::size_t loops_;
  std::size_t first_single_;  // in order_
  Indices order_;
  Indices block_of_;
  Indices spare_;
  Indices dropped_;
  std::vector<Indices> kept_;  // of each block
  Matrix factor_;
  Matrix whitened_;
  Matrix triangle_;
  std::vector<double> row_;
  Matrix tail_;  // [position][drops allowed]
  BestSubset best_{0};
  bool ties_matter_ = false;  // of a tail, only χ² is wanted
  std::size_t work_ = 0;
};

}  // namespace

Subset subset_of_correlated(const Plan& plan, std::span<const double> values,
                            std::span<const double> variances) {
  return Search(plan, values, variances).run();
}

}  // namespace gumshoe::models
