#include "engine/implicit/residual.hpp"

#include <algorithm>

#include "engine/sampler/builder.hpp"

namespace gumshoe::engine {

Residual::Residual(const Graph& graph) {
  Builder builder;
  std::vector<ValueId> values;
  for (const Node& node : graph.nodes) {
    std::vector<ValueId> arguments;
    for (const NodeId argument : node.arguments) arguments.push_back(values[argument]);
    // A draw only keeps the place of an input here.
    values.push_back(node.op == Op::input ? builder.draw(Distribution::normal(0, 1), {})
                                          : builder.formula(node, arguments));
    operation_count_ += is_function(node.op) ? function_of(node.op).operations : 0;
    size_ = std::max(size_, node.arguments.size() * kScratchPerArgument);
  }
  operations_ = builder.take();
  std::vector<std::size_t> uses(operations_.size());
  for (const Operation& operation : operations_) {
    for (const ValueId argument : operation.arguments) ++uses[argument];
  }
  ++uses[values.back()];

  std::vector<Operand> places(operations_.size());
  std::vector<std::size_t> spare;
  const auto reserve = [&](std::size_t count) { return std::exchange(size_, size_ + count); };
  for (std::size_t id = 0; id < operations_.size(); ++id) {
    const Operation& operation = operations_[id];
    if (operation.kind == Kind::constant) {
      places[id] = {reserve(kConstantWidth), 0};
      constants_.emplace_back(places[id].offset, operation.numbers[0]);
    } else if (operation.kind == Kind::draw) {
      places[id] = {inputs_.emplace_back(reserve(kBlock)), 1};
    } else {
      const bool elementwise = operation.kind == Kind::elementwise || operation.kind == Kind::fill;
      Call call{elementwise ? elementwise_kernel(operation.op) : structural_kernel(operation), id};
      for (const ValueId a : operation.arguments) {
        call.arguments.push_back(places[a]);
        if (--uses[a] == 0 && places[a].stride == 1 && operations_[a].kind != Kind::draw)
          spare.push_back(places[a].offset);
      }
      if (spare.empty()) spare.push_back(reserve(kBlock));
      call.result = places[id] = {spare.back(), 1};
      spare.pop_back();
      calls_.push_back(std::move(call));
    }
  }
  result_ = places[values.back()].offset;
}

Residual::Block::Block(const Residual& residual, std::span<const double* const> parameters,
                       std::size_t count)
    : residual_(&residual) {
  thread_local AlignedVector<double> memory;
  if (memory.size() < residual.size_) memory.resize(residual.size_);
  frame_.memory = frame_.scratch = memory.data();
  for (const auto& [offset, value] : residual.constants_)
    std::fill_n(frame_.memory + offset, kConstantWidth, value);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    double* to = frame_.memory + residual.inputs_[i];
    std::fill(std::copy_n(parameters[i], count, to), to + kBlock, parameters[i][0]);
  }
}

const double* Residual::Block::evaluate() {
  for (const Call& call : residual_->calls_) {
    call.kernel(
        {call.kernel, &residual_->operations_[call.operation], call.arguments.data(), &call.result},
        frame_);
  }
  return frame_.memory + residual_->result_;
}

}  // namespace gumshoe::engine
