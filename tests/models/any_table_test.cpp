#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

// Small simulated tables with every setting chosen at random, ties and extremes included.
class Tables {
 public:
  explicit Tables(std::uint64_t seed, std::size_t references = models::references().size())
      : random_(seed), references_(references) {}

  Comparison comparison() {
    Comparison made{.pilot = "P", .lab_correlation = one_of({0.0, 0.8, 1.0})};
    made.loop_covariance = static_cast<LoopCovariance>(below(2));
    made.reference = static_cast<Reference>(below(references_));
    if (models::definition_of(made.reference).estimated()) {
      made.exclusion = static_cast<ExclusionRule>(below(models::exclusion_rules().size()));
      made.use_scatter = below(4) == 0;
    }
    made.standard = {.drift = below(4) == 0,
                     .instability = static_cast<Instability>(below(3)),
                     .shared_coefficients = below(2) == 0};
    if (below(3) == 0)
      made.standard.influences = {
          {"T", 20, Distribution::student(0.2, 0.1, one_of({5.0, kInfiniteDof}))}};
    if (below(2) == 0) made.standard.correction_dof = 2;
    std::size_t labs = 0;
    for (std::size_t loop = 0, loops = 1 + below(3); loop < loops; ++loop) {
      for (std::size_t k = made.standard.drift ? 3 : below(4); k > 0; --k) add_row(made, "P", loop);
      for (std::size_t k = below(5); k > 0; --k) add_row(made, "L" + std::to_string(labs++), loop);
    }
    if (below(4) == 0)
      made.correlations = {{"L0", below(2) == 0 ? "L1" : "P", one_of({-0.3, 0.5, 1.0})}};
    return made;
  }

  Link link() {
    return {.cipm = comparison(),
            .regional = comparison(),
            .method = static_cast<LinkMethod>(below(4)),
            .lab_correlation = one_of({0.0, 0.5, 1.0}),
            .keep_cipm_doe = below(2) == 0};
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  double one_of(const std::vector<double>& choices) { return choices[below(choices.size())]; }

  void add_row(Comparison& made, const std::string& lab, std::size_t loop) {
    Measurement row{lab, std::to_string(loop), one_of({0, 0, 0.3, 1, -1, 2.5, 40}),
                    one_of({1, 1, 0.4, 3}), one_of({kInfiniteDof, kInfiniteDof, kInfiniteDof, 9})};
    row.day = static_cast<double>(below(100));
    row.include = below(10) != 0;
    if (!made.standard.influences.empty())
      row.conditions = {{"T", Distribution::rectangular(one_of({20, 21}), one_of({0, 0.5}))}};
    made.measurements.push_back(row);
  }

  std::mt19937_64 random_;
  std::size_t references_;  // the first so many are drawn
};

void expect_sound(const Equivalence& doe) {
  EXPECT_TRUE(std::isfinite(doe.d.value() + doe.u.value_or(0) + doe.en.value_or(0)));
  // An Eₙ of this size is rounding over rounding.
  EXPECT_LT(std::abs(doe.en.value_or(0)), 1e4);
  if (doe.u && *doe.u != 0) {
    EXPECT_GT(*doe.u, 1e-9);
  }
  EXPECT_EQ(doe.quantity.mc.non_finite, 0U);
}

void expect_sound(const ComparisonResult& result) {
  for (const LabResult& lab : result.labs) expect_sound(lab.doe);
  for (const LoopResult& loop : result.loops)
    EXPECT_TRUE(std::isfinite(loop.u_scatter.value_or(0)));
  EXPECT_TRUE(
      std::isfinite(result.tau.value_or(0) + result.consistency.value_or(Consistency()).birge));
  if (!result.procedure) return;
  for (const ProcedureReference& reference : result.procedure->references) {
    EXPECT_EQ(reference.error.mc.non_finite, 0U);
  }
}

void expect_sound(const LinkResult& result) {
  EXPECT_TRUE(std::isfinite(result.link.gum.value.value() + result.u_added.value_or(0) +
                            result.u_external.value_or(0)));
  EXPECT_LT(result.consistency.value_or(Consistency()).birge, 1e4);
  for (const Equivalence& doe : result.linked_does) expect_sound(doe);
}

// What check() lets through must evaluate. Returns whether it did.
template <class Input>
bool evaluates(const Input& input, bool sample) {
  try {
    check(input);
  } catch (const InputError&) {
    return false;
  }
  expect_sound(sample ? evaluate(input, {.trials = 200, .threads = 1}) : analytic(input));
  return true;
}

constexpr int kRuns = 300;

TEST(AnyTable, ErrorsThatCancelLeaveNoRounding) {
  EXPECT_TRUE(evaluates(Tables(2285, 8).comparison(), false));
  EXPECT_TRUE(evaluates(Tables(418, 8).link(), false));
}

TEST(AnyTable, AComparisonIsRefusedOrGivesSoundFigures) {
  int evaluated = 0;
  for (int seed = 0; seed < kRuns; ++seed) {
    SCOPED_TRACE(seed);
    evaluated += evaluates(Tables(seed).comparison(), seed % 8 == 0) ? 1 : 0;
  }
  EXPECT_GT(evaluated, 66);
}

TEST(AnyTable, ALinkIsRefusedOrGivesSoundFigures) {
  int evaluated = 0;
  for (int seed = 0; seed < kRuns; ++seed) {
    SCOPED_TRACE(seed);
    evaluated += evaluates(Tables(seed).link(), false) ? 1 : 0;
  }
  EXPECT_GT(evaluated, 20);
}

}  // namespace
}  // namespace gumshoe::test
