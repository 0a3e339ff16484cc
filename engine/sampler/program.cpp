#include "engine/sampler/program.hpp"

#include <cmath>
#include <map>
#include <optional>

#include "engine/distributions/functions.hpp"
#include "engine/sampler/builder.hpp"

namespace gumshoe::engine {
namespace {

// Turns inputs into draws, each on first use.
class InputDraws {
 public:
  InputDraws(const Graph& graph, const JointDistributions& joint, std::uint64_t seed,
             Builder& builder)
      : graph_(graph), seed_(seed), builder_(builder), places_(graph.inputs.size()) {
    for (const JointGroup& group : joint.groups) {
      for (std::uint32_t row = 0; row < group.inputs.size(); ++row) {
        places_[group.inputs[row]] = {&group, row};
      }
    }
    for (const Input& input : graph.inputs) {
      if (in_multivariate_t(input)) group_leaders_.try_emplace(input.dof_group, &input);
    }
  }

  ValueId value_of(std::uint32_t index) {
    const Input& input = graph_.inputs[index];
    const Distribution& drawn = input.drawn;
    if (drawn.u() == 0) return builder_.constant(drawn.value());
    const auto [group, row] = places_[index];
    if (group == nullptr && !in_multivariate_t(input)) return builder_.draw(drawn, key(input.name));
    const ValueId score = group != nullptr ? rows_of(*group) + row : normal_score(input);
    if (is_normal(input)) return score;
    const ValueId standardised =
        in_multivariate_t(input)
            ? builder_.elementwise(Op::multiply, {score, t_factor(input.dof_group)})
            : builder_.score_map(group->maps[row], score);
    const double u = drawn.u();
    return builder_.linear(standardised_origin(drawn), {&u, 1}, {&standardised, 1});
  }

 private:
  static bool is_normal(const Input& input) {
    return input.drawn.shape() == Distribution::Shape::normal;
  }

  [[nodiscard]] StreamKey key(const std::string& name) const { return StreamKey::of(seed_, name); }

  ValueId normal_score(const Input& input) {
    return builder_.draw(Distribution::normal(0, 1), key(input.name));
  }

  // Correlated normal scores; a normal input gets its location and scale in the same product.
  ValueId rows_of(const JointGroup& group) {
    const auto [entry, is_new] = groups_.try_emplace(&group);
    if (!is_new) return entry->second;
    std::vector<std::vector<double>> rows = group.factor.rows;
    std::vector<double> offsets(rows.size());
    std::vector<ValueId> columns;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Input& input = graph_.inputs[group.inputs[i]];
      if (i < group.factor.rank) columns.push_back(normal_score(input));
      if (!is_normal(input)) continue;
      offsets[i] = input.drawn.value();
      for (double& weight : rows[i]) weight *= input.drawn.u();
    }
    return entry->second = builder_.matrix(rows, offsets, columns);
  }

  // √(ν/χ²), common to the members of a multivariate t.
  ValueId t_factor(int dof_group) {
    const auto [entry, is_new] = t_factors_.try_emplace(dof_group);
    if (!is_new) return entry->second;
    const Input& leader = *group_leaders_.at(dof_group);
    const ValueId variance = builder_.draw(
        Distribution::gamma(1, std::sqrt(2 / leader.drawn.dof())), key(leader.name + "\nvariance"));
    const ValueId root = builder_.elementwise(Op::sqrt, {variance});
    return entry->second = builder_.elementwise(Op::divide, {builder_.constant(1), root});
  }

  const Graph& graph_;
  std::uint64_t seed_;
  Builder& builder_;
  std::vector<std::pair<const JointGroup*, std::uint32_t>> places_;
  std::map<int, const Input*> group_leaders_;
  std::map<const JointGroup*, ValueId> groups_;
  std::map<int, ValueId> t_factors_;
};

}  // namespace

Program lower(const Graph& graph, const JointDistributions& joint, std::span<const NodeId> taps,
              std::uint64_t seed) {
  Builder builder;
  InputDraws draws(graph, joint, seed, builder);
  std::vector<ValueId> values(graph.nodes.size());
  std::vector<ValueId> arguments;
  for (const NodeId id : Ancestry(graph).sampled(taps)) {
    const Node& node = graph.nodes[id];
    arguments.clear();
    for (const NodeId argument : node.arguments) arguments.push_back(values[argument]);
    switch (node.op) {
      case Op::input: values[id] = draws.value_of(node.index); break;
      case Op::step: values[id] = builder.step(graph.steps[node.index], arguments); break;
      case Op::step_result: values[id] = arguments[0] + node.index; break;
      default: values[id] = builder.formula(node, arguments);
    }
  }
  Program program;
  for (const NodeId tap : taps) program.taps.push_back(builder.block_of(values[tap]));
  program.operations = builder.take();
  return program;
}

}  // namespace gumshoe::engine
