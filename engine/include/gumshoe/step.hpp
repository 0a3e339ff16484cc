#pragma once

#include <cstddef>
#include <span>

namespace gumshoe {

/// A data-dependent part of a model that formulas cannot express, such as iterated exclusion.
/// It has no derivative, so what depends on it has no GUM uncertainty.
class Step {
 public:
  virtual ~Step() = default;

  /// How many quantities Model::apply() returns.
  [[nodiscard]] virtual std::size_t result_count() const = 0;

  /// Roughly what a trial costs, as RunOptions::max_work counts. Zero stands for 100 an argument.
  [[nodiscard]] virtual double operations() const { return 0; }

  /// Fills results[j][t] from arguments[i][t] for every t < trials, a multiple of 8.
  /// Many threads call this at once. A trial's results must depend on its own arguments alone.
  /// NaN marks a trial that has no result.
  virtual void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                        std::size_t trials) const = 0;
};

}  // namespace gumshoe
