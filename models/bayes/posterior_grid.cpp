#include "models/bayes/posterior_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/distributions/functions.hpp"
#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

// A row's nodes lie at kStretch·sinh(k·step) widths from its centre.
constexpr double kStretch = 2;
constexpr double kFineStep = 0.125;
constexpr int kFineNodes = 36;
constexpr std::size_t kFineRows = 64;

std::vector<double> node_offsets(int each_side, double step) {
  std::vector<double> offsets;
  for (int k = -each_side; k <= each_side; ++k) offsets.push_back(kStretch * std::sinh(k * step));
  return offsets;
}

// The part of a node's weight that lies below a point `t` steps above it. This kernel, of sixth
// order, makes a distribution function nearly as exact as the sums are.
double share_below(double t) {
  if (std::abs(t) > 8) return t > 0 ? 1 : 0;
  const double density = std::exp(-t * t / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  return std::erfc(-t / std::numbers::sqrt2) / 2 + t * (7 - t * t) * density / 8;
}

}  // namespace

PosteriorGrid::PosteriorGrid(const LoopSample& sample, Effects effects, Fineness fineness)
    : origin_(median_of(sample.values)),
      unit_(median_of(standard_uncertainties(sample))),
      effects_(effects) {
  for (std::size_t i = 0; i < sample.values.size(); ++i) {
    values_.push_back((sample.values[i] - origin_) / unit_);
    variances_.push_back(sample.variances[i] / square(unit_));
  }
  const auto count = static_cast<double>(values_.size());
  const auto [lowest, highest] = std::ranges::minmax(values_);
  const auto [least_variance, most_variance] = std::ranges::minmax(variances_);
  // Where the results give a prior no width, the median u does.
  const auto or_unit = [](double width) { return width > 1e-9 ? width : 1; };
  const ReferenceSettings& settings = sample.settings;
  tau_prior_ = settings.tau_prior ? *settings.tau_prior / unit_ : or_unit(scaled_mad(values_));
  sigma_prior_ = settings.sigma_prior.value_or(unit_) / unit_;
  prior_centre_ = mean_of(values_);
  if (settings.mean_prior == MeanPrior::decision_tree)
    per_prior_variance_ = 1 / square(or_unit(std::sqrt(sample_variance(values_))));

  const bool fine = fineness == Fineness::fine;
  const double reach = highest - lowest;
  const Likelihood::Spacing spacing{fine ? 1.0 : 1.7, fine ? 14.0 : 5.0, reach,
                                    count * std::log1p(reach / std::sqrt(least_variance))};
  for (std::size_t i = 0; i < values_.size(); ++i)
    likelihoods_.emplace_back(effects, std::sqrt(variances_[i]), sample.dof[i], sigma_prior_,
                              spacing);

  // Far above the results' range, the posterior mean of τ² gathers as τ^(2 − n).
  tau_knee_ = std::min(std::sqrt(least_variance), tau_prior_);
  const double bulk = std::max({reach, tau_prior_, std::sqrt(most_variance)});
  const double top =
      std::asinh(bulk / tau_knee_ * std::exp((fine ? 14 : 7) / std::max(count - 2, 1.0)));
  const double step = fine ? 0.4 : std::min(0.5, 1 / std::sqrt(count));
  lay_rows(0, top, static_cast<std::size_t>(std::ceil(top / step)),
           fine ? node_offsets(12, 0.25) : node_offsets(6, 0.33));
  if (!fine) return;

  double low = top;
  double high = 0;
  const double typical_tau = std::ranges::max(rows_, {}, &Row::mass).tau;
  for (const Row& row : rows_) {
    if (row.mass * (1 + square(row.tau / typical_tau)) < 1e-9) continue;
    low = std::min(low, row.z - step_);
    high = std::max(high, row.z + step_);
  }
  lay_rows(low < step_ ? 0 : low, high, kFineRows, node_offsets(kFineNodes, kFineStep));
}

// Of μ given τ, were every σ known and the effects Gaussian.
double PosteriorGrid::width_at(double tau) const {
  double precision = per_prior_variance_;
  for (const double variance : variances_) precision += 1 / (variance + tau * tau);
  return 1 / std::sqrt(precision);
}

// Each row starts from the mean and the spread that the row above it found.
void PosteriorGrid::lay_rows(double low, double high, std::size_t count,
                             const std::vector<double>& offsets) {
  step_ = (high - low) / static_cast<double>(count);
  offsets_ = offsets;
  double centre = prior_centre_;
  double widening = 1;
  const auto follow = [&](const Row& row) {
    centre = row.centre + row.offsets.mean();
    widening = std::max(std::sqrt(row.offsets.variance()), row.width / 3) / width_at(row.tau);
  };
  for (const Row& row : rows_) {
    if (row.z >= high - step_) follow(row);
  }
  rows_.clear();
  for (std::size_t k = 0; k < count; ++k) {
    const double z = high - (static_cast<double>(k) + 0.5) * step_;
    const double tau = tau_knee_ * std::sinh(z);
    for (Likelihood& likelihood : likelihoods_) likelihood.set_tau(tau);
    Row row;
    // Again, if the row missed where μ lies.
    for (int attempt = 0; attempt < 20; ++attempt) {
      row = {z, tau, centre, widening * width_at(tau)};
      fill(row);
      follow(row);
      const double spread = std::sqrt(row.offsets.variance()) / row.width;
      if (std::abs(row.offsets.mean()) < row.width && spread > 0.5 && spread < 1.5) break;
      if (attempt > 0 && !rows_.empty() && row.log_mass < rows_.back().log_mass - 1e3) break;
    }
    rows_.push_back(std::move(row));
  }
  const double greatest = std::ranges::max(rows_, {}, &Row::log_mass).log_mass;
  double total = 0;
  for (Row& row : rows_) total += row.mass = std::exp(row.log_mass - greatest);
  mean_ = 0;
  for (Row& row : rows_) mean_ += (row.mass /= total) * (row.centre + row.offsets.mean());
}

// A short batch repeats the last node.
Likelihood::Batch PosteriorGrid::residuals(double value, const Row& row, std::size_t first) const {
  Likelihood::Batch batch{};
  for (std::size_t k = 0; k < batch.size(); ++k)
    batch[k] = value - mu_at(row, std::min(first + k, offsets_.size() - 1));
  return batch;
}

void PosteriorGrid::fill(Row& row) {
  row.shares.assign(offsets_.size(), 0);
  for (std::size_t first = 0; first < offsets_.size(); first += Likelihood::kBatch) {
    const std::size_t count = std::min(Likelihood::kBatch, offsets_.size() - first);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Likelihood::Batch logs = likelihoods_[i].log_at(residuals(values_[i], row, first));
      for (std::size_t k = 0; k < count; ++k) row.shares[first + k] += logs[k];
    }
  }
  // Student's t with ν = 3, unless the prior is flat.
  for (std::size_t k = 0; per_prior_variance_ > 0 && k < offsets_.size(); ++k)
    row.shares[k] -= 2 * std::log1p(square(mu_at(row, k) - prior_centre_) * per_prior_variance_);
  const double greatest = std::ranges::max(row.shares);
  for (std::size_t k = 0; k < offsets_.size(); ++k) {
    row.shares[k] =
        std::exp(row.shares[k] - greatest) * std::sqrt(square(kStretch) + square(offsets_[k]));
    row.offsets.add(row.shares[k], row.width * offsets_[k]);
  }
  for (double& share : row.shares) share /= row.offsets.weight;
  row.log_mass = greatest + std::log(row.offsets.weight * row.width * std::cosh(row.z) /
                                     (1 + square(row.tau / tau_prior_)));
}

NormalMixture PosteriorGrid::error_of_mean() const {
  NormalMixture error;
  for (const Row& row : rows_) {
    error.add(row.mass, unit_ * (row.centre + row.offsets.mean() - mean_),
              square(unit_) * row.offsets.variance());
  }
  return error;
}

double PosteriorGrid::probability_below(double value) const {
  double sum = 0;
  for (const Row& row : rows_) {
    const double offset = ((value - origin_) / unit_ - row.centre) / row.width;
    const double position = std::asinh(offset / kStretch) / kFineStep + kFineNodes;
    for (std::size_t k = 0; k < row.shares.size(); ++k)
      sum += row.mass * row.shares[k] * share_below(position - static_cast<double>(k));
  }
  return sum;
}

double PosteriorGrid::tau_mean() const {
  double sum = 0;
  for (const Row& row : rows_) sum += row.mass * row.tau;
  // τ, unlike its posterior, is odd in z: the midpoint rule has an error at zero.
  const Row& last = rows_.back();
  if (last.z < step_) sum -= last.mass * tau_knee_ * step_ / 24;
  return unit_ * sum;
}

// The posterior is even in z, so each row has its mirror image below zero.
double PosteriorGrid::tau_median() const {
  const auto excess = [&](double z) {
    double sum = -0.5;
    for (const Row& row : rows_)
      sum += row.mass * (share_below((z - row.z) / step_) + share_below((z + row.z) / step_) - 1);
    return sum;
  };
  return unit_ * tau_knee_ * std::sinh(engine::bracketed_root(excess, 0, rows_[0].z + 9 * step_));
}

PosteriorGrid::Lab PosteriorGrid::included(std::size_t index) const {
  return spread_of(likelihoods_[index], values_[index]);
}

PosteriorGrid::Lab PosteriorGrid::excluded(double u) const {
  return spread_of(Likelihood(effects_, u / unit_, kInfiniteDof, sigma_prior_, {}), 0);
}

// For each τ and σ, a batch of neighbouring nodes of μ merges into one Gaussian part.
PosteriorGrid::Lab PosteriorGrid::spread_of(Likelihood likelihood, double value) const {
  constexpr double kNegligibleShare = 1e-10;
  Lab lab;
  for (const Likelihood::Node& node : likelihood.nodes())
    lab.variances.push_back(square(unit_ * node.sigma));
  std::vector<Likelihood::Batch> shares(lab.variances.size());
  for (const Row& row : rows_) {
    likelihood.set_tau(row.tau);
    std::vector<double>& given_tau = lab.shares.emplace_back(shares.size());
    for (std::size_t first = 0; first < offsets_.size(); first += Likelihood::kBatch) {
      const auto weights =
          std::span(row.shares)
              .subspan(first, std::min(Likelihood::kBatch, offsets_.size() - first));
      if (std::ranges::max(weights) < kNegligibleShare) continue;
      std::ignore = likelihood.log_at(residuals(value, row, first), shares);
      for (std::size_t s = 0; s < shares.size(); ++s) {
        Moments part;
        for (std::size_t k = 0; k < weights.size(); ++k)
          part.add(weights[k] * shares[s][k], unit_ * (mu_at(row, first + k) - mean_));
        if (part.weight < 1e-100) continue;
        given_tau[s] += part.weight;
        const double weight = row.mass * part.weight;
        const double variance = part.variance() + lab.variances[s];
        lab.mean_variance += weight * lab.variances[s];
        lab.without_tau.add(weight, part.mean(), variance);
        lab.doe.add(weight, part.mean(), variance + square(unit_ * row.tau));
      }
    }
  }
  return lab;
}

// Sums of two variances that lie within a fifth of each other merge into one part. With the effects
// added, the parts of all rows merge again, within a fiftieth.
NormalMixture PosteriorGrid::difference(const Lab& first, const Lab& second) const {
  constexpr double kBinsPerE = 5;
  constexpr double kPartsPerE = 50;
  const double least = first.variances[0] + second.variances[0];
  std::vector<std::size_t> bin_of;
  for (const double a : first.variances) {
    for (const double b : second.variances)
      bin_of.push_back(static_cast<std::size_t>(kBinsPerE * std::log((a + b) / least)));
  }
  std::vector<Moments> parts;
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    std::vector<Moments> bins(bin_of.back() + 1);
    for (std::size_t i = 0, k = 0; i < first.variances.size(); ++i) {
      for (std::size_t j = 0; j < second.variances.size(); ++j, ++k) {
        bins[bin_of[k]].add(first.shares[r][i] * second.shares[r][j],
                            first.variances[i] + second.variances[j]);
      }
    }
    const double effects = 2 * square(unit_ * rows_[r].tau);
    for (const Moments& bin : bins) {
      if (bin.weight < 1e-100) continue;
      const double variance = bin.mean() + effects;
      const auto part =
          static_cast<std::size_t>(std::fmax(kPartsPerE * std::log(variance / least), 0));
      if (part >= parts.size()) parts.resize(part + 1);
      parts[part].add(rows_[r].mass * bin.weight, variance);
    }
  }
  NormalMixture mixture;
  for (const Moments& part : parts) {
    if (part.weight > 1e-100) mixture.add(part.weight, 0, part.mean());
  }
  return mixture;
}

}  // namespace gumshoe::models
