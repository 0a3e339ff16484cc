#pragma once

#include <string>
#include <unordered_map>

#include "engine/sampler/program.hpp"

namespace gumshoe::engine {

/// Appends operations to a program, folding constants and reusing equal operations.
class Builder {
 public:
  ValueId constant(double value);
  ValueId draw(const Distribution& distribution, const StreamKey& key);
  ValueId score_map(std::shared_ptr<const NormalScoreMap> map, ValueId score);
  /// Any node but an input or part of a step.
  ValueId formula(const Node& node, const std::vector<ValueId>& arguments);
  ValueId elementwise(Op op, const std::vector<ValueId>& arguments);
  ValueId linear(double offset, std::span<const double> weights, std::span<const ValueId> terms);
  /// offsets + rows·columns, where a row may stop short. Returns the first of the results.
  ValueId matrix(const std::vector<std::vector<double>>& rows, std::span<const double> offsets,
                 const std::vector<ValueId>& columns);
  /// Returns the first of the results.
  ValueId step(std::shared_ptr<const Step> step, const std::vector<ValueId>& arguments);
  /// The value as a whole block, even if it is a constant.
  ValueId block_of(ValueId value);

  std::vector<Operation> take() { return std::move(operations_); }

 private:
  [[nodiscard]] bool is_constant(ValueId id) const {
    return operations_[id].kind == Kind::constant;
  }
  ValueId append(Operation operation);
  ValueId shared(Operation operation);
  ValueId with_results(Operation operation);
  ValueId power(ValueId base, ValueId exponent);

  std::vector<Operation> operations_;
  std::unordered_map<std::string, ValueId> known_;
};

}  // namespace gumshoe::engine
