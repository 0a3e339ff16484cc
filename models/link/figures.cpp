// The half of RegionalLink that asks for figures and derives others from them.

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/distributions/functions.hpp"
#include "models/link/birge.hpp"
#include "models/link/regional_link.hpp"

namespace gumshoe::models {
namespace {

std::optional<TTest> t_test(double value, std::optional<double> u, double dof) {
  if (!u || *u == 0) return std::nullopt;
  const double t = std::abs(value) / *u;
  return TTest{t, dof, engine::student_two_sided_p(t, dof)};
}

}  // namespace

void RegionalLink::ask(Outputs& outputs) {
  outputs.ask(Outputs::reference, named("link"), link_form_, result_.link);
  if (!regional_) return;
  const ComparisonResult& regional = regional_->result();
  result_.linked_references.resize(regional.loops.size());
  for (std::size_t l = 0; l < regional.loops.size(); ++l) {
    outputs.ask(Outputs::reference, named(joined("linked reference", regional.loops[l].loop)),
                linked_references_[l], result_.linked_references[l]);
  }
  result_.linked_does.resize(regional.labs.size());
  for (std::size_t i = 0; i < regional.labs.size(); ++i) {
    outputs.ask(named("linked d(" + regional.labs[i].lab + ")"), linked_does_[i],
                result_.linked_does[i]);
  }
  if (cipm_ != nullptr && link_.bilateral != Bilateral::none) ask_pairs(outputs);
  if (link_.regional->use_scatter || (cipm_ != nullptr && cipm_->input().use_scatter)) {
    result_.warnings.emplace_back(
        "the link and the linked degrees of equivalence take the references' propagated "
        "uncertainties, not those by scatter");
  }
  regional_->ask(outputs);
}

void RegionalLink::ask_pairs(Outputs& outputs) {
  result_.bilateral.reserve(pairs_);
  for (std::size_t i = 0; i < linked_does_.size(); ++i) {
    const std::string& first = regional_->result().labs[i].lab;
    for (std::size_t j = 0; j < cipm_->result().labs.size(); ++j) {
      const std::string& second = cipm_->result().labs[j].lab;
      if (first == second) continue;
      std::optional<std::string> name;
      if (validates_pairs_) name = named(fmt::format("linked d({}) - CIPM d({})", first, second));
      outputs.ask_pair(name, linked_does_[i] - cipm_->lab(j).doe,
                       result_.bilateral.emplace_back(BilateralEquivalence{i, j}));
    }
  }
}

void RegionalLink::test_link() {
  const double value = workspace_.basis.value(link_form_);
  std::optional<double> u = reported_u(result_.link);
  double dof = result_.link.gum.dof;
  if (u && result_.u_excess > 0) {
    const double internal_share = std::max(1 - square(*result_.u_excess / *u), 0.0);
    *u *= std::sqrt(internal_share);
    dof *= square(internal_share);  // Welch–Satterthwaite, backwards
  }
  result_.t_internal = t_test(value, u, dof);
  if (!u || !result_.consistency) return;
  double variance = square(*u);
  for (const LinkingLab& lab : result_.linking_labs) {
    variance -= square(lab.weight.value_or(0) * result_.u_added.value_or(0));
  }
  result_.u_external = std::sqrt(std::max(variance, 0.0)) * result_.consistency->birge;
  result_.t_external =
      t_test(value, result_.u_external, static_cast<double>(result_.consistency->dof));
}

double RegionalLink::sensitivity_of_linked(std::size_t lab) const {
  const LinearForm& doe = regional_->lab(lab).doe;
  const bool follows = link_.apply && link_.link_uncertainty && estimates_;
  if (!is_ratio() || !link_.apply)
    return regional_->sensitivity(follows ? doe + estimates_->link() : doe, lab);
  // ∂(f·y)/∂y = f·(1 + ∂ln f/∂ln y)
  double share = 1;
  for (const LinkEstimate& estimate : estimates_->estimates()) {
    if (follows && estimate.observation.name == regional_->result().labs[lab].lab)
      share += estimates_->link().coefficient_of(estimate.regional);
  }
  return *result_.factor * share;
}

void RegionalLink::find_needed_uncertainties() {
  for (std::size_t i = 0; i < linked_does_.size(); ++i) {
    Equivalence& doe = result_.linked_does[i];
    if (const std::optional<std::size_t> kept = kept_from_cipm(regional_->result().labs[i].lab)) {
      cipm_->find_needed_uncertainty(*kept, cipm_->sensitivity(linked_does_[i], *kept), doe);
    } else {
      regional_->find_needed_uncertainty(i, sensitivity_of_linked(i), doe);
    }
  }
}

bool RegionalLink::ask_birge_event(std::size_t number) {
  const std::optional<Consistency>& found = result_.consistency;
  if (!found) return false;
  const double threshold = link_.birge_threshold.value_or(found->birge);
  const auto dof = static_cast<double>(found->dof);
  result_.birge_probability = {threshold,
                               engine::chi_squared_upper_p(square(threshold) * dof, dof)};
  workspace_.model.event(named("Birge ratio above the threshold"),
                         birge_exceeds(*estimates_, workspace_.basis, threshold));
  birge_event_ = number;
  return true;
}

void RegionalLink::derive(const ModelResult& run) {
  test_link();
  find_needed_uncertainties();
  if (result_.birge_probability)
    result_.birge_probability->student = run.events[birge_event_].probability;
}

void RegionalLink::simulate_birge(engine::Simulator& simulator, const std::string& prefix) {
  if (!result_.birge_probability) return;
  simulate_birge_ratio(*estimates_, simulator, joined(prefix, named("Birge ratio")), result_);
}

LinkParts RegionalLink::parts() {
  LinkParts parts{link_, workspace_.basis, cipm_, regional(), *estimates_, shared_errors_, result_};
  for (std::size_t i = 0; i < linked_does_.size(); ++i)
    parts.kept_from_cipm.push_back(kept_from_cipm(regional_->result().labs[i].lab));
  return parts;
}

void RegionalLink::check_true_correlations() {
  if (!estimates_ || (!link_.true_lab_correlation && link_.true_lab_correlations.empty())) return;
  plan_link_procedure(parts(), RunOptions().coverage, refuse_);
}

std::optional<LinkProcedurePlan> RegionalLink::plan_procedure(double coverage) {
  if (!estimates_ || !link_.procedure) return std::nullopt;
  return plan_link_procedure(parts(), coverage, refuse_);
}

}  // namespace gumshoe::models
