#pragma once

#include <string>
#include <vector>

#include "models/comparison/consensus.hpp"
#include "models/comparison/entry_graph.hpp"

namespace gumshoe::models {

/// One comparison within a workspace. The steps come in the order of the members below; between
/// the first two, a link can correlate this comparison's inputs with another's.
class ComparisonGraph {
 public:
  /// Checks the input and adds the results to the graph. `tag` opens every name.
  ComparisonGraph(const Comparison& comparison, std::string tag, Workspace& workspace);

  /// Afterwards the workspace's pools must be closed.
  void pool_own_errors();
  /// Exclusions, references and DoEs.
  void solve(double coverage);
  /// The basis must be complete.
  void ask(Outputs& outputs);
  /// After the outputs have run: the figures derived from them, and the procedure simulation.
  ComparisonResult finish(engine::Simulator& simulator, const std::string& prefix);

  struct Lab {
    Form result;  ///< with τ; the pilot's loops merged as in its DoE
    Form doe;
    Form doe_without_tau;
  };

  [[nodiscard]] const Comparison& input() const { return comparison_; }
  [[nodiscard]] const Roster& roster() const { return roster_; }
  [[nodiscard]] const ComparisonResult& result() const { return result_; }
  [[nodiscard]] EntryGraph& entry(std::size_t i) { return graphs_.entries[i]; }
  [[nodiscard]] const Lab& lab(std::size_t i) const { return labs_[i]; }
  [[nodiscard]] const Form& reference(std::size_t loop) const { return references_[loop]; }

 private:
  void observe(double coverage);
  void add_results();
  Form add_reference(std::size_t loop);
  Form add_median(std::size_t loop, const Form& linear);
  Lab merge_loops(const LabResult& lab);
  void ask_pairs(Outputs& outputs);
  void use_scatter();

  const Comparison& comparison_;
  std::string tag_;
  Workspace& workspace_;
  Refuser refuse_;
  ComparisonResult result_;
  Roster roster_;
  EntryGraphs graphs_;
  Consensus consensus_;
  bool validates_pairs_ = false;
  std::vector<Form> stated_;  // each entry without τ
  std::vector<Form> values_;  // and with it
  std::vector<Form> references_;
  std::vector<Lab> labs_;
};

}  // namespace gumshoe::models
