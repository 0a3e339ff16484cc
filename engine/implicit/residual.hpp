#pragma once

#include <span>
#include <vector>

#include "engine/sampler/instruction.hpp"
#include "engine/simd/aligned.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::engine {

/// h(y, parameters) for a block of trials at once, by the tape's own kernels.
class Residual {
 public:
  /// The graph's last node is h, and its last input y.
  explicit Residual(const Graph& graph);

  /// Holds the parameters of one block. A thread has one at a time.
  class Block {
   public:
    /// Trials beyond `count` repeat the first.
    Block(const Residual& residual, std::span<const double* const> parameters, std::size_t count);

    /// Where the caller puts y.
    [[nodiscard]] double* unknown() const { return frame_.memory + residual_->inputs_.back(); }
    /// The values last until the next call.
    const double* evaluate();

   private:
    const Residual* residual_;
    Frame frame_;
  };

  [[nodiscard]] double operations() const { return operation_count_; }

 private:
  struct Call {
    Kernel kernel;
    std::size_t operation;
    std::vector<Operand> arguments;
    Operand result;
  };

  std::vector<Operation> operations_;
  std::vector<Call> calls_;
  std::vector<std::size_t> inputs_;
  std::vector<std::pair<std::size_t, double>> constants_;
  std::size_t result_ = 0;
  std::size_t size_ = 0;
  double operation_count_ = 0;
};

}  // namespace gumshoe::engine
