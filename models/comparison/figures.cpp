// The half of ComparisonGraph that asks for figures and derives others from them.

#include <fmt/core.h>

#include <cmath>

#include "models/comparison/comparison_graph.hpp"
#include "models/procedure/simulation.hpp"

namespace gumshoe::models {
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
      const LinearForm stated = labs_[i].doe_without_tau - labs_[j].doe_without_tau;
      pair.u_without_tau = std::sqrt(std::max(basis.covariance(stated, stated).value_or(0), 0.0));
    }
  }
  if (!*estimator_.has_derivative) return;
  result_.doe_covariance.assign(count, std::vector<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      result_.doe_covariance[i][j] = result_.doe_covariance[j][i] =
          basis.covariance(labs_[i].doe, labs_[j].doe).value_or(0);
    }
  }
}

void ComparisonGraph::choose_uncertainties() {
  bool differs = comparison_.use_scatter;
  for (LoopResult& loop : result_.loops) {
    const std::optional<double> propagated = reported_u(loop.reference);
    if (loop.u_scatter && (comparison_.use_scatter || comparison_.knapp_hartung)) {
      const double own = loop.replaced ? loop.replaced->u : propagated.value_or(0);
      const double u = std::max(*loop.u_scatter, comparison_.knapp_hartung ? own : 0);
      loop.replaced = {u, 2 * u, loop.scatter_k.value_or(0) * u};
    }
    if (!loop.replaced) continue;
    // JCGM 101 tests the propagated interval, so its verdict says nothing of another.
    loop.reference.validation.verdict = Verdict::not_applicable;
    differs = differs || loop.replaced->u != propagated;
  }
  if (!differs) return;
  exchange_uncertainties();
  if (tag_.empty() || comparison_.use_scatter) return;
  result_.warnings.emplace_back(
      "the link and the linked degrees of equivalence take the reference's propagated "
      "uncertainty, which is not the one reported for it");
}

// In every degree of equivalence, each reference's propagated variance gives way to its chosen one.
void ComparisonGraph::exchange_uncertainties() {
  bool negative = false;
  const auto exchanged = [&](const LinearForm& form,
                             std::optional<double> u) -> std::optional<double> {
    if (!u) return u;
    double variance = square(*u);
    for (std::size_t l = 0; l < references_.size(); ++l) {
      const LoopResult& loop = result_.loops[l];
      const double share = square(form.coefficient_of(references_[l]));
      if (share == 0 || !loop.replaced) continue;
      const std::optional<double> propagated = reported_u(loop.reference);
      if (!propagated) return std::nullopt;
      variance += share * (square(loop.replaced->u) - square(*propagated));
    }
    negative = negative || variance < 0;
    return variance < 0 ? std::nullopt : std::optional(std::sqrt(variance));
  };
  const auto exchange = [&](const LinearForm& form, auto& figures, QuantityResult* quantity) {
    const bool has_reference = std::ranges::any_of(references_, [&](const LinearForm& reference) {
      return form.coefficient_of(reference) != 0;
    });
    if (!has_reference) return;
    figures.u = exchanged(form, figures.u);
    figures.expanded = figures.u ? std::optional(2 * *figures.u) : std::nullopt;
    figures.en = normalised_error(figures.d, figures.expanded);
    if (quantity != nullptr) quantity->validation.verdict = Verdict::not_applicable;
  };
  for (std::size_t i = 0; i < labs_.size(); ++i) {
    LabResult& lab = result_.labs[i];
    exchange(labs_[i].doe, lab.doe, &lab.doe.quantity);
    if (!lab.doe_without_tau) continue;
    exchange(labs_[i].doe_without_tau, *lab.doe_without_tau, &lab.doe_without_tau->quantity);
  }
  for (BilateralEquivalence& pair : result_.bilateral) {
    const LinearForm form = labs_[pair.first].doe - labs_[pair.second].doe;
    const auto quantity =
        pair.quantity ? std::make_shared<QuantityResult>(*pair.quantity) : nullptr;
    exchange(form, pair, quantity.get());
    pair.quantity = quantity;
    pair.u_without_tau = exchanged(form, pair.u_without_tau);
  }
  if (negative) {
    result_.warnings.emplace_back(
        "the scatter is so small that it gives some degrees of equivalence a negative variance, so "
        "they have no u and no En: use the propagated uncertainty");
  }
}

ComparisonResult ComparisonGraph::finish(engine::Simulator& simulator, const std::string& prefix) {
  if (estimator_.posterior != nullptr) {
    estimator_.posterior(comparison_, simulator.options().coverage, result_);
  } else {
    choose_uncertainties();
  }
  for (std::size_t i = 0; i < labs_.size(); ++i)
    find_needed_uncertainty(i, sensitivity(labs_[i].doe, i), result_.labs[i].doe);
  for (LabResult& lab : result_.labs) {
    if (result_.tau == 0.0) lab.doe_without_tau = lab.doe;
  }
  if (const auto warnings_of = definition_of(comparison_.exclusion).warnings) {
    for (std::string& warning : warnings_of(result_))
      result_.warnings.push_back(std::move(warning));
  }
  if (consensus_.procedure && comparison_.procedure && simulator.samples()) {
    simulate_procedure(std::move(*consensus_.procedure), simulator,
                       joined(joined(prefix, tag_), "procedure"), result_);
  }
  return std::move(result_);
}

}  // namespace gumshoe::models
