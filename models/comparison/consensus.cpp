#include "models/comparison/consensus.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/distributions/functions.hpp"
#include "models/procedure/kernel.hpp"

namespace gumshoe::models {
namespace {

class Evaluation {
 public:
  Evaluation(const Comparison& comparison, const Participants& participants,
             const std::vector<Observation>& observations, const Matrix& covariance,
             const Refuser& refuse, ComparisonResult& result)
      : comparison_(comparison),
        participants_(participants),
        observations_(observations),
        covariance_(covariance),
        refuse_(refuse),
        result_(result) {}

  // With the pilot's or a given reference, χ² is an extra that need not exist.
  void test_consistency_alone() {
    if (shortage()) return;
    const Plan plan = plan_of_included({.significance = comparison_.significance});
    if (plan.singular_block() != nullptr) return;
    result_.consistency = result_.initial_consistency =
        consistency_of(assess(plan).chi2, plan.dof());
  }

  Consensus run(double coverage) {
    require_enough();
    Method method{&definition_of(comparison_.reference),
                  &definition_of(comparison_.exclusion),
                  comparison_.exclude_only_if_inconsistent,
                  comparison_.use_scatter || comparison_.knapp_hartung,
                  comparison_.mad_factor,
                  comparison_.significance,
                  comparison_.knapp_hartung,
                  comparison_.reference_settings,
                  comparison_.true_tau};
    Consensus consensus{.procedure = plan_of_included(method)};
    Plan plan = *consensus.procedure;
    require_solvable(plan);
    method.rule = plan.method.rule = &definition_of(ExclusionRule::none);
    Assessment found = assess(plan);
    if (!comparison_.simulated) {
      result_.initial_consistency = consistency_of(found.chi2, plan.dof());
      if (exclude(*consensus.procedure)) {
        require_enough();
        plan = plan_of_included(method);
        found = assess(plan);
      }
      result_.consistency = consistency_of(found.chi2, plan.dof());
      note_scatter(found, coverage);
    }
    if (*method.estimator->estimates_tau) result_.tau = found.tau;
    for (const LoopAssessment& loop : found.loops) {
      std::vector<double>& weights = consensus.weights.emplace_back(observations_.size());
      for (std::size_t i = 0; i < plan.size(); ++i) weights[plan.source[i]] = loop.weights[i];
    }
    return consensus;
  }

 private:
  [[nodiscard]] Plan plan_of_included(const Method& method) const {
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < observations_.size(); ++i) {
      if (result_.entries[i].included) chosen.push_back(i);
    }
    return {observations_, covariance_, chosen, result_.loops.size(), method};
  }

  // Why the included results are too few, and the entry to point at; nothing if they are enough.
  [[nodiscard]] std::optional<std::pair<std::string, std::size_t>> shortage() const {
    std::vector<std::size_t> count(result_.loops.size());
    std::size_t last_included = 0;
    for (std::size_t i = 0; i < observations_.size(); ++i) {
      if (!result_.entries[i].included) continue;
      ++count[observations_[i].loop];
      last_included = i;
    }
    for (std::size_t i = 0; i < observations_.size(); ++i) {
      if (count[observations_[i].loop] > 0) continue;
      const std::string& loop = result_.entries[i].loop;
      return {
          {fmt::format(
               "every result{} is excluded, which leaves {} empty and without a reference value",
               in_loop(loop), loop.empty() ? "the comparison" : "that loop"),
           i}};
    }
    if (*std::max_element(count.begin(), count.end()) > 1) return {};
    return {{count.size() > 1
                 ? "each loop has only one included result, so nothing can be compared"
                 : fmt::format("'{}' is the only laboratory left after the exclusions, but a "
                               "reference value needs at least two",
                               result_.entries[last_included].lab),
             last_included}};
  }

  void require_enough() const {
    if (const auto found = shortage())
      refuse_(found->first, participants_.entries[found->second].place());
    require_needs();
  }

  void require_needs() const {
    const EstimatorDefinition& estimator = definition_of(comparison_.reference);
    const auto needs = [&](const std::string& what) {
      refuse_(fmt::format("the reference '{}' needs {}", *estimator.name, what));
    };
    if (estimator.needs.own_uncertainty && result_.loops.size() > 1)
      needs(fmt::format("one loop, and there are {}", result_.loops.size()));
    const auto count =
        static_cast<std::size_t>(std::ranges::count(result_.entries, true, &EntryResult::included));
    if (count < estimator.needs.results)
      needs(fmt::format("at least {} included results, and there are {}", estimator.needs.results,
                        count));
    for (std::size_t i = 0; estimator.needs.independent_results && i < covariance_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (covariance_[i][j] == 0) continue;
        needs(fmt::format("independent results, and '{}' and '{}' are correlated",
                          observations_[j].name, observations_[i].name));
      }
    }
  }

  void require_solvable(const Plan& plan) const {
    if (const Block* block = plan.singular_block()) {
      const Entry& last = participants_.entries[plan.source[block->first + block->size - 1]];
      refuse_(
          fmt::format("the covariance of '{}', '{}'{} is singular: some difference between them "
                      "has no uncertainty, so χ² and least squares have no answer. Lower the "
                      "correlation, or keep one of them out of the reference",
                      plan.results[block->first].name, last.name,
                      block->size > 2 ? fmt::format(" and {} more", block->size - 2) : ""),
          last.place());
    }
    // These subtract u²(reference) from the variance of a result that alone decides the reference.
    if (!*plan.method.rule->uses_reference && !*plan.method.estimator->estimates_tau) return;
    for (const LoopPlan& loop : plan.loops) {
      std::vector<std::size_t> members = loop.members;
      std::sort(members.begin(), members.end(),
                [&](std::size_t a, std::size_t b) { return plan.variance[a] < plan.variance[b]; });
      if (members.size() < 2 || plan.variance[members[0]] > 1e-12 * plan.variance[members[1]])
        continue;
      const Entry& entry = participants_.entries[plan.source[members[0]]];
      refuse_(fmt::format("u of '{}' is a millionth of any other or less, which this reference or "
                          "exclusion rule cannot resolve: check its unit",
                          entry.name),
              entry.place());
    }
  }

  [[nodiscard]] std::vector<Exclusion> chosen_by_rule(const Plan& plan) const {
    if (!plan.method.rule->excludes()) return {};
    const Assessment found = assess(plan);
    if (found.search != SubsetSearch::found && !comparison_.frozen_exclusions) {
      refuse_(
          found.search == SubsetSearch::none
              ? "there is no consistent subset: no two results of a loop pass the χ² test. Use "
                "another exclusion rule, or a reference that estimates τ"
              : "the exact search for the largest consistent subset takes too long with so many "
                "correlated and discrepant results. Use the rule 'en', or exclude the plain "
                "outliers in the include column");
    }
    std::vector<Exclusion> chosen;
    for (std::size_t i = 0; i < plan.size(); ++i) {
      if (found.round[i] == 0) continue;
      const EntryResult& entry = result_.entries[plan.source[i]];
      chosen.push_back({entry.lab, entry.loop, *plan.method.rule->reason, found.round[i]});
      if (std::isfinite(found.statistic[i])) chosen.back().statistic = found.statistic[i];
    }
    std::sort(chosen.begin(), chosen.end(), [](const Exclusion& a, const Exclusion& b) {
      return std::tie(a.round, a.loop, a.lab) < std::tie(b.round, b.loop, b.lab);
    });
    return chosen;
  }

  // Whether anything more is excluded.
  bool exclude(const Plan& plan) {
    const std::vector<Exclusion> chosen = chosen_by_rule(plan);
    result_.unfrozen_exclusions.insert(result_.unfrozen_exclusions.end(), chosen.begin(),
                                       chosen.end());
    const std::size_t before = result_.exclusions.size();
    for (const Exclusion& exclusion : comparison_.frozen_exclusions.value_or(chosen)) {
      const auto entry = std::find_if(
          result_.entries.begin(), result_.entries.end(),
          [&](const EntryResult& e) { return e.lab == exclusion.lab && e.loop == exclusion.loop; });
      if (entry == result_.entries.end()) {
        refuse_(fmt::format("'{}' is to be excluded, but has no result{}", exclusion.lab,
                            in_loop(exclusion.loop)));
      }
      if (entry->included) result_.exclusions.push_back(exclusion);
      entry->included = false;
    }
    return result_.exclusions.size() > before;
  }

  void note_scatter(const Assessment& found, double coverage) {
    for (std::size_t l = 0; l < found.loops.size(); ++l) {
      if (found.loops[l].scatter_dof == 0) continue;
      result_.loops[l].u_scatter = found.loops[l].u_scatter;
      result_.loops[l].scatter_dof = found.loops[l].scatter_dof;
      result_.loops[l].scatter_k = engine::coverage_factor(coverage, found.loops[l].scatter_dof);
    }
  }

  const Comparison& comparison_;
  const Participants& participants_;
  const std::vector<Observation>& observations_;
  const Matrix& covariance_;
  const Refuser& refuse_;
  ComparisonResult& result_;
};

}  // namespace

Consistency consistency_of(double chi2, std::size_t dof) {
  const auto nu = static_cast<double>(dof);
  chi2 = std::max(chi2, 0.0);
  return {chi2, dof, engine::chi_squared_upper_p(chi2, nu), std::sqrt(chi2 / nu)};
}

Consensus find_consensus(const Comparison& comparison, const Participants& participants,
                         const std::vector<Observation>& observations, const Matrix& covariance,
                         const Refuser& refuse, double coverage, ComparisonResult& result) {
  result.unfrozen_exclusions = result.exclusions;
  Evaluation evaluation(comparison, participants, observations, covariance, refuse, result);
  if (definition_of(comparison.reference).estimated()) return evaluation.run(coverage);
  evaluation.test_consistency_alone();
  return {};
}

}  // namespace gumshoe::models
