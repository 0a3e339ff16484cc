#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

template <class Input>
testing::AssertionResult refused(const Input& input, const std::vector<std::string>& words) {
  try {
    check(input);
  } catch (const InputError& error) {
    const std::string message = error.what();
    for (const std::string& word : words) {
      if (message.find(word) == std::string::npos) return testing::AssertionFailure() << message;
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "accepted";
}

class BadComparison : public testing::Test {
 protected:
  BadComparison() {
    comparison.name = "10 V";
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i].place = "t.csv:" + std::to_string(i + 2);
  }
  Comparison comparison = table({{1, 1}, {2, 1}, {3, 1}, {2, 1}});
  std::vector<Measurement>& rows = comparison.measurements;
};

TEST_F(BadComparison, TooFewOrTooMany) {
  EXPECT_NO_THROW(check(comparison));
  rows.resize(1);
  EXPECT_TRUE(refused(comparison, {"t.csv:2: 'L0' is the only laboratory at point '10 V'"}));
  rows.clear();
  EXPECT_TRUE(refused(comparison, {"point '10 V': there are no results"}));
  EXPECT_TRUE(refused(simulated_labs(kMostLabs + 1), {"more than 2000 laboratories"}));
  comparison = simulated_labs(101);
  comparison.bilateral = Bilateral::validated;
  EXPECT_TRUE(refused(comparison, {"5050 bilateral"}));
}

TEST_F(BadComparison, Numbers) {
  for (const double u : {0.0, -1.0, std::nan(""), kInfiniteDof, 1e-200}) {
    rows[1].u = u;
    EXPECT_TRUE(refused(comparison, {"t.csv:3: u of 'L1' is"}));
  }
  rows[1].u = 1;
  rows[2].dof = 0;
  EXPECT_TRUE(refused(comparison, {"t.csv:4: dof of 'L2' is 0"}));
  rows[0].value = std::nan("");
  EXPECT_TRUE(refused(comparison, {"t.csv:2: the value of 'L0'"}));
}

TEST_F(BadComparison, Budgets) {
  rows[0].budget = {{"a", Distribution::normal(0, 0)}};
  EXPECT_TRUE(refused(comparison, {"t.csv:2", "combined uncertainty of 'L0' is 0"}));
  rows[0].budget.push_back({"a", Distribution::normal(0, 1)});
  EXPECT_TRUE(refused(comparison, {"component 'a' of 'L0' is given twice"}));
  rows[0].budget = {{"a", Distribution::gamma(1, 1)}};
  EXPECT_TRUE(refused(comparison, {"gamma", "symmetric"}));
}

TEST_F(BadComparison, Repeats) {
  rows[2].lab = "L0";
  EXPECT_TRUE(refused(comparison, {"t.csv:4: 'L0' appears twice (first at t.csv:2)", "no pilot"}));
  comparison.pilot = "L1";
  EXPECT_TRUE(refused(comparison, {"the pilot is 'L1'"}));
  comparison.pilot = "L0";
  EXPECT_TRUE(refused(comparison, {"t.csv:4", "--lab-correlation"}));
  comparison.lab_correlation = 1.5;
  EXPECT_TRUE(refused(comparison, {"1.5", "between 0 and 1"}));
}

TEST_F(BadComparison, Loops) {
  rows[0].loop = rows[1].loop = rows[2].loop = "A";
  EXPECT_TRUE(refused(comparison, {"t.csv:5: 'L3' has no loop"}));
  rows[3].loop = "B";
  EXPECT_EQ(*analytic(comparison).labs[3].doe.u, 0);
  rows[3].include = false;
  EXPECT_TRUE(refused(comparison, {"t.csv:5", "loop 'B'", "empty"}));
}

TEST_F(BadComparison, Exclusions) {
  rows[0].include = rows[1].include = rows[3].include = false;
  EXPECT_TRUE(refused(comparison, {"t.csv:4: 'L2' is the only laboratory left"}));
  comparison = table({{0, 1}, {10, 1}, {20, 1}});
  comparison.exclusion = ExclusionRule::largest_consistent_subset;
  EXPECT_TRUE(refused(comparison, {"no consistent subset"}));
  comparison.reference = Reference::given;
  EXPECT_TRUE(refused(comparison, {"an exclusion rule needs"}));
  comparison = table({{0, 1}, {1, 1e-9}, {2, 1}});
  EXPECT_NO_THROW(check(comparison));
  comparison.exclusion = ExclusionRule::en;
  EXPECT_TRUE(refused(comparison, {"u of 'L1' is a millionth"}));
}

TEST_F(BadComparison, Covariances) {
  comparison.correlations = {
      {"L0", "L1", 0.9}, {"L0", "L2", 0.9}, {"L1", "L2", -0.9, {}, "c.csv:4"}};
  EXPECT_TRUE(
      refused(comparison, {"c.csv:4", "not positive semi-definite", "'L0', 'L1' and 'L2'"}));
  comparison.correlations = {{"L0", "L1", {}, 1.2, "c.csv:2"}};
  EXPECT_TRUE(refused(comparison, {"c.csv:2", "not positive semi-definite", "r = 1.2"}));
  comparison.correlations = {{"L0", "L1", 10}};
  EXPECT_TRUE(refused(comparison, {"'L0' and 'L1' is r = 10"}));
  comparison.correlations = {{"L0", "L1", 0.5}, {"L1", "L0", 0.4}};
  EXPECT_TRUE(refused(comparison, {"given twice"}));
  comparison.correlations = {{"L0", "L1", 1}};
  EXPECT_TRUE(refused(comparison, {"t.csv:3", "singular"}));
  rows[1].include = false;
  EXPECT_NO_THROW(check(comparison));
  comparison.traceability = {{"cell", {"L2", "L3"}, 1.1}};
  EXPECT_TRUE(refused(comparison, {"'cell' is 1.1", "'L2'"}));
}

TEST_F(BadComparison, TheStandard) {
  comparison.standard.drift = true;
  EXPECT_TRUE(refused(comparison, {"no pilot"}));
  comparison.pilot = "L0";
  EXPECT_TRUE(refused(comparison, {"t.csv:2: 'L0' has no date"}));
  for (Measurement& row : rows) row.day = 1;
  EXPECT_TRUE(refused(comparison, {"at least three readings"}));
  comparison.standard = {.influences = {{"temperature", 23}}};
  EXPECT_TRUE(refused(comparison, {"t.csv:2: 'L0' has no value of 'temperature'"}));
}

TEST(BadLink, NoLaboratoryInCommon) {
  Link link{.cipm = table({{0, 1}, {0, 1}, {0, 1}}),
            .regional = table({{0, 1}, {0, 1}, {0, 1}}),
            .lab_correlation = 0.5};
  const std::vector<std::pair<std::string, std::string>> names = {
      {"PTB", "ptb "}, {"BNM-LNE", "LNE"}, {"INRIM", "INRMI"}};
  for (std::size_t i = 0; i < names.size(); ++i) {
    link.cipm->measurements[i].lab = names[i].first;
    link.regional->measurements[i].lab = names[i].second;
  }
  EXPECT_TRUE(refused(link, {"no laboratory in common", "'PTB' and 'ptb '", "'BNM-LNE' and 'LNE'",
                             "'INRIM' and 'INRMI'"}));
}

TEST(BadLink, Settings) {
  const Link sound{.cipm = table({{0, 1}, {1, 1}, {0, 1}}),
                   .regional = table({{0, 1}, {0, 1}}),
                   .lab_correlation = 0.5};
  EXPECT_NO_THROW(check(sound));
  const auto changed = [&](const auto& change) {
    Link link = sound;
    change(link);
    return link;
  };
  EXPECT_TRUE(refused(changed([](Link& l) { l.lab_correlation.reset(); }), {"--lab-correlation"}));
  EXPECT_TRUE(refused(changed([](Link& l) { l.lab_correlation = 1; }), {"singular", "lower it"}));
  EXPECT_TRUE(refused(changed([](Link& l) { l.left_out = {"L0", "L1"}; }), {"left out"}));
  EXPECT_TRUE(refused(changed([](Link& l) { l.linking_labs = {"L2"}; }), {"'L2'", "regional"}));
  EXPECT_TRUE(
      refused(changed([](Link& l) { l.method = LinkMethod::given; }), {"needs the link's value"}));
  EXPECT_TRUE(
      refused(changed([](Link& l) { l.method = LinkMethod::through_pilot; }), {"names none"}));
  EXPECT_TRUE(refused(changed([](Link& l) { l.cipm.reset(); }), {"CIPM one is missing"}));
  EXPECT_TRUE(
      refused(changed([](Link& l) { l.common_components = {"B"}; }), {"'B'", "no laboratory"}));
  EXPECT_TRUE(refused(changed([](Link& l) { l.cipm->measurements[0].u = 0; }),
                      {"CIPM comparison: u of 'L0'"}));
}

}  // namespace
}  // namespace gumshoe::test
