#include "tests/app/program.hpp"

namespace gumshoe::testing {
namespace {

class Command : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    write("m.toml", read("scenarios/jcgm101-mass/scenario.toml"));
  }

  [[nodiscard]] Json figures_of(const std::string& arguments) const {
    Json result = result_of(arguments);
    result.erase("run");
    return result;
  }
};

TEST_F(Command, AnswersHelpAndVersion) {
  EXPECT_TRUE(has(gumshoe("--help").out, {"Examples:", "compare", "Exit status"}));
  EXPECT_TRUE(has(gumshoe("run --help").out, {"--trials", "--checkpoint"}));
  const Ended version = gumshoe("--version");
  EXPECT_EQ(version.status, 0);
  EXPECT_TRUE(version.out.starts_with("gumshoe 1."));
}

TEST_F(Command, RefusesBadUsage) {
  expect_refusal("", {"verb"});
  expect_refusal("rum m.toml", {"Did you mean 'run'"});
  expect_refusal("run", {"SCENARIO.toml"});
  expect_refusal("run absent.toml", {"absent.toml"});
  expect_refusal("run results.csv", {"gumshoe compare"});
  expect_refusal("run m.toml --trails 1000", {"Did you mean '--trials'"});
  expect_refusal("run m.toml --pilot PTB", {"--pilot"});
  for (const std::string flag :
       {"--trials 0", "--trials 1000.5", "--trials many", "--trials 1e30", "--seed -1",
        "--threads 0", "--coverage 95", "--coverage nan", "--digits 0"}) {
    expect_refusal("run m.toml " + flag, {flag.substr(0, flag.find(' '))});
  }
  expect_refusal("run m.toml --shard 1/2", {"--checkpoint"});
  expect_refusal("run m.toml --shard 3/2 --checkpoint c", {"from 1 to 2"});
  expect_refusal("run m.toml --shard 1/2 --checkpoint c", {"--trials"});
  expect_refusal("run m.toml --sample-inputs", {"--samples"});
  expect_refusal("report m.toml", {"m.toml"});
}

TEST_F(Command, FlagsOverrideTheFile) {
  const std::string scenario = read("m.toml") + "[run]\ntrials = 2000\nseed = 5\ncoverage = 0.9\n";
  const Json stated = evaluated(scenario, "");
  EXPECT_EQ(stated["format"], "gumshoe-result");
  EXPECT_EQ(stated["format_version"], 1);
  EXPECT_EQ(stated["run"]["trials"], 2000);
  EXPECT_EQ(stated["run"]["seed"], 5);
  EXPECT_EQ(stated["run"]["stopped"], "trials");
  EXPECT_NEAR(stated["outputs"]["dm"]["gum"]["k"], 1.644854, 1e-6);
  const Json given =
      evaluated(scenario, "--trials 1e4 --seed 18446744073709551615 --coverage 0.99 --digits 1");
  EXPECT_EQ(given["run"]["trials"], 10000);
  EXPECT_EQ(given["run"]["seed"].dump(), "18446744073709551615");
  EXPECT_NEAR(given["outputs"]["dm"]["gum"]["k"], 2.575829, 1e-6);
  EXPECT_DOUBLE_EQ(given["outputs"]["dm"]["validation"]["tolerance"], 0.005);
}

TEST_F(Command, AnAdaptiveRunSaysWhyItStopped) {
  EXPECT_EQ(result_of("run m.toml")["run"]["stopped"], "converged");
  EXPECT_EQ(result_of("run m.toml --digits 5 --max-trials 1e5")["run"]["stopped"], "cap");
}

TEST_F(Command, OnlyTheRunRecordDependsOnThreadsAndPaths) {
  const Json one = figures_of("run m.toml --trials 1e5 --threads 1");
  EXPECT_EQ(one, figures_of("run scenarios/jcgm101-mass/scenario.toml --trials 1e5 --threads 7"));
  EXPECT_NE(one, figures_of("run m.toml --trials 1e5 --seed 2"));
}

TEST_F(Command, PrintsBothResultsAndTheVerdict) {
  const Ended ended = gumshoe("run m.toml --trials 1e6");
  EXPECT_EQ(ended.status, 0);
  EXPECT_EQ(ended.err, "");
  EXPECT_TRUE(
      has(ended.out, {"Mass calibration", "in mg", "1.234", "0.054", "0.075", "[1.128, 1.340]",
                      "not validated", "rho_air", "█", "1 000 000 trials"}));
}

TEST_F(Command, ReportGivesAStoredRunAgain) {
  const Ended ran = gumshoe("run m.toml --trials 1e4 --samples m.h5 --json first.json --csv a");
  std::filesystem::remove(folder / "m.toml");
  const Ended again = gumshoe("report m.h5 --json second.json --csv b");
  EXPECT_EQ(again.status, 0) << again.err;
  EXPECT_EQ(again.out, ran.out);
  EXPECT_EQ(read("second.json"), read("first.json"));
  EXPECT_TRUE(has(read("a/budget.csv"),
                  {"output,input,value,u,", "dm,dm_ref,1.234,0.02,mg,normal,,1,0.02,"}));
  EXPECT_EQ(read("b/outputs.csv"), read("a/outputs.csv"));
  expect_refusal("report m.h5 --json m.h5", {"overwrite"});
}

TEST_F(Command, NeverOverwritesAnInputOrAnotherOutput) {
  const std::string before = read("m.toml");
  std::filesystem::create_symlink("m.toml", folder / "alias");
  for (const char* flags : {"--json m.toml", "--samples ./m.toml", "--checkpoint alias"}) {
    expect_refusal(std::string("run m.toml --trials 1e14 ") + flags, {"overwrite"});
  }
  EXPECT_EQ(read("m.toml"), before);
  expect_refusal("run m.toml --trials 1e14 --json x --samples ./x", {"both write"});
  expect_refusal("run m.toml --trials 1e14 --json d/budget.csv --csv d", {"both write"});
  expect_refusal("run m.toml --trials 1e14 --json absent/x.json", {"absent"});
  expect_refusal("run m.toml --trials 1e14 --csv m.toml/d", {"--csv"});
}

TEST_F(Command, AFailedWriteIsStatusThreeAndLosesNothingElse) {
  const Ended ended = gumshoe("run m.toml --trials 1e3 --json r.json >/dev/full");
  EXPECT_EQ(ended.status, 3);
  EXPECT_TRUE(has(ended.err, {"standard output"}));
  EXPECT_TRUE(has(read("r.json"), {"gumshoe-result"}));
  EXPECT_EQ(gumshoe("run m.toml --trials 1e3 --json /dev/full").status, 3);
}

TEST_F(Command, NamesStayText) {
  write("s.toml", "title = \"a\\u001b[2Jb\"\n[model]\n\"=1+1\\u001b\" = '-2'\n");
  const Ended ended = gumshoe("run s.toml --trials 100 --csv d");
  EXPECT_EQ(ended.status, 0) << ended.err;
  EXPECT_EQ(ended.out.find('\x1b'), std::string::npos);
  EXPECT_TRUE(has(read("d/outputs.csv"), {"\n'=1+1", ",-2,"}));
  write("s.toml", "\"\\u001b[2J\" = 1\n");
  EXPECT_EQ(gumshoe("run s.toml").err.find('\x1b'), std::string::npos);
}

TEST_F(Command, ShardsMergeToTheWholeRun) {
  for (const std::string part : {"1", "2"}) {
    const Ended shard = gumshoe(replaced(
        replaced("run m.toml --trials 1e6 --shard I/2 --checkpoint pI", "I", part), "I", part));
    EXPECT_TRUE(shard.out.starts_with("Shard " + part)) << shard.err;
  }
  EXPECT_EQ(figures_of("run m.toml --trials 1e6 --merge p1 p2"),
            figures_of("run m.toml --trials 1e6"));
  expect_refusal("run m.toml --trials 1e6 --merge p1", {"shard"});
}

TEST_F(Command, ACheckpointFitsOnlyItsScenario) {
  EXPECT_EQ(gumshoe("run m.toml --trials 1e6 --checkpoint c").status, 0);
  write("m.toml", "# A remark changes nothing.\n" + read("m.toml"));
  EXPECT_EQ(figures_of("run m.toml --trials 2e6 --checkpoint c"),
            figures_of("run m.toml --trials 2e6"));
  expect_refusal("run m.toml --trials 2e6 --checkpoint c --seed 2", {"checkpoint"});
  write("m.toml", replaced(read("m.toml"), "u = 0.020", "u = 0.021"));
  expect_refusal("run m.toml --trials 2e6 --checkpoint c", {"checkpoint"});
}

}  // namespace
}  // namespace gumshoe::testing
