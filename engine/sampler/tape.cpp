#include "engine/sampler/tape.hpp"

#include <algorithm>

#include "engine/simd/simd.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::size_t kWidestVector = 8;

// Buffers 4 KiB apart compete for the same cache sets, which hurts where many are read side by
// side. Elsewhere that distance is best: with any other, loads wait on unrelated stores.
std::size_t buffer_stride(const Program& program) {
  const bool wide = std::any_of(
      program.operations.begin(), program.operations.end(),
      [](const Operation& operation) { return operation.arguments.size() > kLinearTerms + 1; });
  return wide ? kBlock + 17 * kWidestVector : kBlock;
}

// Depth first, and the deepest argument first, which keeps few values alive at once.
std::vector<ValueId> schedule(const Program& program) {
  const std::vector<Operation>& operations = program.operations;
  std::vector<std::uint32_t> depth(operations.size());
  for (std::size_t id = 0; id < operations.size(); ++id) {
    for (const ValueId a : operations[id].arguments) depth[id] = std::max(depth[id], depth[a] + 1);
  }
  enum class State : std::uint8_t { unseen, opened, done };
  std::vector<State> states(operations.size());
  std::vector<ValueId> order;
  std::vector<ValueId> pending(program.taps.rbegin(), program.taps.rend());
  while (!pending.empty()) {
    const ValueId id = pending.back();
    if (states[id] == State::unseen) {
      states[id] = State::opened;
      const std::vector<ValueId>& arguments = operations[id].arguments;
      const auto first = pending.insert(pending.end(), arguments.rbegin(), arguments.rend());
      std::stable_sort(first, pending.end(),
                       [&](ValueId a, ValueId b) { return depth[a] < depth[b]; });
      continue;
    }
    pending.pop_back();
    if (states[id] == State::opened && operations[id].kind != Kind::result) order.push_back(id);
    states[id] = State::done;
  }
  return order;
}

Instruction instruction_for(const Operation& operation) {
  const bool elementwise = operation.kind == Kind::elementwise || operation.kind == Kind::fill;
  return {
      .kernel = elementwise ? elementwise_kernel(operation.op) : structural_kernel(operation),
      .operation = &operation,
      .generator = operation.draw ? generator_for(operation.draw->distribution.shape()) : nullptr};
}

}  // namespace

Tape::Tape(Program program)
    : program_(std::move(program)), buffer_stride_(buffer_stride(program_)) {
  assign_buffers(schedule(program_));
}

void Tape::assign_buffers(const std::vector<ValueId>& order) {
  const std::vector<Operation>& operations = program_.operations;
  std::vector<Operand> places(operations.size());
  std::vector<std::size_t> uses(operations.size());
  std::size_t operand_count = 0;
  for (const ValueId id : order) {
    const Operation& operation = operations[id];
    for (const ValueId argument : operation.arguments) ++uses[argument];
    operand_count += operation.arguments.size() + operation.result_count + 1;
    if (operation.kind == Kind::median || operation.kind == Kind::matrix) {
      scratch_size_ = std::max(scratch_size_, operation.arguments.size() * kScratchPerArgument);
    }
    if (operation.kind != Kind::constant) continue;
    places[id].offset = constants_.size();
    constants_.insert(constants_.end(), kConstantWidth, operation.numbers[0]);
  }
  operands_.reserve(operand_count);  // instructions point into it
  std::vector<std::vector<std::size_t>> taps_of(operations.size());
  for (std::size_t tap = 0; tap < program_.taps.size(); ++tap) {
    taps_of[program_.taps[tap]].push_back(tap);
  }

  std::vector<std::size_t> spare;
  const auto release_arguments = [&](const Operation& operation) {
    for (const ValueId a : operation.arguments) {
      if (--uses[a] == 0 && places[a].stride == 1) spare.push_back(places[a].offset);
    }
  };
  for (const ValueId id : order) {
    const Operation& operation = operations[id];
    if (operation.kind == Kind::constant) continue;
    Instruction instruction = instruction_for(operation);
    instruction.arguments = operands_.data() + operands_.size();
    for (const ValueId argument : operation.arguments) operands_.push_back(places[argument]);
    instruction.results = operands_.data() + operands_.size();
    // The engine's own kernels read each trial before they write it, so they may work in place.
    const bool in_place = operation.kind != Kind::step;
    if (in_place) release_arguments(operation);
    const bool several = operation.kind == Kind::matrix || operation.kind == Kind::step;
    const ValueId first = several ? id + 1 : id;
    const std::size_t count = several ? operation.result_count : 1;
    entries_.push_back({instruction});
    for (std::size_t i = 0; i < count; ++i) {
      if (spare.empty()) {
        spare.push_back(constants_.size() + scratch_size_ + buffer_count_++ * buffer_stride_);
      }
      operands_.push_back(places[first + i] = {spare.back(), 1});
      spare.pop_back();
      for (const std::size_t tap : taps_of[first + i]) {
        entries_.push_back({{.arguments = &operands_.back()}, tap});
      }
    }
    if (!in_place) release_arguments(operation);
    for (std::size_t i = 0; i < count; ++i) {
      if (uses[first + i] == 0) spare.push_back(places[first + i].offset);
    }
  }
}

Tape::Workspace::Workspace(const Tape& tape)
    : memory_(tape.constants_.size() + tape.scratch_size_ +
              tape.buffer_count_ * tape.buffer_stride_) {
  std::copy(tape.constants_.begin(), tape.constants_.end(), memory_.begin());
}

void Tape::run(std::uint64_t block, Workspace& workspace, const Sink& sink) const {
  Frame& frame = workspace.frame_;
  frame.memory = workspace.memory_.data();
  frame.scratch = frame.memory + constants_.size();
  frame.block = block;
  for (const auto& [instruction, tap] : entries_) {
    if (instruction.kernel != nullptr) {
      instruction.kernel(instruction, frame);
    } else {
      sink(tap, frame.memory + instruction.arguments->offset);
    }
  }
}

}  // namespace gumshoe::engine
