#pragma once

#include <string>
#include <vector>

#include "models/comparison/consensus.hpp"
#include "models/comparison/entry_graph.hpp"

namespace gumshoe::models {

/// A weighted mean that was worked out elsewhere, of these results and perhaps of others.
struct PublishedReference {
  double value = 0;
  std::vector<double> weights;  ///< of each entry
  double u_unlisted = 0;        ///< what the other results contribute to its uncertainty
};

/// One comparison within a workspace. The steps come in the order of the members below; between
/// the first two, a link can correlate this comparison's inputs with another's.
class ComparisonGraph {
 public:
  /// Checks the input and adds the results to the graph. `tag` opens every name.
  ComparisonGraph(const Comparison& comparison, std::string tag, Workspace& workspace);

  /// Afterwards the workspace's shared estimates must be closed.
  void share_own_estimates();
  /// Exclusions, references and DoEs.
  void solve(double coverage, const PublishedReference* published = nullptr);
  /// The basis must be complete.
  void ask(Outputs& outputs);
  /// After the outputs have run: the figures derived from them, and the procedure simulation.
  ComparisonResult finish(engine::Simulator& simulator, const std::string& prefix);

  struct Lab {
    LinearForm result;  ///< with τ; the pilot's loops merged as in its DoE
    LinearForm doe;
    LinearForm doe_without_tau;
  };

  [[nodiscard]] const Comparison& input() const { return comparison_; }
  [[nodiscard]] const Participants& participants() const { return participants_; }
  [[nodiscard]] const ComparisonResult& result() const { return result_; }
  [[nodiscard]] EntryGraph& entry(std::size_t i) { return graphs_.entries[i]; }
  [[nodiscard]] const Lab& lab(std::size_t i) const { return labs_[i]; }
  [[nodiscard]] const LinearForm& reference(std::size_t loop) const { return references_[loop]; }
  /// An entry's value without τ.
  [[nodiscard]] const LinearForm& stated(std::size_t entry) const { return stated_[entry]; }
  [[nodiscard]] const std::vector<Observation>& observations() const { return observations_; }
  [[nodiscard]] const Consensus& consensus() const { return consensus_; }

  /// ∂form/∂(the laboratory's result), with the weights held.
  [[nodiscard]] double sensitivity(const LinearForm& form, std::size_t lab) const;
  /// Sets Equivalence::expanded_needed of a DoE that has this sensitivity to the laboratory.
  void find_needed_uncertainty(std::size_t lab, double sensitivity, Equivalence& doe) const;

 private:
  void observe(double coverage);
  void add_results();
  void test_influences();
  LinearForm weighted_sum_of(std::size_t loop);
  LinearForm add_reference(std::size_t loop);
  LinearForm add_published(const PublishedReference& published);
  Lab merge_loops(LabResult& lab);
  void ask_pairs(Outputs& outputs);
  void choose_uncertainties();
  void exchange_uncertainties();

  const Comparison& comparison_;
  const EstimatorDefinition& estimator_;
  std::string tag_;
  Workspace& workspace_;
  Refuser refuse_;
  ComparisonResult result_;
  Participants participants_;
  EntryGraphs graphs_;
  std::vector<Observation> observations_;
  Consensus consensus_;
  bool validates_pairs_ = false;
  std::vector<LinearForm> stated_;  // each entry without τ
  std::vector<LinearForm> values_;  // and with it
  std::vector<LinearForm> references_;
  std::vector<Lab> labs_;
};

}  // namespace gumshoe::models
