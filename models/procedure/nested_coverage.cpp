#include "models/procedure/nested_coverage.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "engine/graph/joint.hpp"
#include "engine/random/hash.hpp"
#include "models/procedure/kernel.hpp"
#include "models/procedure/simulation.hpp"

namespace gumshoe::models {
namespace {

// Of each trial's own propagation. Student's k for so many makes up for the noise in its u.
constexpr std::size_t kInnerDraws = 128;

// The middles of equally likely intervals of Student's t.
std::vector<double> student_quantiles(double dof) {
  constexpr int kHalf = 512;
  std::vector<double> quantiles;
  for (int i = 0; i < kHalf; ++i) {
    const double t = engine::coverage_factor((i + 0.5) / kHalf, dof);
    quantiles.insert(quantiles.end(), {-t, t});
  }
  return quantiles;
}

void correlate_draws(const Plan& plan, const Block& block, Matrix& draws) {
  Matrix correlation;
  for (std::size_t i = 0; i < block.size; ++i) {
    const double* row = &plan.correlation[block.offset + i * block.size];
    correlation.emplace_back(row, row + block.size);
  }
  const engine::CorrelationFactor factor =
      engine::factor_correlations(std::move(correlation)).value();
  const auto of = [&](std::size_t row) -> auto& {
    return draws[block.first + factor.order[row]];
  };
  for (std::size_t row = block.size; row-- > 0;) {
    std::vector<double> mixed(of(row).size());
    for (std::size_t k = 0; k < factor.rows[row].size(); ++k) {
      for (std::size_t j = 0; j < mixed.size(); ++j) mixed[j] += factor.rows[row][k] * of(k)[j];
    }
    of(row) = std::move(mixed);
  }
}

// [result][draw], in units of each result's u. Every trial uses one stretch of them.
Matrix standardised_errors(const Plan& plan, std::uint64_t seed) {
  const std::size_t count = std::clamp<std::size_t>(500'000 / plan.size(), 1024, 65'536);
  std::map<double, std::vector<double>> quantiles;
  Matrix draws;
  for (const Observation& result : plan.results) {
    std::vector<double>& table = quantiles[result.dof];
    if (table.empty()) table = student_quantiles(result.dof);
    engine::Hash random = engine::Hash().word(seed).text(result.name);
    for (double& draw : draws.emplace_back(count))
      draw = table[random.word(0).value() % table.size()];
  }
  for (const Block& block : plan.blocks) correlate_draws(plan, block, draws);
  return draws;
}

double standard_deviation(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += square(value - mean);
  return std::sqrt(squares / (count - 1));
}

// From each result's value, whether it is included, the redrawn variances and a number from 0 to 1
// that chooses the draws, to the propagated u of each loop's reference.
class PropagationStep : public Step {
 public:
  PropagationStep(Plan plan, std::uint64_t seed)
      : plan_(std::move(plan)), errors_(standardised_errors(plan_, seed)) {}

  [[nodiscard]] std::size_t result_count() const override { return plan_.loops.size(); }

  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    const std::size_t size = plan_.size();
    const auto starts = static_cast<double>(errors_[0].size() - kInnerDraws);
    TrialTable table{std::vector<double>(size), plan_.variance};
    std::vector<const double*> errors(size);
    Matrix references(results.size(), std::vector<double>(kInnerDraws));
    for (std::size_t t = 0; t < trials; ++t) {
      const auto start =
          static_cast<std::size_t>(std::clamp(arguments.back()[t], 0.0, 1.0) * starts);
      table.excluded.clear();
      for (std::size_t i = 0; i < size; ++i) {
        table.values[i] = arguments[i][t];
        if (arguments[size + i][t] < 0.5) table.excluded.push_back(i);
        errors[i] = &errors_[i][start];
      }
      for (std::size_t k = 0; k < plan_.redrawn.size(); ++k) {
        const std::size_t i = plan_.redrawn[k];
        table.variances[i] =
            std::max(arguments[2 * size + k][t], kLeastVarianceShare * plan_.variance[i]);
      }
      propagate_trial(plan_, table, errors, references);
      for (std::size_t l = 0; l < results.size(); ++l)
        results[l][t] = standard_deviation(references[l]);
    }
  }

 private:
  Plan plan_;
  Matrix errors_;
};

}  // namespace

void simulate_nested_coverage(const Plan& plan, RunOptions options,
                              std::optional<std::uint64_t> most_trials, ComparisonResult& result) {
  Model model;
  std::vector<Quantity> arguments = with_tau_and_bias(
      model, plan, plan.method.true_tau.value_or(result.tau.value_or(0)), draw_errors(model, plan));
  const std::vector<Quantity> variances = draw_variances(model, plan);
  const std::vector<Quantity> trial = repeat_evaluation(model, plan, arguments, variances);
  for (std::size_t i = 0; i < plan.size(); ++i)
    arguments.push_back(trial[TrialResults::included(plan, i)]);
  arguments.insert(arguments.end(), variances.begin(), variances.end());
  arguments.push_back(model.input("start of the inner draws", Distribution::rectangular(0.5, 0.5)));
  const std::vector<Quantity> u =
      model.apply(std::make_shared<const PropagationStep>(plan, options.seed), arguments);
  const double k = engine::coverage_factor(options.coverage, kInnerDraws - 1);
  for (std::size_t l = 0; l < u.size(); ++l) {
    model.event(joined("interval covers reference", result.loops[l].loop),
                k * u[l] - abs(trial[TrialResults::of_loop(l, TrialResults::error)]) > 0);
  }

  const std::uint64_t affordable = std::clamp<std::uint64_t>(200'000 / plan.size(), 1000, 20'000);
  options.trials = std::min(options.trials.value_or(affordable), affordable);
  const ModelResult run = engine::LocalSimulator(options).run(
      model, {.name = "nested coverage", .gum = false, .most_trials = most_trials});
  for (std::size_t l = 0; l < u.size(); ++l) {
    result.procedure->references[l].coverage_propagated = run.events[l].probability;
  }
}

}  // namespace gumshoe::models
