#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/comparison/comparison_graph.hpp"
#include "models/link/estimates.hpp"
#include "models/link/procedure_plan.hpp"
#include "models/link/shared_errors.hpp"

namespace gumshoe::models {

/// One regional comparison and its link, within a workspace that holds the CIPM comparison too.
/// The steps come in the order of the members below.
class RegionalLink {
 public:
  /// Adds the regional results. `position` counts the links before this one.
  RegionalLink(const Link& link, std::size_t position, ComparisonGraph* cipm, Workspace& workspace);

  /// Once both comparisons are solved. It completes this link's part of the basis.
  void estimate(const engine::Simulator& simulator);
  /// Throws if no errors can have the true correlations.
  void check_true_correlations();
  void ask(Outputs& outputs);
  /// Asks for the chance of a larger Birge ratio, as the event with this number, if there is one.
  bool ask_birge_event(std::size_t number);
  /// After the outputs have run: the figures derived from them.
  void derive(const ModelResult& run);
  /// Before the comparisons finish. Empty if there is nothing to simulate.
  std::optional<LinkProcedurePlan> plan_procedure(double coverage);
  void simulate_birge(engine::Simulator& simulator, const std::string& prefix);

  [[nodiscard]] const Link& input() const { return link_; }
  [[nodiscard]] ComparisonGraph* regional() { return regional_ ? &*regional_ : nullptr; }
  [[nodiscard]] const std::vector<LinearForm>& linked_does() const { return linked_does_; }
  [[nodiscard]] LinkResult& result() { return result_; }
  /// The name of an output or a simulation, which sets it apart from those of the other links.
  [[nodiscard]] std::string named(const std::string& name) const { return joined(tag_, name); }

 private:
  LinkEstimate estimate_of(const std::string& lab);
  LinkEstimate estimate_of(const StatedDifference& stated);
  void add_link(const engine::Simulator& simulator);
  void add_linked();
  [[nodiscard]] std::optional<std::size_t> kept_from_cipm(const std::string& lab) const;
  void ask_pairs(Outputs& outputs);
  void test_link();
  void find_needed_uncertainties();
  [[nodiscard]] double sensitivity_of_linked(std::size_t lab) const;
  [[nodiscard]] LinkParts parts();
  [[nodiscard]] bool is_ratio() const { return link_.form == LinkForm::ratio; }

  const Link& link_;
  std::string tag_;
  Refuser refuse_;
  Workspace& workspace_;
  LinkResult result_;
  ComparisonGraph* cipm_;
  std::optional<ComparisonGraph> regional_;
  std::vector<std::string> linking_labs_;
  std::vector<SharedError> shared_errors_;  // the CIPM entry first
  std::optional<LinkEstimates> estimates_;
  LinearForm link_form_;
  std::vector<LinearForm> linked_references_;
  std::vector<LinearForm> linked_does_;
  std::size_t pairs_ = 0;
  bool validates_pairs_ = false;
  std::size_t birge_event_ = 0;
};

}  // namespace gumshoe::models
