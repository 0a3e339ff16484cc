#include "models/link/link_graph.hpp"

#include <fmt/core.h>

#include "models/link/linking_labs.hpp"

namespace gumshoe::models {

LinkGraph::LinkGraph(const Link& link, const engine::Simulator& simulator)
    : link_(link), refuse_(link.name), result_{.name = link.name, .applied = link.apply} {
  check_settings(link, refuse_);
  solve_comparisons(simulator.options().coverage);
  add_link(simulator);
}

void LinkGraph::solve_comparisons(double coverage) {
  if (link_.cipm) cipm_.emplace(*link_.cipm, "CIPM", workspace_);
  if (link_.regional) regional_.emplace(*link_.regional, "regional", workspace_);
  if (cipm_ && regional_) {
    linking_labs_ =
        choose_linking_labs(link_, cipm_->result(), regional_->result(), refuse_, result_.warnings);
    correlate_across(link_, *cipm_, *regional_, refuse_, workspace_.model);
    for (const LabResult& lab : regional_->result().labs) {
      pairs_ += cipm_->result().labs.size() - (cipm_->participants().find_lab(lab.lab) ? 1 : 0);
    }
    validates_pairs_ = validates_pairs(link_.bilateral, pairs_, refuse_);
  }
  if (cipm_) cipm_->share_own_estimates();
  if (regional_) regional_->share_own_estimates();
  workspace_.shared_estimates.close(workspace_.model);
  if (cipm_) cipm_->solve(coverage);
  if (regional_) regional_->solve(coverage);
}

LinkEstimate LinkGraph::estimate_of(const std::string& lab) {
  const std::size_t first = *cipm_->participants().find_lab(lab);
  const std::size_t second = *regional_->participants().find_lab(lab);
  const bool in_cipm = cipm_->result().labs[first].included;
  if (!in_cipm || !regional_->result().labs[second].included) {
    result_.warnings.push_back(
        fmt::format("'{}' links although it is excluded from the {} reference: leave it out if it "
                    "was not stable",
                    lab, in_cipm ? "regional" : "CIPM"));
  }
  return {cipm_->lab(first).doe,
          regional_->lab(second).doe,
          std::pair(cipm_->lab(first).result, regional_->lab(second).result),
          {lab}};
}

LinkEstimate LinkGraph::estimate_of(const StatedDifference& stated) {
  const auto doe = [&](std::optional<double> d, const std::optional<ComparisonGraph>& graph,
                       const char* title) {
    if (d) return LinearForm{.offset = *d};
    const std::optional<std::size_t> lab =
        graph ? graph->participants().find_lab(stated.lab) : std::nullopt;
    if (!lab) {
      refuse_(
          fmt::format(
              "'{}' has neither a stated {} degree of equivalence nor a result in that comparison",
              stated.lab, title),
          stated.place);
    }
    return LinearForm{.offset = workspace_.basis.value(graph->lab(*lab).doe)};
  };
  LinkEstimate estimate{doe(stated.d_cipm, cipm_, "CIPM"),
                        doe(stated.d_regional, regional_, "regional"),
                        std::nullopt,
                        {stated.lab}};
  std::vector<std::pair<double, Quantity>> errors;
  for (const auto& [component, distribution] : stated.budget) {
    if (distribution.u() == 0) continue;
    const std::string name = stated.lab + ": " + component;
    errors.emplace_back(1, workspace_.model.input(name, distribution.error_scaled_by(1)));
    if (distribution.dof() == kInfiniteDof) continue;
    estimate.observation.estimated.push_back({name, distribution.dof(), square(distribution.u())});
  }
  estimate.cipm.add(1, workspace_.basis.add(weighted_sum(errors), 0));
  return estimate;
}

void LinkGraph::add_link(const engine::Simulator& simulator) {
  Basis& basis = workspace_.basis;
  if (link_.given) {
    link_form_ =
        basis.add(workspace_.model.input("given link", *link_.given), link_.given->value());
    return;
  }
  std::vector<LinkEstimate> estimates;
  if (from_comparisons(link_)) {
    for (const std::string& lab : linking_labs_) estimates.push_back(estimate_of(lab));
  } else {
    linking_labs_.clear();
    for (const StatedDifference* stated : choose_differences(link_, refuse_)) {
      estimates.push_back(estimate_of(*stated));
      linking_labs_.push_back(stated->lab);
    }
  }
  link_form_ =
      estimates_.emplace(link_, std::move(estimates), workspace_, simulator, refuse_, result_)
          .link();
  // As one element it keeps every linked DoE short; spelt out, it lets a median cancel.
  if (basis.has_derivative(link_form_))
    link_form_ = basis.add(basis.quantity(link_form_), basis.value(link_form_));
}

}  // namespace gumshoe::models
