#include "jobs/kinds/scenario.hpp"
#include "tests/jobs/job/model_run.hpp"

namespace gumshoe::testing {
namespace {

TEST(ExactFigures, DecideTheVerdictAndGoOnTheCertificate) {
  const ModelRun run(model_of("a = { distribution = 'rectangular', value = 5, half_width = 1 }\n"
                              "b = { distribution = 'rectangular', value = 0, half_width = 0.1 }",
                              "a - b"),
                     {{"trials", "1000"}});
  // The corner of a trapezoid holds (1.1 − x)²/0.8.
  const double half_width = 1.1 - std::sqrt(0.02);
  EXPECT_NEAR(run.of("y", "exact.interval[1]"), 5 + half_width, run.of("y", "exact.error"));
  EXPECT_NEAR(run.of("y", "certificate.U"), half_width, 1e-5);
  const auto& y = run.json["outputs"]["y"];
  EXPECT_EQ(y["validation"]["basis"], "exact");
  EXPECT_EQ(y["certificate"]["basis"], "exact");
  EXPECT_TRUE(has(run.finding("not-validated").text, {"exact interval, [4.04, 5.96]"}));
}

TEST(ExactFigures, LetAComparisonStopAtItsFirstStage) {
  Job job{Verb::compare, {"t.csv"}};
  job.files.memory["t.csv"] = "lab,value,u,dof\nA,1,9,2\nB,3,8,2\nC,2,7,40\nD,5,9,\n";
  const auto json = nlohmann::json::parse(run(job).json());
  EXPECT_EQ(json["run"]["simulations"][0]["name"], "comparison propagation");
  EXPECT_LT(json["run"]["simulations"][0]["trials"], 500'000);
  for (const auto& lab : json["points"][0]["labs"]) {
    EXPECT_EQ(lab["doe"]["validation"]["basis"], "exact");
    EXPECT_NE(lab["doe"]["validation"]["verdict"], "undecided");
    EXPECT_EQ(lab["doe"]["exact"]["agrees_with_trials"], true);
  }
}

// As if the sampler were at fault.
class Contradicting : public engine::LocalSimulator {
 public:
  using LocalSimulator::LocalSimulator;
  ModelResult run(const Model& model, const engine::Request& request) override {
    ModelResult result = LocalSimulator::run(model, request);
    result.outputs[0].exact.value().agrees_with_trials = false;
    return result;
  }
};

TEST(ExactFigures, ThatTheTrialsContradictAreAProblem) {
  Files files;
  files.memory["s.toml"] = model_of("x = { value = 0, u = 1 }", "x");
  const jobs::Scenario scenario = jobs::load_scenario(files, "s.toml", {});
  Contradicting simulator({.trials = 1000});
  const Findings findings = evaluate_scenario(scenario, scenario.document, simulator).findings;
  ASSERT_EQ(findings.size(), 1);
  EXPECT_EQ(findings[0].code, "exact-differs");
  EXPECT_EQ(findings[0].level, Level::problem);
  EXPECT_EQ(findings[0].subjects, std::vector<std::string>{"y"});
}

// u² = 1 + 4: the GUM sees only the first part.
TEST(MonteCarloBudget, ComesByItselfAndNamesWhatTheGumMisses) {
  const std::string inputs =
      "a = { value = 0, u = 1 }\nb = { value = 0, u = 2 }\nc = { value = 0, u = 1 }";
  const ModelRun run(model_of(inputs, "a + b * c", "z = 'a + b'"));
  const auto& b = run.json["outputs"]["y"]["mc"]["budget"].at(1);
  EXPECT_EQ(b["input"], "b");
  EXPECT_NEAR(b["first_order"], 0, 5 * b["first_order_se"].get<double>());
  EXPECT_NEAR(b["total"], 0.8, 5 * b["total_se"].get<double>());
  EXPECT_TRUE(has(run.finding("not-validated").text, {"'b' in", "'c' in", "(GUM: 0 %)"}));
  EXPECT_TRUE(has(run.report.text(), {"with interactions"}));
  EXPECT_TRUE(run.json["outputs"]["z"]["mc"]["budget"].is_null());

  const ModelRun asked(model_of(inputs, "a + b"), {{"trials", "1e4"}, {"sensitivity", "true"}});
  const auto& linear = asked.json["outputs"]["y"]["mc"]["budget"].at(1);
  EXPECT_NEAR(linear["first_order"], 0.8, 5 * linear["first_order_se"].get<double>());
}

}  // namespace
}  // namespace gumshoe::testing
