#include "gumshoe/job.hpp"

#include <cmath>
#include <future>
#include <latch>

#include "tests/app/program.hpp"

namespace gumshoe::testing {
namespace {

using Jobs = Program;

constexpr const char* kResults = "lab,value,u\nA,10,1\nB,13,2\nC,7,2\n";
constexpr const char* kModel =
    "[inputs]\nx = { value = 3, u = 0.3 }\ny = { value = 4, u = 0.4 }\n[model]\nz = 'x + y'\n";

Job comparison_job(const std::string& table = kResults, const std::string& trials = "2e4") {
  return {Verb::compare, {"t.csv"}, {{"trials", trials}}, {{{"t.csv", table}}}};
}

Job scenario_job(const std::string& scenario, const std::string& trials = "2e4") {
  return {Verb::run, {"s.toml"}, {{"trials", trials}}, {{{"s.toml", scenario}}}};
}

InputError refusal_of(const Job& job) {
  try {
    run(job);
  } catch (const InputError& error) {
    return error;
  }
  return InputError("it was not refused");
}

nlohmann::json figures_of(const Report& report) {
  nlohmann::json result = nlohmann::json::parse(report.json());
  result.erase("run");
  return result;
}

TEST_F(Jobs, AComparisonRunsFromMemory) {
  const Report report = run(comparison_job());
  EXPECT_NEAR(report.number("references[0].u").value_or(0), std::sqrt(2.0 / 3), 1e-14);
  EXPECT_NEAR(report.number("points[0].labs[B].doe.d").value_or(0), 3, 1e-14);
  EXPECT_EQ(report.number("references[0].gum.dof"), std::nullopt);
  EXPECT_THROW(std::ignore = report.number("references[0].valeu"), InputError);
  EXPECT_THROW(std::ignore = report.number("kind"), InputError);
  EXPECT_TRUE(has(report.text(true), {"10.00", "0.82"}));
  EXPECT_TRUE(report.html().starts_with("<!DOCTYPE html>"));
  const std::vector<Report::Table> tables = report.tables();
  const auto doe = std::ranges::find(tables, "doe", &Report::Table::name);
  ASSERT_NE(doe, tables.end());
  EXPECT_EQ(std::ranges::count(doe->csv, '\n'), 4);
}

TEST_F(Jobs, MemoryAFolderAndTheCommandGiveOneResult) {
  const std::string scenario = "[comparison]\nresults = '../data/t.csv'\nreference = 'mean'\n";
  Job job{Verb::run, {"in/s.toml"}, {{"trials", "2e4"}, {"max_trials", "1e6"}}};
  job.files.memory = {{"in/s.toml", scenario}, {"data/t.csv", kResults}};
  const nlohmann::json expected = figures_of(run(job));
  for (const auto& [name, bytes] : job.files.memory) write(name, bytes);
  job.files = {.folder = folder};
  Outline outline;
  EXPECT_EQ(figures_of(run(job, {.start = [&](const Outline& given) { outline = given; }})),
            expected);
  ASSERT_EQ(outline.files.size(), 2);
  EXPECT_TRUE(std::filesystem::equivalent(outline.files[1], folder / "data/t.csv"));
  nlohmann::json printed =
      nlohmann::json::parse(gumshoe("run in/s.toml --trials 2e4 --json -").out);
  printed.erase("run");
  EXPECT_EQ(printed, expected);
}

TEST_F(Jobs, AJobInMemoryOpensNothingElse) {
  write("t.csv", kResults);
  const std::filesystem::path whole = folder / "t.csv";
  for (const std::string path : {whole, std::filesystem::relative(whole)}) {
    const InputError error = refusal_of(scenario_job("[comparison]\nresults = '" + path + "'\n"));
    EXPECT_TRUE(has(error.what(), {"the job has no file"}));
    EXPECT_TRUE(has(refusal_of({Verb::compare, {path}}).what(), {"the job has no file"}));
    EXPECT_TRUE(has(refusal_of({Verb::report, {path}}).what(), {"from a folder"}));
  }
}

TEST_F(Jobs, AnErrorCarriesItsFileLineAndKey) {
  const auto place = [](const Job& job) { return refusal_of(job).place(); };
  EXPECT_EQ(place(scenario_job(replaced(kModel, "0.4", "-0.4"))),
            (Place{"s.toml", 3, "inputs.y.u"}));
  EXPECT_EQ(place(scenario_job(replaced(kModel, "x + y", "x + w"))),
            (Place{"s.toml", 5, "model.z"}));
  EXPECT_EQ(place(scenario_job(replaced(kModel, "0.3", "0,3"))), (Place{"s.toml", 2}));
  EXPECT_EQ(place(scenario_job(kModel, "many")), (Place{"", 0, "--trials"}));
  EXPECT_EQ(place({Verb::run, {"s.toml"}, {{"trails", "1e4"}}}), (Place{"", 0, "--trails"}));
  EXPECT_EQ(place(scenario_job(std::string(kModel) + "[study.sweep]\n'inputs.x.u' = [1, -1]")).line,
            7);
  // A cell that cannot be read, a value that breaks a rule, and a row that contradicts another.
  for (const std::string row : {"B,1x3,2", "B,13,-2", "A,13,2"}) {
    const Place found = place(comparison_job(replaced(kResults, "B,13,2", row)));
    EXPECT_EQ(found.file, "t.csv") << row;
    EXPECT_EQ(found.line, 3) << row;
  }
  const std::string rows =
      "[comparison]\nresults = [\n{ lab = 'A', value = 1, u = 1 },\n{ lab = 'A', value = 2, u = 1 "
      "}]";
  EXPECT_EQ(place(scenario_job(rows)).line, 4);
}

TEST_F(Jobs, AWarningCarriesItsFileLineAndKey) {
  Job job = scenario_job("[comparison]\nresults = 't.csv'\nlab_correlation = 0.5\n");
  job.files.memory["t.csv"] = std::string(kResults) + "D,,\n";
  const Report report = run(job);
  ASSERT_EQ(report.warnings().size(), 2);
  EXPECT_EQ(report.warnings()[0].place.file, "t.csv");
  EXPECT_EQ(report.warnings()[0].place.line, 5);
  EXPECT_EQ(report.warnings()[1].place, (Place{"s.toml", 3, "comparison.lab_correlation"}));
}

TEST_F(Jobs, ProgressRisesAndARequestStopsOnlyItsOwnJob) {
  StopRequest stop;
  std::vector<std::uint64_t> done;
  const auto watch = [&](const Progress& progress) {
    done.push_back(progress.done);
    if (done.size() == 2) stop.request();
  };
  EXPECT_THROW(run(scenario_job(kModel, "1e14"), {.progress = watch, .stop = &stop}), Interrupted);
  ASSERT_GE(done.size(), 2);
  EXPECT_LT(done[0], done[1]);
  const std::string more =
      "[study.sweep]\n'inputs.x.u' = [1, 2]\n[[claims]]\npublished = { 'mc.u' = 0.50 }";
  Job job = scenario_job(kModel + more, "1e14");
  for (const Verb verb : {Verb::run, Verb::check}) {
    job.verb = verb;
    EXPECT_THROW(run(job, {.stop = &stop}), Interrupted);
  }
  EXPECT_NEAR(run(scenario_job(kModel)).number("gum.u").value_or(0), 0.5, 1e-15);
}

TEST_F(Jobs, TwoRunAtOnceAndGiveWhatEachGivesAlone) {
  const std::vector<Job> jobs{comparison_job(kResults, "1e5"), scenario_job(kModel, "5e5")};
  std::latch both_started(2);
  std::vector<std::future<Report>> running;
  running.reserve(jobs.size());
  for (const Job& job : jobs) {
    running.push_back(std::async(std::launch::async, [&] {
      return run(job, {.start = [&](const Outline&) { both_started.arrive_and_wait(); },
                       .samples = folder / (job.inputs[0] + ".h5")});
    }));
  }
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const nlohmann::json alone = figures_of(run(jobs[i]));
    EXPECT_EQ(figures_of(running[i].get()), alone);
    EXPECT_EQ(figures_of(run({Verb::report, {jobs[i].inputs[0] + ".h5"}, {}, {.folder = folder}})),
              alone);
  }
}

TEST_F(Jobs, SamplesNeverReplaceACheckpoint) {
  const Job job = scenario_job(kModel, "100");
  run(job, {.checkpoint = folder / "saved"});
  EXPECT_THROW(run(job, {.samples = folder / "saved"}), InputError);
  EXPECT_TRUE(run(job, {.checkpoint = folder / "saved"}).has_result());
}

TEST_F(Jobs, ShardsHaveNoResultUntilTheyAreMerged) {
  const Job job = scenario_job(kModel, "1e5");
  for (const std::uint64_t shard : {1, 2}) {
    const Report part =
        run(job, {.checkpoint = folder / std::to_string(shard), .shard = shard, .shards = 2});
    EXPECT_FALSE(part.has_result());
    EXPECT_THROW(std::ignore = part.json(), std::logic_error);
  }
  EXPECT_EQ(figures_of(run(job, {.merge = {folder / "1", folder / "2"}})), figures_of(run(job)));
  EXPECT_THROW(run(job, {.checkpoint = folder / "3", .shard = 3, .shards = 2}), InputError);
}

}  // namespace
}  // namespace gumshoe::testing
