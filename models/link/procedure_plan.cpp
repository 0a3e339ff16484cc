#include "models/link/procedure_plan.hpp"

#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "models/link/linking_labs.hpp"
#include "models/procedure/simulation.hpp"

namespace gumshoe::models {
namespace {

class LinkPlanner {
 public:
  LinkPlanner(const LinkParts& parts, double coverage) : parts_(parts), coverage_(coverage) {
    const Link& link = parts.link;
    plan_.method = link.method;
    plan_.ratio = link.form == LinkForm::ratio;
    plan_.apply = link.apply;
    plan_.link_uncertainty = link.link_uncertainty;
    plan_.external_uncertainty = link.external_uncertainty;
    if (const std::optional<Consistency>& test = parts.result.consistency) {
      plan_.dof = static_cast<double>(test->dof);
      plan_.critical_chi2 = engine::chi_squared_quantile(1 - link.significance, plan_.dof);
    }
    add_side(parts.regional, "regional", plan_.regional, regional_errors_);
    add_side(parts.cipm, "CIPM", plan_.cipm, cipm_errors_);
    const std::size_t first_stated = add_stated_differences();
    scale_covariance();
    add_differences(first_stated);
    add_figures();
    limit_trials();
  }

  LinkProcedurePlan finish(const Refuser& refuse) {
    constexpr std::uint64_t kFewestUsefulTrials = 1000;
    constexpr std::size_t kMostErrorsAgainstR = 200;
    constexpr int kSteps = 5;
    if (plan_.most_trials.value_or(kFewestUsefulTrials) < kFewestUsefulTrials)
      return std::move(plan_);
    const Link& link = parts_.link;
    plan_.true_draw = draw([&](const std::string& lab) {
      const auto own = link.true_lab_correlations.find(lab);
      if (own != link.true_lab_correlations.end()) return own->second;
      return link.true_lab_correlation.value_or(stated_correlation(link, lab).value_or(0));
    });
    if (!plan_.true_draw) {
      refuse(
          "no errors can have the true laboratory correlation between the comparisons together "
          "with the correlations within them: lower it");
    }
    if (!from_comparisons(link)) return std::move(plan_);
    const auto draw_at = [&](double r) { return draw([r](const std::string&) { return r; }); };
    plan_.uncorrelated_draw = draw_at(0);
    if (link.against_correlation && !plan_.most_trials && plan_.size() <= kMostErrorsAgainstR) {
      for (int step = 0; step <= kSteps; ++step) {
        const double r = step / double{kSteps};
        plan_.draws_against_r.emplace_back(r, draw_at(r));
      }
    }
    return std::move(plan_);
  }

 private:
  using Side = LinkProcedurePlan::Side;
  using Indices = std::vector<std::size_t>;

  void add_error(const std::string& name, LinearForm form, double tau = 0, double bias = 0) {
    plan_.errors.push_back({name, bias, false});
    forms_.push_back(std::move(form));
    taus_.push_back(tau);
  }

  void add_estimated(const std::string& name, double dof, double variance) {
    const auto [known, is_new] = estimates_.try_emplace(name, estimates_.size());
    if (is_new) plan_.estimates.emplace_back(name, dof);
    plan_.errors.back().estimated.push_back({known->second, variance});
  }

  void add_entry(ComparisonGraph& graph, const std::string& tag, std::size_t entry) {
    const Observation& seen = graph.observations()[entry];
    add_error(joined(tag, seen.name), graph.stated(entry), graph.result().tau.value_or(0),
              seen.bias);
    plan_.errors.back().has_tau = graph.result().tau.has_value();
    for (const EstimatedVariance& part : seen.estimated) {
      // A laboratory's own component may share its estimate with the other comparison.
      std::string name = joined(tag, part.estimate);
      for (const ErrorSource& source : graph.entry(entry).own) {
        if (source.estimate.ends_with(" " + part.estimate)) name = source.estimate;
      }
      add_estimated(name, part.dof, part.variance);
    }
  }

  // A reference that no trial estimates is a fixed sum of the results, and an error of its own.
  void fix_weights(const ComparisonGraph& graph, const std::string& tag, const Indices& order,
                   Side& side) {
    const Matrix& published = graph.consensus().weights;
    for (std::size_t l = 0; l < side.references; ++l) {
      std::vector<double>& weights = side.fixed_weights.emplace_back();
      LinearForm rest = graph.reference(l);
      for (const std::size_t i : order) {
        weights.push_back(published.empty() ? graph.reference(l).coefficient_of(graph.stated(i))
                                            : published[l][i]);
        rest.add(-weights.back(), graph.stated(i));
      }
      weights.resize(order.size() + l);
      weights.push_back(1);
      add_error(joined(tag, joined("reference", graph.result().loops[l].loop)), rest);
    }
  }

  void add_side(ComparisonGraph* graph, const std::string& tag, Side& side, Indices& errors) {
    side.begin = side.end = plan_.size();
    side.first_reference = plan_.references;
    if (graph == nullptr) return;
    const std::vector<Observation>& observations = graph->observations();
    side.evaluation = graph->consensus().procedure;
    side.references = graph->result().loops.size();
    plan_.references += side.references;
    plan_.approximate =
        plan_.approximate || !*definition_of(graph->input().reference).has_derivative;

    // By name, as the evaluation has them, so that the order of a table decides nothing.
    Indices order = side.evaluation ? side.evaluation->source : Indices();
    std::map<std::string, std::size_t> others;
    for (std::size_t i = 0; i < observations.size(); ++i) others[observations[i].name] = i;
    for (const std::size_t i : order) others.erase(observations[i].name);
    for (const auto& other : others) order.push_back(other.second);
    errors.resize(order.size());
    for (const std::size_t i : order) {
      errors[i] = plan_.size();
      add_entry(*graph, tag, i);
    }
    if (!side.evaluation) fix_weights(*graph, tag, order, side);
    side.end = plan_.size();
  }

  std::size_t add_stated_differences() {
    const std::size_t first = plan_.size();
    for (const LinkEstimate& estimate : parts_.estimates.estimates()) {
      if (estimate.results) continue;
      add_error("difference of " + estimate.observation.name, estimate.cipm);
      for (const EstimatedVariance& part : estimate.observation.estimated)
        add_estimated(part.estimate, part.dof, part.variance);
    }
    plan_.cipm.end = plan_.size();
    return first;
  }

  [[nodiscard]] double unit_of(std::size_t error) const {
    return error < plan_.regional.end ? plan_.regional.unit : plan_.cipm.unit;
  }

  void choose_units() {
    const auto typical_u = [&](std::size_t begin, std::size_t end) {
      std::vector<double> variances;
      for (std::size_t i = begin; i < end; ++i) {
        if (stated_[i][i] > 0) variances.push_back(stated_[i][i]);
      }
      return std::sqrt(middle_value(variances));
    };
    if (plan_.ratio) {
      for (Side* side : {&plan_.regional, &plan_.cipm})
        side->unit = typical_u(side->begin, side->end);
    } else {
      plan_.regional.unit = plan_.cipm.unit = typical_u(0, plan_.size());
    }
  }

  void scale_covariance() {
    constexpr double kRoundingNoise = 1e-12;
    const std::size_t size = plan_.size();
    stated_ = parts_.basis.covariance(forms_);
    choose_units();
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) stated_[i][j] /= unit_of(i) * unit_of(j);
      for (SparseEntry& part : plan_.errors[i].estimated) part.value /= square(unit_of(i));
      plan_.errors[i].bias /= unit_of(i);
      stated_[i][i] = std::max(stated_[i][i], 0.0);
      plan_.covariance.push_back(stated_[i][i]);
    }
    plan_.covariance.push_back(0);
    for (std::size_t i = 0; i < size; ++i) {
      plan_.row_begin.push_back(plan_.off_diagonal.size());
      for (std::size_t j = 0; j < size; ++j) {
        if (i == j) continue;
        if (j < i) stated_[i][j] = stated_[j][i];
        // What is left of a reference once its results are taken out is free of them.
        const double greater = std::max(stated_[i][i], stated_[j][j]);
        if (std::abs(stated_[i][j]) <= kRoundingNoise * std::min(greater, 1.0)) stated_[i][j] = 0;
        if (stated_[i][j] == 0) continue;
        plan_.off_diagonal.push_back({i, j, j < i ? slot(j, i) : plan_.covariance.size()});
        if (j > i) plan_.covariance.push_back(stated_[i][j]);
      }
    }
    plan_.row_begin.push_back(plan_.off_diagonal.size());
  }

  [[nodiscard]] std::size_t slot(std::size_t row, std::size_t column) const {
    if (row == column) return row;
    const auto at = [&](std::size_t r) {
      return plan_.off_diagonal.begin() + static_cast<std::ptrdiff_t>(plan_.row_begin[r]);
    };
    const auto found =
        std::lower_bound(at(row), at(row + 1), column,
                         [](const auto& entry, std::size_t j) { return entry.column < j; });
    return found != at(row + 1) && found->column == column ? found->slot : plan_.size();
  }

  [[nodiscard]] Indices slots_among(std::size_t first_term, std::size_t end) const {
    Indices slots;
    for (std::size_t a = first_term; a < end; ++a) {
      for (std::size_t b = first_term; b < end; ++b)
        slots.push_back(slot(plan_.terms[a].error, plan_.terms[b].error));
    }
    return slots;
  }

  std::size_t close_doe(std::size_t first_term) {
    plan_.does.push_back(
        {first_term, plan_.terms.size() - first_term, slots_among(first_term, plan_.terms.size())});
    return plan_.does.size() - 1;
  }

  // Without its reference it is the result alone, as a ratio needs it.
  std::size_t add_doe(const ComparisonGraph& graph, std::size_t lab, bool with_reference) {
    const bool is_cipm = &graph == parts_.cipm;
    const auto [known, is_new] = does_.try_emplace({is_cipm, lab, with_reference});
    if (!is_new) return known->second;
    const std::size_t first_term = plan_.terms.size();
    for (const std::size_t i : graph.result().labs[lab].entries) {
      if (graph.lab(lab).result.coefficient_of(graph.stated(i)) == 0) continue;
      const std::size_t reference = (is_cipm ? plan_.cipm : plan_.regional).first_reference +
                                    graph.participants().entries[i].loop;
      plan_.terms.push_back({(is_cipm ? cipm_errors_ : regional_errors_)[i],
                             with_reference ? reference : plan_.references});
    }
    return known->second = close_doe(first_term);
  }

  void add_differences(std::size_t next_stated) {
    const Basis& basis = parts_.basis;
    const std::vector<LinkEstimate>& estimates = parts_.estimates.estimates();
    std::vector<double> variances;
    for (const LinkEstimate& estimate : estimates) {
      if (!estimate.results) {
        plan_.terms.push_back({next_stated++, plan_.references});
        plan_.differences.push_back({close_doe(plan_.terms.size() - 1)});
        continue;
      }
      const auto doe_in = [&](const ComparisonGraph& graph, Side& side) {
        const std::size_t lab = *graph.participants().find_lab(estimate.observation.name);
        side.true_value +=
            basis.value(graph.lab(lab).result) / side.unit / static_cast<double>(estimates.size());
        return add_doe(graph, lab, !plan_.ratio);
      };
      plan_.differences.push_back(
          {doe_in(*parts_.cipm, plan_.cipm), doe_in(*parts_.regional, plan_.regional)});
    }
    plan_.linking_terms = plan_.terms.size();
    plan_.linking_slots = slots_among(0, plan_.linking_terms);
    for (const auto& difference : plan_.differences)
      variances.push_back(
          plan_.covariance[plan_.terms[plan_.does[difference.cipm].first_term].error]);
    plan_.typical_variance = *std::min_element(variances.begin(), variances.end()) /
                             (plan_.ratio ? square(plan_.cipm.true_value) : 1);
  }

  void add_figures() {
    const double normal_k = engine::coverage_factor(coverage_, kInfiniteDof);
    const auto k_of = [&](const QuantityResult& quantity) {
      return quantity.gum.u ? engine::coverage_factor(coverage_, quantity.gum.dof) : normal_k;
    };
    const LinkResult& result = parts_.result;
    plan_.link_k = k_of(result.link);
    for (const QuantityResult& reference : result.linked_references)
      plan_.reference_k.push_back(k_of(reference));
    for (std::size_t i = 0; i < result.linked_does.size(); ++i) {
      const std::optional<std::size_t> kept = parts_.kept_from_cipm[i];
      plan_.linked_does.push_back(
          {kept ? add_doe(*parts_.cipm, *kept, true)
                : add_doe(*parts_.regional, i, !(plan_.ratio && plan_.apply)),
           !kept, k_of(result.linked_does[i].quantity)});
    }
  }

  // From a count of operations, as for one comparison.
  void limit_trials() {
    constexpr double kMostOperations = 4e10;
    constexpr double kQuick = 2e4;
    const auto count = [](std::size_t number) { return static_cast<double>(number); };
    const double labs = count(plan_.differences.size());
    const double operations = count(plan_.off_diagonal.size()) * count(plan_.references + 2) / 4 +
                              2 * square(count(plan_.linking_terms)) + labs * labs * labs / 2;
    if (operations > kQuick)
      plan_.most_trials = static_cast<std::uint64_t>(kMostOperations / operations);
    for (const Side* side : {&plan_.regional, &plan_.cipm}) {
      const std::optional<std::uint64_t> most =
          side->evaluation ? most_trials(*side->evaluation) : std::nullopt;
      if (most) plan_.most_trials = std::min(plan_.most_trials.value_or(*most), *most / 2);
    }
  }

  [[nodiscard]] std::optional<LinkProcedurePlan::Draw> draw(
      const std::function<double(const std::string&)>& correlation_of) const {
    Matrix covariance = stated_;
    for (std::size_t i = 0; i < plan_.size(); ++i)
      covariance[i][i] += square(taus_[i] / unit_of(i));
    for (const SharedError& shared : parts_.shared_errors) {
      const std::size_t i = cipm_errors_[shared.first_entry];
      const std::size_t j = regional_errors_[shared.second_entry];
      covariance[i][j] = covariance[j][i] =
          (shared.common + correlation_of(shared.lab) * shared.correlated) /
          (unit_of(i) * unit_of(j));
    }
    std::optional<SparseRows> factor = triangular_factor(covariance);
    if (!factor) return std::nullopt;
    return {{std::move(*factor)}};
  }

  const LinkParts& parts_;
  double coverage_;
  LinkProcedurePlan plan_;
  std::vector<LinearForm> forms_;  // of the errors
  std::vector<double> taus_;
  Matrix stated_;
  Indices regional_errors_;  // by entry
  Indices cipm_errors_;
  std::map<std::string, std::size_t> estimates_;
  std::map<std::tuple<bool, std::size_t, bool>, std::size_t> does_;
};

}  // namespace

LinkProcedurePlan plan_link_procedure(const LinkParts& parts, double coverage,
                                      const Refuser& refuse) {
  return LinkPlanner(parts, coverage).finish(refuse);
}

}  // namespace gumshoe::models
