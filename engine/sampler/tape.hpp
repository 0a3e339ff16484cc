#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/sampler/instruction.hpp"
#include "engine/simd/aligned.hpp"

namespace gumshoe::engine {

/// A program in the order that it runs, with its buffers assigned.
class Tape {
 public:
  /// Receives one block of one tap. The values last only for the call.
  using Sink = std::function<void(std::size_t tap, const double* values)>;

  /// One for each thread.
  class Workspace {
   public:
    explicit Workspace(const Tape& tape);

   private:
    friend class Tape;
    AlignedVector<double> memory_;
    Frame frame_;
  };

  explicit Tape(Program program);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;

  /// Works out trials [block·kBlock, (block + 1)·kBlock).
  void run(std::uint64_t block, Workspace& workspace, const Sink& sink) const;

  [[nodiscard]] std::size_t instruction_count() const { return entries_.size(); }
  [[nodiscard]] std::size_t buffer_count() const { return buffer_count_; }

 private:
  /// An instruction, or without a kernel the delivery of a tap.
  struct Entry {
    Instruction instruction;
    std::size_t tap = 0;
  };

  void assign_buffers(const std::vector<ValueId>& order);

  Program program_;
  std::size_t buffer_stride_;
  std::vector<Entry> entries_;
  std::vector<Operand> operands_;
  std::vector<double> constants_;
  std::size_t scratch_size_ = 0;
  std::size_t buffer_count_ = 0;
};

}  // namespace gumshoe::engine
