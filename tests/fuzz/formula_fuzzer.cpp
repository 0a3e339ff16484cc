#include <cmath>
#include <vector>

#include "engine/graph/plain.hpp"
#include "gumshoe/error.hpp"
#include "jobs/read/formula/formula.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace gumshoe::testing {
namespace {

// A formula must have one value, whether its names stand for exact numbers or for inputs.
void evaluate_both_ways(const jobs::Formula& formula) {
  Model model;
  std::vector<double> estimates;
  std::vector<Quantity> inputs;
  for (const jobs::Formula::Name& name : formula.names()) {
    estimates.push_back((name.text.back() % 8 - 3) / 2.0);
    inputs.push_back(model.input("x", Distribution::normal(estimates.back(), 1)));
  }
  engine::Graph& graph = *engine::Access::graph(model);
  const engine::NodeId node = engine::Access::node(graph, formula.evaluate(inputs));
  const double by_graph = engine::evaluate_plainly(graph, estimates).at(node);
  const double folded =
      engine::Access::exact(formula.evaluate({estimates.begin(), estimates.end()}));
  require(by_graph == folded || (std::isnan(by_graph) && std::isnan(folded)),
          "the graph gives the value that exact numbers give");
}

}  // namespace
}  // namespace gumshoe::testing

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gumshoe;
  const std::string text(data, data + size);
  if (!jobs::is_utf8(text)) return 0;  // a scenario is decoded before its formulas are read
  try {
    testing::evaluate_both_ways(jobs::Formula(text));
  } catch (const InputError& error) {
    testing::require(std::string_view(error.what()).starts_with("column "), "a refusal says where");
  }
  return 0;
}
