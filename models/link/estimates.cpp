#include "models/link/estimates.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "engine/gum/linear.hpp"
#include "models/comparison/consensus.hpp"
#include "models/link/sampled_covariance.hpp"

namespace gumshoe::models {
namespace {

constexpr double kNegligibleVariance = 1e-13;

std::vector<double> inverse_variance_weights(const Matrix& covariance) {
  std::vector<double> weights;
  for (std::size_t k = 0; k < covariance.size(); ++k) weights.push_back(1 / covariance[k][k]);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return weights;
}

}  // namespace

LinkEstimates::LinkEstimates(const Link& link, std::vector<LinkEstimate> estimates,
                             Workspace& workspace, const engine::Simulator& simulator,
                             const Refuser& refuse, LinkResult& result)
    : link_(link),
      estimates_(std::move(estimates)),
      workspace_(workspace),
      refuse_(refuse),
      result_(result) {
  const Basis& basis = workspace.basis;
  typical_variance_ = std::numeric_limits<double>::max();
  for (const LinkEstimate& estimate : estimates_) {
    differences_.push_back(estimate.difference());
    values_.push_back(basis.value(differences_.back()));
    const LinearForm& own = estimate.results ? estimate.results->first : estimate.cipm;
    typical_variance_ = std::min(typical_variance_, basis.covariance({own})[0][0]);
  }
  covariance_ = basis.covariance(differences_);
  const bool analytic =
      std::all_of(differences_.begin(), differences_.end(),
                  [&](const LinearForm& form) { return basis.has_derivative(form); });
  if (!analytic && simulator.samples()) {
    check_joint_distribution(workspace.model, refuse);
    if (auto sampled = sampled_covariance(workspace, differences_, simulator.options())) {
      covariance_ = std::move(*sampled);
    } else {
      result.warnings.emplace_back(
          "Monte Carlo gives no covariance of the linking laboratories' differences, so their "
          "weights and uncertainties take only the linear part of the median");
    }
  }
  common_mean_.emplace(covariance_, typical_variance_);
  describe(simulator.options().coverage);
  test_consistency();
  switch (link.method) {
    case LinkMethod::full_covariance: weigh_by_covariance(); break;
    case LinkMethod::difference_of_means: subtract_means(); break;
    default: weigh_differences();
  }
  if (link.external_uncertainty) widen_to_external();
  settle_exact_link();
}

void LinkEstimates::describe(double coverage) {
  const Basis& basis = workspace_.basis;
  std::vector<Quantity> quantities;
  for (const LinkEstimate& estimate : estimates_) {
    quantities.push_back(basis.quantity(estimate.difference()));
    quantities.push_back(basis.quantity(
        estimate.results ? estimate.results->first - estimate.results->second : LinearForm()));
  }
  const std::vector<GumResult> gum = engine::gum_results(workspace_.model, quantities, coverage);
  for (std::size_t k = 0; k < estimates_.size(); ++k) {
    LinkEstimate& estimate = estimates_[k];
    Observation& observation = estimate.observation;
    const double variance = std::max(covariance_[k][k], 0.0);
    LinkingLab lab{observation.name, basis.value(estimate.cipm), basis.value(estimate.regional),
                   values_[k],       std::sqrt(variance),        gum[2 * k].dof};
    observation.value = lab.difference;
    observation.dof = lab.dof;
    if (estimate.results) {
      lab.u_transfer = gum[2 * k + 1].u;
      lab.transfer_dof = gum[2 * k + 1].dof;
      if (std::isfinite(lab.dof)) observation.estimated = {{lab.lab, lab.dof, variance}};
    }
    result_.linking_labs.push_back(std::move(lab));
  }
}

void LinkEstimates::test_consistency() {
  if (common_mean_->contradicted_by(values_)) {
    refuse_(
        "the covariance of the linking laboratories' differences is singular: it says that they "
        "must agree exactly, but they do not. A laboratory correlation of 1 leaves no room for a "
        "result to change between the comparisons: lower it");
  }
  if (common_mean_->dof() > 0) {
    result_.consistency = consistency_of(common_mean_->chi2(values_), common_mean_->dof());
  }
}

void LinkEstimates::weigh_by_covariance() {
  double added = 0;
  if (const std::optional<Consistency>& found = result_.consistency) {
    const double critical =
        engine::chi_squared_quantile(1 - link_.significance, static_cast<double>(found->dof));
    if (found->chi2 > critical) {
      // With this much added, χ² would pass even if the ℓₖ had no variance of their own.
      double ample = 0;
      for (const double value : values_) ample += 2 * square(value - values_[0]) / critical;
      added = ample * engine::bracketed_root(
                          [&](double share) {
                            return common_mean_->chi2(values_, share * ample) - critical;
                          },
                          0, 1);
    }
  }
  result_.u_added = std::sqrt(added);
  const std::vector<double> weights = common_mean_->weights(added);
  combine(weights);
  for (std::size_t k = 0; k < weights.size() && added > 0; ++k) {
    const Quantity error = workspace_.model.input("link " + result_.linking_labs[k].lab + ": added",
                                                  Distribution::normal(0, *result_.u_added));
    link_form_.add(weights[k], workspace_.basis.add(error, 0));
  }
}

void LinkEstimates::weigh_differences() {
  if (estimates_.size() == 1) return combine({1});
  for (std::size_t k = 0; k < estimates_.size(); ++k) {
    if (covariance_[k][k] > kNegligibleVariance * typical_variance_) continue;
    refuse_(
        fmt::format("the difference of '{}' has no uncertainty, so its weight would be infinite: "
                    "link by the full covariance, or through that laboratory alone",
                    result_.linking_labs[k].lab));
  }
  combine(inverse_variance_weights(covariance_));
}

void LinkEstimates::subtract_means() {
  const auto mean_of = [&](LinearForm LinkEstimate::*doe,
                           LinearForm std::pair<LinearForm, LinearForm>::*result) {
    std::vector<LinearForm> results;
    for (const LinkEstimate& estimate : estimates_) results.push_back((*estimate.results).*result);
    const std::vector<double> weights =
        inverse_variance_weights(workspace_.basis.covariance(results));
    LinearForm mean;
    for (std::size_t k = 0; k < weights.size(); ++k) mean.add(weights[k], estimates_[k].*doe);
    return mean;
  };
  const LinearForm cipm = mean_of(&LinkEstimate::cipm, &std::pair<LinearForm, LinearForm>::first);
  const LinearForm regional =
      mean_of(&LinkEstimate::regional, &std::pair<LinearForm, LinearForm>::second);
  result_.mean_cipm = workspace_.basis.value(cipm);
  result_.mean_regional = workspace_.basis.value(regional);
  link_form_ = cipm - regional;
}

void LinkEstimates::combine(const std::vector<double>& weights) {
  for (std::size_t k = 0; k < weights.size(); ++k) {
    link_form_.add(weights[k], differences_[k]);
    result_.linking_labs[k].weight = weights[k];
  }
}

// The excess is one more error of the link, so that every linked figure carries it.
void LinkEstimates::widen_to_external() {
  if (!result_.consistency) return;
  const std::vector<LinkingLab>& labs = result_.linking_labs;
  double stated = 0;
  double added = 0;
  if (labs[0].weight) {
    for (std::size_t j = 0; j < labs.size(); ++j) {
      added += square(*labs[j].weight * result_.u_added.value_or(0));
      for (std::size_t k = 0; k < labs.size(); ++k)
        stated += *labs[j].weight * *labs[k].weight * covariance_[j][k];
    }
  } else {
    stated = workspace_.basis.covariance({link_form_})[0][0];
  }
  const double excess = stated * (square(result_.consistency->birge) - 1) - added;
  result_.u_excess = std::sqrt(std::max(excess, 0.0));
  if (excess <= kNegligibleVariance * typical_variance_) return;
  const Quantity error =
      workspace_.model.input("link: excess scatter", Distribution::normal(0, *result_.u_excess));
  link_form_.add(1, workspace_.basis.add(error, 0));
}

// If both references are the same mean of the linking laboratories, that mean of the ℓₖ is exactly
// zero. What rounding leaves of it must not pass for a result.
void LinkEstimates::settle_exact_link() {
  link_form_ = workspace_.basis.settled(link_form_, typical_variance_);
  if (!link_form_.terms.empty()) return;
  result_.warnings.emplace_back(
      "the link has no uncertainty: the linking laboratories' errors cancel, as they do when these "
      "laboratories alone make both reference values, or when their correlation is 1");
}

}  // namespace gumshoe::models
