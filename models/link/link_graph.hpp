#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/comparison/comparison_graph.hpp"
#include "models/link/estimates.hpp"

namespace gumshoe::models {

/// Both comparisons and their link, as one graph.
class LinkGraph {
 public:
  /// Checks the input, and settles everything that propagation keeps frozen.
  LinkGraph(const Link& link, const engine::Simulator& simulator);

  [[nodiscard]] const Model& model() const { return workspace_.model; }
  /// Once.
  LinkResult evaluate(engine::Simulator& simulator, const std::string& prefix);

 private:
  void solve_comparisons(double coverage);
  LinkEstimate estimate_of(const std::string& lab);
  LinkEstimate estimate_of(const StatedDifference& stated);
  void add_link(const engine::Simulator& simulator);
  void ask_linked(Outputs& outputs);
  void ask_pairs(Outputs& outputs, const std::vector<LinearForm>& linked);
  void test_link();
  void finish_comparison(std::optional<ComparisonGraph>& graph, const char* title,
                         engine::Simulator& simulator, const std::string& prefix,
                         std::optional<ComparisonResult>& finished);

  const Link& link_;
  Refuser refuse_;
  Workspace workspace_;
  LinkResult result_;
  std::optional<ComparisonGraph> cipm_;
  std::optional<ComparisonGraph> regional_;
  std::vector<std::string> linking_labs_;
  std::optional<LinkEstimates> estimates_;
  LinearForm link_form_;
  std::size_t pairs_ = 0;
  bool validates_pairs_ = false;
};

}  // namespace gumshoe::models
