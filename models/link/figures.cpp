// The half of LinkGraph that asks for figures and derives others from them.

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/distributions/functions.hpp"
#include "models/evaluate.hpp"
#include "models/link/birge.hpp"
#include "models/link/link_graph.hpp"

namespace gumshoe {
namespace models {
namespace {

std::optional<TTest> t_test(double value, std::optional<double> u, double dof) {
  if (!u || *u == 0) return std::nullopt;
  const double t = std::abs(value) / *u;
  return TTest{t, dof, engine::student_two_sided_p(t, dof)};
}

}  // namespace

void LinkGraph::ask_linked(Outputs& outputs) {
  const ComparisonResult& regional = regional_->result();
  const LinearForm shift = !link_.apply ? LinearForm()
                           : link_.link_uncertainty
                               ? link_form_
                               : LinearForm{.offset = workspace_.basis.value(link_form_)};
  result_.linked_references.resize(regional.loops.size());
  for (std::size_t l = 0; l < regional.loops.size(); ++l) {
    outputs.ask(Outputs::reference, joined("linked reference", regional.loops[l].loop),
                regional_->reference(l) - shift, result_.linked_references[l]);
  }
  std::vector<LinearForm> linked;
  result_.linked_does.resize(regional.labs.size());
  for (std::size_t i = 0; i < regional.labs.size(); ++i) {
    const std::string& lab = regional.labs[i].lab;
    const std::optional<std::size_t> kept = link_.keep_cipm_doe && contains(linking_labs_, lab)
                                                ? cipm_->participants().find_lab(lab)
                                                : std::nullopt;
    linked.push_back(kept ? cipm_->lab(*kept).doe : regional_->lab(i).doe + shift);
    if (contains(linking_labs_, lab)) {
      linked.back() = workspace_.basis.settled(
          linked.back(), square(regional.entries[regional.labs[i].entries[0]].u));
    }
    outputs.ask("linked d(" + lab + ")", linked.back(), result_.linked_does[i]);
  }
  if (cipm_ && link_.bilateral != Bilateral::none) ask_pairs(outputs, linked);
  if (link_.regional->use_scatter || (cipm_ && link_.cipm->use_scatter)) {
    result_.warnings.emplace_back(
        "the link and the linked degrees of equivalence take the references' propagated "
        "uncertainties, not those by scatter");
  }
}

void LinkGraph::ask_pairs(Outputs& outputs, const std::vector<LinearForm>& linked) {
  result_.bilateral.reserve(pairs_);
  for (std::size_t i = 0; i < linked.size(); ++i) {
    const std::string& first = regional_->result().labs[i].lab;
    for (std::size_t j = 0; j < cipm_->result().labs.size(); ++j) {
      const std::string& second = cipm_->result().labs[j].lab;
      if (first == second) continue;
      std::optional<std::string> name;
      if (validates_pairs_) name = fmt::format("linked d({}) - CIPM d({})", first, second);
      outputs.ask_pair(name, linked[i] - cipm_->lab(j).doe,
                       result_.bilateral.emplace_back(BilateralEquivalence{i, j}));
    }
  }
}

void LinkGraph::test_link() {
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

void LinkGraph::finish_comparison(std::optional<ComparisonGraph>& graph, const char* title,
                                  engine::Simulator& simulator, const std::string& prefix,
                                  std::optional<ComparisonResult>& finished) {
  if (!graph) return;
  finished = graph->finish(simulator, prefix);
  for (const std::string& warning : std::exchange(finished->warnings, {})) {
    result_.warnings.push_back(fmt::format("{} comparison: {}", title, warning));
  }
  for (const SimulationRecord& record : std::exchange(finished->simulations, {})) {
    result_.simulations.push_back(record);
  }
}

LinkResult LinkGraph::evaluate(engine::Simulator& simulator, const std::string& prefix) {
  Outputs outputs(workspace_);
  outputs.ask(Outputs::reference, "link", link_form_, result_.link);
  if (regional_) ask_linked(outputs);
  if (regional_) regional_->ask(outputs);
  if (cipm_) cipm_->ask(outputs);
  if (const std::optional<Consistency>& found = result_.consistency) {
    const double threshold = link_.birge_threshold.value_or(found->birge);
    const auto dof = static_cast<double>(found->dof);
    result_.birge_probability = {threshold,
                                 engine::chi_squared_upper_p(square(threshold) * dof, dof)};
    workspace_.model.event("Birge ratio above the threshold",
                           birge_exceeds(*estimates_, workspace_.basis, threshold));
  }
  const bool sample = !link_.regional || link_.regional->propagation;
  const ModelResult run = outputs.run(simulator, sample, joined(prefix, "propagation"));
  if (run.simulation.trials > 0) result_.simulations.push_back(run.simulation);
  test_link();
  if (result_.birge_probability && simulator.samples()) {
    result_.birge_probability->student = run.events[0].probability;
    simulate_birge_ratio(*estimates_, simulator, joined(prefix, "Birge ratio"), result_);
  }
  finish_comparison(regional_, "regional", simulator, prefix, result_.regional);
  finish_comparison(cipm_, "CIPM", simulator, prefix, result_.cipm);
  result_.warnings.insert(result_.warnings.end(), run.warnings.begin(), run.warnings.end());
  return std::move(result_);
}

LinkResult evaluate(const Link& link, engine::Simulator& simulator, const std::string& prefix) {
  return LinkGraph(link, simulator).evaluate(simulator, prefix);
}

}  // namespace models

void check(const Link& link) {
  const models::LinkGraph graph(link, engine::GumOnlySimulator({}));
  models::check_joint_distribution(graph.model(), models::Refuser(link.name));
}

LinkResult evaluate(const Link& link, const RunOptions& options) {
  options.check();
  engine::LocalSimulator simulator(options);
  return models::evaluate(link, simulator, "");
}

}  // namespace gumshoe
