#include "models/link/regional_link.hpp"

#include <fmt/core.h>

#include <cmath>

#include "models/link/linking_labs.hpp"
#include "models/link/ratio.hpp"

namespace gumshoe::models {

RegionalLink::RegionalLink(const Link& link, std::size_t position, ComparisonGraph* cipm,
                           Workspace& workspace)
    : link_(link),
      tag_(position == 0 ? "" : fmt::format("regional {}", position + 1)),
      refuse_(link.name, link.regional_name.empty() ? "" : "'" + link.regional_name + "'"),
      workspace_(workspace),
      result_{.name = link.name, .applied = link.apply},
      cipm_(cipm) {
  if (link.regional)
    regional_.emplace(*link.regional, position == 0 ? "regional" : tag_, workspace);
  if (cipm_ == nullptr || !regional_) return;
  linking_labs_ =
      choose_linking_labs(link, cipm_->result(), regional_->result(), refuse_, result_.warnings);
  if (position == 0) {
    shared_errors_ = correlate_across(link, *cipm_, *regional_, workspace.model);
  } else {
    // The CIPM comparison's estimates may be shared with an earlier link, and must keep their
    // names.
    shared_errors_ = correlate_across(link, *regional_, *cipm_, workspace.model);
    for (SharedError& shared : shared_errors_) std::swap(shared.first_entry, shared.second_entry);
  }
  check_common_components(link, shared_errors_, refuse_);
  for (const LabResult& lab : regional_->result().labs) {
    pairs_ += cipm_->result().labs.size() - (cipm_->participants().find_lab(lab.lab) ? 1 : 0);
  }
  validates_pairs_ = validates_pairs(link.bilateral, pairs_, refuse_);
}

void RegionalLink::estimate(const engine::Simulator& simulator) {
  if (is_ratio()) check_ratio(*cipm_, *regional_, workspace_.basis, refuse_);
  add_link(simulator);
  if (is_ratio()) {
    result_.factor = std::exp(workspace_.basis.value(link_form_));
    for (LinkingLab& lab : result_.linking_labs) {
      const auto doe_in = [&](const ComparisonGraph& graph) {
        return workspace_.basis.value(graph.lab(*graph.participants().find_lab(lab.lab)).doe);
      };
      lab.d_cipm = doe_in(*cipm_);
      lab.d_regional = doe_in(*regional_);
    }
    for (std::optional<double>* mean : {&result_.mean_cipm, &result_.mean_regional}) {
      if (*mean) *mean = std::exp(**mean);
    }
  }
  if (regional_) add_linked();
}

LinkEstimate RegionalLink::estimate_of(const std::string& lab) {
  const std::size_t first = *cipm_->participants().find_lab(lab);
  const std::size_t second = *regional_->participants().find_lab(lab);
  const bool in_cipm = cipm_->result().labs[first].included;
  if (!in_cipm || !regional_->result().labs[second].included) {
    result_.warnings.push_back(
        fmt::format("'{}' links although it is excluded from the {} reference: leave it out if it "
                    "was not stable",
                    lab, in_cipm ? "regional" : "CIPM"));
  }
  if (is_ratio()) {
    const std::pair logarithms{logarithm(cipm_->lab(first).result, workspace_.basis),
                               logarithm(regional_->lab(second).result, workspace_.basis)};
    return {logarithms.first, logarithms.second, logarithms, {lab}};
  }
  return {cipm_->lab(first).doe,
          regional_->lab(second).doe,
          std::pair(cipm_->lab(first).result, regional_->lab(second).result),
          {lab}};
}

LinkEstimate RegionalLink::estimate_of(const StatedDifference& stated) {
  const auto doe = [&](std::optional<double> d, const ComparisonGraph* graph, const char* title) {
    if (d) return LinearForm{.offset = *d};
    const std::optional<std::size_t> lab =
        graph != nullptr ? graph->participants().find_lab(stated.lab) : std::nullopt;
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
                        doe(stated.d_regional, regional(), "regional"),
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

void RegionalLink::add_link(const engine::Simulator& simulator) {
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

std::optional<std::size_t> RegionalLink::kept_from_cipm(const std::string& lab) const {
  if (!link_.keep_cipm_doe || !contains(linking_labs_, lab)) return std::nullopt;
  return cipm_->participants().find_lab(lab);
}

void RegionalLink::add_linked() {
  Basis& basis = workspace_.basis;
  const ComparisonResult& regional = regional_->result();
  const LinearForm shift = !link_.apply             ? LinearForm()
                           : link_.link_uncertainty ? link_form_
                                                    : LinearForm{.offset = basis.value(link_form_)};
  const bool scaled = is_ratio() && link_.apply;
  for (std::size_t l = 0; l < regional.loops.size(); ++l) {
    linked_references_.push_back(scaled
                                     ? times_exp(cipm_->reference(0), LinearForm() - shift, basis)
                                     : regional_->reference(l) - shift);
  }
  for (std::size_t i = 0; i < regional.labs.size(); ++i) {
    const std::string& lab = regional.labs[i].lab;
    const ComparisonGraph::Lab& own = regional_->lab(i);
    const std::optional<std::size_t> kept = kept_from_cipm(lab);
    LinearForm linked = kept     ? cipm_->lab(*kept).doe
                        : scaled ? times_exp(own.result, shift, basis) - cipm_->reference(0)
                                 : own.doe + shift;
    if (contains(linking_labs_, lab)) {
      const double u = regional.entries[regional.labs[i].entries[0]].u;
      linked = basis.settled(linked, square(scaled ? *result_.factor * u : u));
    }
    linked_does_.push_back(std::move(linked));
  }
}

}  // namespace gumshoe::models
