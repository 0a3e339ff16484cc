// The half of ComparisonGraph that asks for figures and derives others from them.

#include <fmt/core.h>

#include <cmath>

#include "models/comparison/comparison_graph.hpp"
#include "models/procedure/simulation.hpp"

namespace gumshoe::models {
namespace {

void warn_of_last_two(const ComparisonResult& result, std::vector<std::string>& warnings) {
  for (const LoopResult& loop : result.loops) {
    const bool discrepant =
        std::any_of(result.labs.begin(), result.labs.end(), [&](const LabResult& lab) {
          const EntryResult& entry = result.entries[lab.entries[0]];
          return entry.included && entry.loop == loop.loop && std::abs(lab.doe.en.value_or(0)) > 1;
        });
    if (loop.included > kLeastKept || !discrepant) continue;
    warnings.push_back(fmt::format(
        "the last two results{} disagree, with |En| > 1, but the rule cannot tell which is wrong "
        "and keeps both",
        in_loop(loop.loop)));
  }
}

}  // namespace

void ComparisonGraph::ask(Outputs& outputs) {
  for (std::size_t l = 0; l < references_.size(); ++l) {
    LoopResult& loop = result_.loops[l];
    outputs.ask(Outputs::reference, joined(tag_, joined("reference", loop.loop)), references_[l],
                loop.reference);
  }
  for (std::size_t i = 0; i < labs_.size(); ++i) {
    LabResult& lab = result_.labs[i];
    const std::string name = joined(tag_, "d(" + lab.lab + ")");
    outputs.ask(name, labs_[i].doe, lab.doe);
    if (result_.tau.value_or(0) > 0) {
      outputs.ask(name + " without tau", labs_[i].doe_without_tau, lab.doe_without_tau.emplace());
    }
  }
  if (comparison_.bilateral != Bilateral::none) ask_pairs(outputs);
}

void ComparisonGraph::ask_pairs(Outputs& outputs) {
  Basis& basis = workspace_.basis;
  const std::size_t count = labs_.size();
  result_.bilateral.reserve(count * (count - 1) / 2);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i + 1; j < count; ++j) {
      BilateralEquivalence& pair = result_.bilateral.emplace_back(BilateralEquivalence{i, j});
      std::optional<std::string> name;
      if (validates_pairs_) {
        name = joined(tag_, fmt::format("d({}) - d({})", result_.labs[i].lab, result_.labs[j].lab));
      }
      outputs.ask_pair(name, labs_[i].doe - labs_[j].doe, pair);
      if (!result_.tau) continue;
      const Form stated = labs_[i].doe_without_tau - labs_[j].doe_without_tau;
      pair.u_without_tau = std::sqrt(std::max(basis.covariance(stated, stated).value_or(0), 0.0));
    }
  }
  if (comparison_.reference == Reference::median) return;
  result_.doe_covariance.assign(count, std::vector<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      result_.doe_covariance[i][j] = result_.doe_covariance[j][i] =
          basis.covariance(labs_[i].doe, labs_[j].doe).value_or(0);
    }
  }
}

// Each reference's propagated variance is exchanged for the one by scatter.
void ComparisonGraph::use_scatter() {
  bool negative = false;
  const auto exchanged = [&](const Form& form, std::optional<double> u) -> std::optional<double> {
    if (!u) return u;
    double variance = square(*u);
    for (std::size_t l = 0; l < references_.size(); ++l) {
      const LoopResult& loop = result_.loops[l];
      const double share = square(form.coefficient_of(references_[l]));
      if (share == 0 || !loop.u_scatter) continue;
      const std::optional<double> propagated = reported_u(loop.reference);
      if (!propagated) return std::nullopt;
      variance += share * (square(*loop.u_scatter) - square(*propagated));
    }
    negative = negative || variance < 0;
    return variance < 0 ? std::nullopt : std::optional(std::sqrt(variance));
  };
  const auto exchange = [&](const Form& form, auto& figures) {
    figures.u = exchanged(form, figures.u);
    figures.en = normalised_error(figures.d, figures.u);
  };
  for (std::size_t i = 0; i < labs_.size(); ++i) {
    LabResult& lab = result_.labs[i];
    exchange(labs_[i].doe, lab.doe);
    if (lab.doe_without_tau) exchange(labs_[i].doe_without_tau, *lab.doe_without_tau);
  }
  for (BilateralEquivalence& pair : result_.bilateral) {
    const Form form = labs_[pair.first].doe - labs_[pair.second].doe;
    exchange(form, pair);
    pair.u_without_tau = exchanged(form, pair.u_without_tau);
  }
  if (negative) {
    result_.warnings.emplace_back(
        "the scatter is so small that it gives some degrees of equivalence a negative variance, so "
        "they have no u and no En: use the propagated uncertainty");
  }
}

ComparisonResult ComparisonGraph::finish(engine::Simulator& simulator, const std::string& prefix) {
  if (comparison_.use_scatter) use_scatter();
  for (LabResult& lab : result_.labs) {
    if (result_.tau == 0.0) lab.doe_without_tau = lab.doe;
  }
  if (comparison_.exclusion == ExclusionRule::en) warn_of_last_two(result_, result_.warnings);
  if (consensus_.procedure && comparison_.procedure && simulator.samples()) {
    simulate_procedure(std::move(*consensus_.procedure), simulator,
                       joined(joined(prefix, tag_), "procedure"), result_);
  }
  return std::move(result_);
}

}  // namespace gumshoe::models
