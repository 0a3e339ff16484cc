#include "models/comparison/comparison_graph.hpp"

#include <cmath>
#include <numeric>

#include "engine/gum/linear.hpp"
#include "models/comparison/input_checks.hpp"
#include "models/comparison/standard.hpp"
#include "models/quantities/common_mean.hpp"

namespace gumshoe::models {
namespace {

const Comparison& checked(const Comparison& comparison, const Refuser& refuse) {
  check_rows_and_settings(comparison, refuse);
  return comparison;
}

LinearForm without_offset(LinearForm form) {
  form.offset = 0;
  return form;
}

}  // namespace

ComparisonGraph::ComparisonGraph(const Comparison& comparison, std::string tag,
                                 Workspace& workspace)
    : comparison_(comparison),
      estimator_(definition_of(comparison.reference)),
      tag_(std::move(tag)),
      workspace_(workspace),
      refuse_(comparison.name, tag_),
      result_{.name = comparison.name},
      participants_(checked(comparison, refuse_), refuse_, result_) {
  if (!tag_.empty()) check_fit_for_link(comparison, refuse_);
  const std::size_t labs = result_.labs.size();
  validates_pairs_ = validates_pairs(comparison.bilateral, labs * (labs - 1) / 2, refuse_);
  reduce_to_common_conditions(comparison, participants_, refuse_, result_);
  graphs_ = build_entries(comparison, participants_, tag_, workspace, result_);
  correlate_entries(comparison, participants_, graphs_.entries, result_, refuse_, workspace.model);
}

void ComparisonGraph::share_own_estimates() {
  for (const EntryGraph& entry : graphs_.entries) {
    for (const ErrorSource& source : entry.own) {
      workspace_.shared_estimates.join(source.estimate, source.dof, source.input, source.dof);
    }
  }
}

void ComparisonGraph::solve(double coverage, const PublishedReference* published) {
  observe(coverage);
  add_results();
  test_influences();
  for (std::size_t l = 0; l < result_.loops.size(); ++l)
    references_.push_back(published != nullptr ? add_published(*published) : add_reference(l));
  for (LabResult& lab : result_.labs) {
    lab.included = std::any_of(lab.entries.begin(), lab.entries.end(),
                               [&](std::size_t i) { return result_.entries[i].included; });
    labs_.push_back(merge_loops(lab));
  }
}

void ComparisonGraph::observe(double coverage) {
  std::vector<Quantity> deviations;
  deviations.reserve(graphs_.entries.size());
  for (const EntryGraph& entry : graphs_.entries) deviations.push_back(entry.deviation);
  const std::vector<GumResult> alone = engine::gum_results(workspace_.model, deviations, coverage);
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    const Entry& entry = participants_.entries[i];
    EntryResult& shown = result_.entries[i];
    shown.u = alone[i].u.value_or(0);
    shown.dof = alone[i].dof;
    check_uncertainty(shown.u, "the combined uncertainty of '" + entry.name + "'", entry.place(),
                      refuse_);
    double bias = 0;
    for (const Measurement* row : entry.rows)
      bias += row->bias / static_cast<double>(shown.readings);
    observations_.push_back(
        {entry.name, entry.loop, shown.value, shown.dof, bias, graphs_.entries[i].estimated});
  }
  consensus_ = find_consensus(comparison_, participants_, observations_,
                              engine::gum_covariance(workspace_.model, deviations), refuse_,
                              coverage, result_);
}

void ComparisonGraph::add_results() {
  for (std::size_t i = 0; i < participants_.entries.size(); ++i) {
    const Entry& entry = participants_.entries[i];
    const double centre = graphs_.centres[entry.loop];
    LinearForm value =
        workspace_.basis.add(graphs_.entries[i].deviation, result_.entries[i].value - centre);
    value.offset = centre;
    stated_.push_back(value);
    if (result_.tau.value_or(0) > 0) {
      const Distribution effect = Distribution::normal(0, *result_.tau);
      value.add(1, workspace_.basis.add(
                       workspace_.model.input(joined(tag_, entry.name + ": tau"), effect), 0));
    }
    values_.push_back(value);
    result_.loops[entry.loop].included += result_.entries[i].included ? 1 : 0;
  }
}

// Also notes each result's weight.
LinearForm ComparisonGraph::weighted_sum_of(std::size_t loop) {
  // Dividing by their sum makes a lone result's weight exactly 1, and its DoE exactly zero.
  const std::vector<double>& weights = consensus_.weights[loop];
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    sum += participants_.entries[i].loop == loop ? weights[i] : 0;
  LinearForm linear;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    linear.add(weights[i] / sum, without_offset(values_[i]));
    if (participants_.entries[i].loop == loop && *estimator_.has_derivative) {
      result_.entries[i].weight = weights[i] / sum;
    }
  }
  return linear;
}

LinearForm ComparisonGraph::add_reference(std::size_t loop) {
  ReferenceParts parts{comparison_,
                       tag_,
                       result_.loops[loop].loop,
                       result_.loops[loop],
                       workspace_.model,
                       workspace_.basis,
                       graphs_.centres[loop]};
  if (estimator_.estimated()) parts.weighted_sum = weighted_sum_of(loop);
  for (std::size_t i = 0; i < participants_.entries.size(); ++i) {
    if (participants_.entries[i].loop != loop || !result_.entries[i].included) continue;
    parts.included.push_back(graphs_.entries[i].deviation);
    const EntryResult& entry = result_.entries[i];
    parts.sample.values.push_back(workspace_.basis.value(without_offset(values_[i])));
    parts.sample.variances.push_back(square(entry.u));
    parts.sample.dof.push_back(entry.dof);
    parts.sample.pool_weights.push_back(pool_weight_of(entry.lab, comparison_.reference_settings));
    parts.labs.push_back(entry.lab);
  }
  if (const std::optional<std::size_t> pilot = participants_.pilot_entry[loop])
    parts.pilot = values_[*pilot];
  return (*estimator_.graph)(parts);
}

LinearForm ComparisonGraph::add_published(const PublishedReference& published) {
  Basis& basis = workspace_.basis;
  consensus_.weights = {published.weights};
  LinearForm sum;
  for (std::size_t i = 0; i < values_.size(); ++i)
    sum.add(published.weights[i], without_offset(values_[i]));
  if (published.u_unlisted > 0) {
    sum.add(1, basis.add(workspace_.model.input(joined(tag_, "laboratories that are not listed"),
                                                Distribution::normal(0, published.u_unlisted)),
                         0));
  }
  sum.offset = -basis.value(sum);
  LinearForm reference = basis.add(basis.quantity(sum), 0);
  reference.offset = published.value;
  return reference;
}

ComparisonGraph::Lab ComparisonGraph::merge_loops(LabResult& lab) {
  // Where the pilot is the whole reference of a loop, its DoE there says nothing of it.
  std::vector<std::size_t> entries = lab.entries;
  std::erase_if(entries, [&](std::size_t i) {
    return estimator_.estimated() && result_.entries[i].included &&
           result_.loops[participants_.entries[i].loop].included == 1;
  });
  const bool alone = entries.empty();
  if (alone) entries = {lab.entries[0]};
  std::vector<LinearForm> does;
  does.reserve(entries.size());
  for (const std::size_t i : entries)
    does.push_back(values_[i] - references_[participants_.entries[i].loop]);
  std::vector<double> weights{1.0};
  if (entries.size() > 1) {
    const CommonMean mean(workspace_.basis.covariance(does), square(result_.entries[entries[0]].u));
    weights = mean.weights();
    std::vector<double> values;
    values.reserve(does.size());
    for (const LinearForm& doe : does) values.push_back(workspace_.basis.value(doe));
    if (mean.dof() > 0 && !comparison_.simulated)
      lab.loops_agreement = consistency_of(mean.chi2(values), mean.dof());
  }
  Lab merged;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const std::size_t i = entries[k];
    merged.result.add(weights[k], values_[i]);
    merged.doe.add(weights[k], does[k]);
    merged.doe_without_tau.add(weights[k], stated_[i] - references_[participants_.entries[i].loop]);
  }
  if (alone)
    merged.doe = workspace_.basis.settled(merged.doe, square(result_.entries[entries[0]].u));
  return merged;
}

}  // namespace gumshoe::models
