#pragma once

#include <optional>
#include <vector>

#include "engine/run/simulator.hpp"
#include "gumshoe/link.hpp"
#include "models/procedure/plan.hpp"
#include "models/quantities/common_mean.hpp"
#include "models/quantities/outputs.hpp"

namespace gumshoe::models {

/// One linking laboratory's estimate of the link.
struct LinkEstimate {
  LinearForm cipm;  ///< its two DoEs, or for a ratio the logarithms of its results
  LinearForm regional;
  /// Its two results, or their logarithms. Nothing for a stated difference, whose budget is part
  /// of `cipm`.
  std::optional<std::pair<LinearForm, LinearForm>> results;
  Observation observation;

  [[nodiscard]] LinearForm difference() const { return cipm - regional; }
};

/// The ℓₖ together, and the link that the method makes of them.
class LinkEstimates {
 public:
  /// Fills in the result's linking laboratories, consistency, means and u_added. With a simulator
  /// that samples, a covariance that a median leaves without a formula is found by Monte Carlo.
  LinkEstimates(const Link& link, std::vector<LinkEstimate> estimates, Workspace& workspace,
                const engine::Simulator& simulator, const Refuser& refuse, LinkResult& result);

  [[nodiscard]] const LinearForm& link() const { return link_form_; }
  [[nodiscard]] const std::vector<LinkEstimate>& estimates() const { return estimates_; }
  [[nodiscard]] const Matrix& covariance() const { return covariance_; }
  [[nodiscard]] const CommonMean& common_mean() const { return *common_mean_; }

 private:
  void describe(double coverage);
  void test_consistency();
  void weigh_by_covariance();
  void weigh_differences();
  void subtract_means();
  void combine(const std::vector<double>& weights);
  void widen_to_external();
  void settle_exact_link();

  const Link& link_;
  std::vector<LinkEstimate> estimates_;
  Workspace& workspace_;
  const Refuser& refuse_;
  LinkResult& result_;
  std::vector<LinearForm> differences_;
  std::vector<double> values_;
  Matrix covariance_;
  double typical_variance_ = 0;
  std::optional<CommonMean> common_mean_;
  LinearForm link_form_;
};

}  // namespace gumshoe::models
