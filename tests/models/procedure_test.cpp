#include "engine/simd/simd.hpp"
#include "models/procedure/kernel.hpp"
#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

// The figures come from a separate calculation in NumPy, with 10⁶ trials or more.
constexpr double kItsError = 0.002;

TEST(Procedure, K5) {
  const ProcedureResult procedure = *procedure_of(k5()).procedure;
  EXPECT_TRUE(agrees(procedure.references[0].u, 5.78 / 2, 0.0025 + kItsError));
  EXPECT_TRUE(agrees(procedure.references[1].u, 4.38 / 2, 0.0025 + kItsError));
  EXPECT_NEAR(2 * *procedure.references[0].u_formula, 4.90, 0.005);
  EXPECT_NEAR(2 * *procedure.references[1].u_formula, 3.71, 0.005);
  EXPECT_TRUE(agrees(procedure.p_any_exclusion, 0.641, 0.0005));
  EXPECT_TRUE(agrees(procedure.p_inconsistent, 0.05));
}

TEST(Procedure, K8) {
  Comparison study = simulated_labs(15);
  study.reference = Reference::mean;
  study.exclusion = ExclusionRule::mad;
  study.use_scatter = true;
  const ComparisonResult result = procedure_of(study);
  EXPECT_FALSE(result.consistency);
  EXPECT_TRUE(agrees(result.procedure->p_any_exclusion, 0.354, 0.0005));
  EXPECT_TRUE(agrees(result.procedure->references[0].u, 0.284, 0.0005));
  EXPECT_NEAR(*result.procedure->references[0].u_formula, 0.258, 0.0005);
  EXPECT_TRUE(agrees(result.procedure->references[0].coverage, 0.886, 0.0005));
  study.exclude_only_if_inconsistent = true;
  EXPECT_TRUE(agrees(procedure_of(study).procedure->p_any_exclusion, 0.018, 0.0005));
}

TEST(Procedure, WithoutARuleTheFormulasAreExact) {
  Comparison comparison = k5();
  comparison.exclusion = ExclusionRule::none;
  const ComparisonResult result = procedure_of(comparison);
  EXPECT_TRUE(agrees(result.consistency->p_mc, result.consistency->p));
  for (const ProcedureReference& reference : result.procedure->references) {
    EXPECT_TRUE(agrees(reference.u, *reference.u_formula));
    EXPECT_TRUE(agrees(reference.coverage, 0.95));
    EXPECT_TRUE(agrees(reference.coverage_scatter, 0.95));
  }
}

TEST(Procedure, VariancesAreDrawnAgain) {
  // With two results of ν = 2 and equal u, R_B is |t| with ν = 4, which passes 2.776445 in 5 %.
  Comparison comparison = table({{0, 1}, {2.776445 * std::sqrt(2.0), 1}});
  for (Measurement& row : comparison.measurements) row.dof = 2;
  EXPECT_TRUE(agrees(procedure_of(comparison).consistency->p_mc, 0.05));
  // Where one result makes the reference alone, Student's interval is exact.
  comparison.measurements[1] = {"far", "", 0, 1e4};
  EXPECT_TRUE(agrees(procedure_of(comparison).procedure->references[0].coverage, 0.95));
}

TEST(Procedure, ABiasGivesThePowerButLeavesTheSignificance) {
  // The difference is 1.959964 standard deviations off, so half the trials fail, and Φ(−3.92) more.
  Comparison comparison = table({{0, 3}, {5, 4}});
  comparison.measurements[0].bias = 5 * 1.959964;
  const ComparisonResult result = procedure_of(comparison);
  EXPECT_TRUE(agrees(result.procedure->p_inconsistent, 0.500044));
  EXPECT_TRUE(agrees(result.procedure->references[0].bias, 5 * 1.959964 * 16 / 25));
  EXPECT_TRUE(agrees(result.consistency->p_mc, 0.317311));
}

TEST(Procedure, TauIsDrawnButIsNoPartOfTheSignificance) {
  // χ² = 4 with ν = 1, and τ² = 3 makes that its expectation.
  Comparison comparison = table({{0, 1}, {2 * std::sqrt(2.0), 1}});
  for (const Reference reference :
       {Reference::dersimonian_laird, Reference::mandel_paule, Reference::reml}) {
    comparison.reference = reference;
    const ComparisonResult result = procedure_of(comparison, 50'000);
    EXPECT_NEAR(square(*result.tau), 3, 1e-11);
    EXPECT_TRUE(agrees(result.consistency->p_mc, 0.045500));
    EXPECT_TRUE(agrees(result.consistency->p_mc_with_tau, 0.317311));
    EXPECT_TRUE(agrees(result.procedure->references[0].u, std::sqrt(2.0)));
  }
}

TEST(Procedure, TheSubsetRuleActsWhenTheTestFails) {
  for (Comparison comparison : {simulated_labs(12), k5()}) {
    comparison.exclusion = ExclusionRule::largest_consistent_subset;
    EXPECT_TRUE(agrees(procedure_of(comparison, 20'000).procedure->p_any_exclusion, 0.05));
  }
}

TEST(Procedure, ASlowOneRunsFewerTrialsAndSaysSo) {
  struct Recorder : engine::LocalSimulator {
    Recorder() : LocalSimulator({.trials = 1000}) {}
    ModelResult run(const Model& model, const engine::Request& request) override {
      most = request.most_trials;
      return LocalSimulator::run(model, request);
    }
    [[nodiscard]] const RunOptions& options() const override { return claimed; }
    RunOptions claimed{.trials = 1'000'000'000};
    std::optional<std::uint64_t> most;
  } simulator;
  Comparison study = simulated_labs(12);
  EXPECT_FALSE(models::evaluate(study, simulator, "").procedure->trials_limited);
  EXPECT_FALSE(simulator.most);
  study.exclusion = ExclusionRule::largest_consistent_subset;
  const ComparisonResult result = models::evaluate(study, simulator, "");
  EXPECT_LT(simulator.most.value(), 1'000'000'000U);
  EXPECT_TRUE(result.procedure->trials_limited);
  EXPECT_NE(result.warnings.at(0).find("ran only"), std::string::npos);
}

// Two loops, a correlated block across them, and variances that change from trial to trial.
models::Plan mixed_plan(Reference reference, ExclusionRule rule, std::size_t block = 3) {
  constexpr std::size_t kCount = 9;
  std::vector<models::Observation> observations;
  std::vector<std::size_t> every;
  Matrix covariance(kCount, std::vector<double>(kCount));
  for (std::size_t i = 0; i < kCount; ++i) {
    covariance[i][i] = 1 + static_cast<double>(i * i) / 4;
    observations.push_back(
        {.name = std::to_string(i), .loop = i % 2, .dof = 5, .estimated = {{"u", 5, 1}}});
    every.push_back(i);
  }
  for (std::size_t i = 1; i < block; ++i) covariance[i - 1][i] = covariance[i][i - 1] = 0.6;
  models::Plan plan(observations, covariance, every, 2,
                    {.estimator = &models::definition_of(reference),
                     .rule = &models::definition_of(rule),
                     .mad_factor = 2});
  plan.tabulate_coverage(0.95);
  return plan;
}

Matrix run_kernel(const models::Plan& plan, const Matrix& arguments) {
  Matrix results(models::TrialResults::count(plan), std::vector<double>(arguments[0].size()));
  std::vector<const double*> in;
  std::vector<double*> out;
  for (const std::vector<double>& row : arguments) in.push_back(row.data());
  for (std::vector<double>& row : results) out.push_back(row.data());
  models::KernelPointer workspace;
  models::evaluate_trials(plan, workspace, in, out, arguments[0].size());
  return results;
}

Matrix scattered_trials() {
  std::mt19937_64 random(3);
  std::normal_distribution<double> normal;
  Matrix arguments(18, std::vector<double>(256));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    for (double& x : arguments[i]) x = i < 9 ? 1.7 * normal(random) : std::exp(normal(random));
  }
  return arguments;
}

// Real data take none of the trials' short cuts: no screen, no regrouping, and the full search for
// a subset.
models::Assessment as_real_data(models::Plan& plan, const Matrix& arguments, std::size_t trial) {
  for (std::size_t i = 0; i < plan.size(); ++i) {
    plan.results[i].value = arguments[i][trial];
    plan.variance[i] = arguments[plan.size() + i][trial];
  }
  return models::assess(plan);
}

void expect_trials_as_real_data(models::Plan plan, const Matrix& arguments) {
  using models::TrialResults;
  const Matrix results = run_kernel(plan, arguments);
  std::size_t most_excluded = 0;
  for (std::size_t trial = 0; trial < arguments[0].size(); ++trial) {
    const models::Assessment real = as_real_data(plan, arguments, trial);
    std::size_t excluded = 0;
    for (std::size_t i = 0; i < plan.size(); ++i) {
      ASSERT_EQ(results[TrialResults::included(plan, i)][trial] == 0, real.round[i] > 0) << trial;
      excluded += real.round[i] > 0 ? 1 : 0;
    }
    most_excluded = std::max(most_excluded, excluded);
    ASSERT_EQ(plan.scale * results[TrialResults::of_loop(0, TrialResults::error)][trial],
              real.loops[0].reference);
  }
  EXPECT_GE(most_excluded, 2U);
}

TEST(Kernel, ATrialGivesWhatItsTableWouldAsRealData) {
  for (const auto& [reference, rule] :
       {std::pair(Reference::reml, ExclusionRule::en),
        std::pair(Reference::weighted_mean, ExclusionRule::en),
        std::pair(Reference::weighted_mean, ExclusionRule::largest_consistent_subset)}) {
    for (const std::size_t block : {1, 2, 3})
      expect_trials_as_real_data(mixed_plan(reference, rule, block), scattered_trials());
  }
}

// Up to two loops and three correlated pairs, with none, some or all of the variances redrawn.
models::Plan random_weighted_mean(std::mt19937_64& random) {
  const auto below = [&](std::size_t end) { return random() % end; };
  const std::size_t count = 8 + below(20);
  const std::size_t loops = 1 + below(2);
  const std::size_t redrawn = count * below(3) / 2;
  std::vector<models::Observation> observations(count);
  std::vector<std::size_t> every(count);
  Matrix covariance(count, std::vector<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    covariance[i][i] = std::exp(std::normal_distribution(0.0, 1.5)(random));
    observations[i] = {.name = std::to_string(i),
                       .loop = i + loops < count ? below(loops) : count - 1 - i};
    if (i < redrawn) observations[i].estimated = {{"u", observations[i].dof = 4, 1}};
    every[i] = i;
  }
  for (std::size_t i = 0, end = 2 * below(4); i < end; i += 2) {
    covariance[i][i + 1] = covariance[i + 1][i] =
        std::uniform_real_distribution(-0.8, 0.8)(random) *
        std::sqrt(covariance[i][i] * covariance[i + 1][i + 1]);
  }
  models::Plan plan(observations, covariance, every, loops, {.knapp_hartung = below(2) == 0});
  plan.tabulate_coverage(0.95);
  return plan;
}

TEST(Kernel, TheDirectWeightedMeanHasTheBitsOfLeastSquares) {
  constexpr std::size_t kTrials = 200;
  std::mt19937_64 random(5);
  std::normal_distribution<double> normal;
  for (int table = 0; table < 60; ++table) {
    models::Plan plan = random_weighted_mean(random);
    Matrix arguments(plan.size() + plan.redrawn.size(), std::vector<double>(kTrials));
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      const double variance = plan.variance[k < plan.size() ? k : plan.redrawn[k - plan.size()]];
      for (double& x : arguments[k])
        x = k < plan.size() ? 1.5 * std::sqrt(variance) * normal(random)
                            : variance * std::exp(normal(random));
    }
    // A rule that waits for a failed test takes no short cut. Here all trials fail it, or none.
    models::Plan general = plan;
    general.method.rule = &models::definition_of(ExclusionRule::en);
    general.method.only_if_inconsistent = true;
    const bool excludes = table % 3 > 0;
    general.critical_chi2.back() = excludes ? -1 : HUGE_VAL;
    if (excludes) plan.method.rule = general.method.rule;
    EXPECT_TRUE(run_kernel(plan, arguments) == run_kernel(general, arguments)) << table;
  }
}

// Bisects each trial toward another that excludes differently. Later trials come nearer to the
// edge between the two: from 2⁻⁸ of the way, which single precision resolves, to 2⁻³⁹.
Matrix trials_on_an_edge(models::Plan plan, Matrix near) {
  const std::size_t count = near[0].size();
  Matrix far = near;
  for (std::size_t i = 0; i < plan.size(); ++i) std::ranges::reverse(far[i]);
  Matrix middle = near;
  for (std::size_t trial = 0; trial < count; ++trial) {
    const auto included = [&](const Matrix& arguments) {
      std::vector<bool> flags;
      for (const std::size_t round : as_real_data(plan, arguments, trial).round)
        flags.push_back(round == 0);
      return flags;
    };
    const std::vector<bool> own = included(near);
    for (std::size_t step = 0; step < 8 + 32 * trial / count; ++step) {
      for (std::size_t i = 0; i < plan.size(); ++i)
        middle[i][trial] = (near[i][trial] + far[i][trial]) / 2;
      Matrix& moved = included(middle) == own ? near : far;
      for (std::size_t i = 0; i < plan.size(); ++i) moved[i][trial] = middle[i][trial];
    }
  }
  return near;
}

TEST(Kernel, SinglePrecisionDecidesNoExclusionOnAnEdge) {
  struct Case {
    double shift;
    double first_variance;
  };
  // A common shift cancels in the residuals, and a dominant result in its u(d).
  for (const auto& [shift, first_variance] : {Case{0, 1}, Case{3000, 1}, Case{0, 1e-3}}) {
    for (const std::size_t block : {1, 2}) {
      const models::Plan plan = mixed_plan(Reference::weighted_mean, ExclusionRule::en, block);
      Matrix arguments = scattered_trials();
      for (std::size_t i = 0; i < plan.size(); ++i) {
        for (double& value : arguments[i]) value += shift;
      }
      for (double& variance : arguments[plan.size()]) variance *= first_variance;
      expect_trials_as_real_data(plan, trials_on_an_edge(plan, arguments));
    }
  }
}

TEST(Kernel, ATrialDependsOnNeitherItsNeighboursNorTheInstructionSet) {
  using engine::Simd;
  const Matrix arguments = scattered_trials();
  const Simd before = engine::active_simd();
  for (const Reference reference : estimated_references()) {
    if (models::definition_of(reference).needs.independent_results) continue;
    for (const ExclusionRule rule : models::exclusion_rules()) {
      const models::Plan plan = mixed_plan(reference, rule);
      const Matrix expected = run_kernel(plan, arguments);
      for (const Simd simd : {Simd::scalar, Simd::avx2, Simd::avx512}) {
        if (!engine::simd_supported(simd)) continue;
        engine::use_simd(simd);
        Matrix moved = arguments;
        for (std::vector<double>& row : moved) std::rotate(row.begin(), row.begin() + 3, row.end());
        Matrix results = run_kernel(plan, moved);
        for (std::vector<double>& row : results) std::rotate(row.begin(), row.end() - 3, row.end());
        EXPECT_TRUE(results == expected)
            << static_cast<int>(reference) << ' ' << static_cast<int>(rule) << ' '
            << engine::simd_name(simd);
      }
      engine::use_simd(before);
    }
  }
}

}  // namespace
}  // namespace gumshoe::test
