#include "gumshoe/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/graph/graph.hpp"
#include "engine/graph/joint.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe {
namespace {

using engine::Access;
using engine::Graph;
using engine::Op;

constexpr std::size_t kMostOutputs = 20'000;

std::uint32_t input_index(Graph& graph, const Quantity& quantity) {
  const engine::Node& node = graph.nodes[Access::node(graph, quantity)];
  if (node.op != Op::input) {
    throw InputError("only inputs can be correlated or share degrees of freedom, not formulas");
  }
  return node.index;
}

void add_named(std::vector<engine::NamedNode>& list, const std::string& name, engine::NodeId node) {
  if (list.size() >= kMostOutputs) {
    throw InputError(fmt::format("more than {} outputs, the limit: name fewer", kMostOutputs));
  }
  if (std::any_of(list.begin(), list.end(), [&](const auto& old) { return old.name == name; })) {
    throw InputError(fmt::format("'{}' is asked for twice", name));
  }
  list.push_back({name, node});
}

double sample_correlation(const std::vector<double>& a, const std::vector<double>& b) {
  const Distribution first = Distribution::type_a(a);
  const Distribution second = Distribution::type_a(b);
  if (first.u() == 0 || second.u() == 0) return 0;
  double ab = 0;
  double aa = 0;
  double bb = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double x = (a[i] - first.value()) / first.u();
    const double y = (b[i] - second.value()) / second.u();
    ab += x * y;
    aa += x * x;
    bb += y * y;
  }
  return std::clamp(ab / std::sqrt(aa * bb), -1.0, 1.0);
}

}  // namespace

Model::Model() : graph_(std::make_shared<Graph>()) {}

Quantity Model::input(const std::string& name, const Distribution& distribution) {
  std::string unique = name;
  for (int copy = 2; !graph_->input_names.insert(unique).second; ++copy) {
    unique = fmt::format("{} ({})", name, copy);
  }
  const auto index = static_cast<std::uint32_t>(graph_->inputs.size());
  const engine::NodeId node = graph_->add({.op = Op::input, .index = index});
  graph_->inputs.push_back({std::move(unique), node, distribution, distribution});
  return Access::quantity(graph_, node);
}

std::vector<Quantity> Model::simultaneous(const std::vector<Readings>& readings,
                                          SimultaneousDof dof) {
  if (readings.empty()) return {};
  const std::size_t count = readings[0].values.size();
  if (dof == SimultaneousDof::n_minus_quantities && count <= readings.size()) {
    throw InputError(fmt::format("ν = n − N needs more readings ({}) than quantities ({})", count,
                                 readings.size()));
  }
  std::vector<Quantity> inputs;
  for (const Readings& series : readings) {
    if (series.values.size() != count) {
      throw InputError(
          fmt::format("'{}' has {} readings and '{}' has {}, but simultaneous readings must be "
                      "equally many",
                      readings[0].name, count, series.name, series.values.size()));
    }
    inputs.push_back(input(series.name, Distribution::type_a(series.values)));
    for (std::size_t i = 0; i + 1 < inputs.size(); ++i) {
      correlate(inputs[i], inputs.back(), sample_correlation(readings[i].values, series.values));
    }
  }
  const auto alone = static_cast<double>(count - 1);
  share_dof(inputs, alone);
  if (dof == SimultaneousDof::n_minus_quantities) {
    const auto joint = static_cast<double>(count - readings.size());
    for (const Quantity& quantity : inputs) {
      Distribution& drawn = graph_->inputs[input_index(*graph_, quantity)].drawn;
      drawn = Distribution::student(drawn.value(), drawn.u() * std::sqrt(alone / joint), joint);
    }
  }
  return inputs;
}

void Model::correlate(const Quantity& a, const Quantity& b, double r) {
  const std::uint32_t i = input_index(*graph_, a);
  const std::uint32_t j = input_index(*graph_, b);
  engine::Input& first = graph_->inputs[i];
  engine::Input& second = graph_->inputs[j];
  const auto refuse = [&](const std::string& rule) {
    throw InputError(fmt::format("the correlation of '{}' and '{}' is r = {}, but {}", first.name,
                                 second.name, r, rule));
  };
  if (i == j) refuse("an input cannot be correlated with itself");
  if (!(std::abs(r) <= 1)) refuse("it must lie between -1 and 1");
  const std::uint64_t pair = std::uint64_t{std::min(i, j)} << 32U | std::max(i, j);
  const auto [stated, is_new] = graph_->stated_pairs.emplace(pair, r);
  if (stated->second != r) refuse(fmt::format("it is already given as {}", stated->second));
  if (!is_new || r == 0) return;
  first.correlations.push_back({j, r});
  second.correlations.push_back({i, r});
}

void Model::share_dof(const std::vector<Quantity>& inputs, double dof) {
  if (!(dof > 0)) throw InputError(fmt::format("dof is {}, but it must be positive", dof));
  for (const Quantity& quantity : inputs) {
    engine::Input& member = graph_->inputs[input_index(*graph_, quantity)];
    const bool student = member.stated.shape() == Distribution::Shape::student;
    if (member.dof_group != engine::kNone || (student && member.stated.dof() != dof)) {
      throw InputError(fmt::format("input '{}' already has other degrees of freedom", member.name));
    }
    member.dof_group = static_cast<int>(graph_->group_dof.size());
  }
  graph_->group_dof.push_back(dof);
}

Quantity Model::define(const std::string& name, const Quantity& formula) {
  const engine::NodeId root = Access::node(*graph_, formula);
  graph_->formulas.push_back(name);
  std::vector<engine::NodeId> pending = {root};
  while (!pending.empty()) {
    engine::Node& node = graph_->nodes[pending.back()];
    pending.pop_back();
    if (node.formula != engine::kNone) continue;
    node.formula = static_cast<int>(graph_->formulas.size() - 1);
    pending.insert(pending.end(), node.arguments.begin(), node.arguments.end());
  }
  return Access::quantity(graph_, root);
}

std::vector<Quantity> Model::apply(std::shared_ptr<const Step> step,
                                   const std::vector<Quantity>& arguments) {
  engine::Node call{.op = Op::step, .index = static_cast<std::uint32_t>(graph_->steps.size())};
  for (const Quantity& q : arguments) call.arguments.push_back(Access::node(*graph_, q));
  const engine::NodeId id = graph_->add(std::move(call));
  std::vector<Quantity> results;
  for (std::uint32_t index = 0; index < step->result_count(); ++index) {
    const engine::Node result{.op = Op::step_result, .arguments = {id}, .index = index};
    results.push_back(Access::quantity(graph_, graph_->add(result)));
  }
  graph_->steps.push_back(std::move(step));
  return results;
}

void Model::output(const std::string& name, const Quantity& quantity) {
  add_named(graph_->outputs, name, Access::node(*graph_, define(name, quantity)));
}

void Model::event(const std::string& name, const Quantity& condition) {
  const bool is_truth = engine::is_condition(graph_->nodes[Access::node(*graph_, condition)].op);
  add_named(graph_->events, name,
            Access::node(*graph_, define(name, is_truth ? condition : !!condition)));
}

void Model::check_correlations() const {
  engine::joint_distributions(*graph_);
}

}  // namespace gumshoe
