#pragma once

#include <cstdint>
#include <vector>

#include "engine/sampler/program.hpp"

namespace gumshoe::engine {

/// Where an argument lies in the workspace. A constant is read in place, from kConstantWidth
/// copies.
struct Operand {
  std::size_t offset = 0;
  std::size_t stride = 0;  ///< 1 for a block, 0 for a constant
};

constexpr std::size_t kConstantWidth = 32;
constexpr std::size_t kScratchPerArgument = 24;

/// One thread's memory while a block runs.
struct Frame {
  double* memory = nullptr;
  double* scratch = nullptr;  ///< for the arguments of the widest median or matrix
  std::uint64_t block = 0;
  std::vector<const double*> step_arguments;
  std::vector<double*> step_results;
};

struct Instruction;
using Kernel = void (*)(const Instruction&, Frame&);

struct Instruction {
  Kernel kernel = nullptr;
  const Operation* operation = nullptr;
  const Operand* arguments = nullptr;
  const Operand* results = nullptr;
  Generator generator = nullptr;
};

/// The kernels of the active instruction set.
Kernel elementwise_kernel(Op op);
Kernel structural_kernel(const Operation& operation);

}  // namespace gumshoe::engine
