#include "app/command/verbs.hpp"

#include <fmt/core.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "app/check/audit.hpp"
#include "app/check/check_report.hpp"
#include "app/command/destinations.hpp"
#include "app/command/result.hpp"
#include "app/command/terminal.hpp"
#include "app/scenario/parallel.hpp"
#include "app/study/study.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::app {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

Scenario scenario_of(const Arguments& arguments) {
  if (arguments.verb == "run") return load_scenario(arguments.files[0], arguments.run_flags);
  const Kind& kind = kind_named(arguments.verb == "compare" ? "comparison" : arguments.verb);
  return scenario_of_verb(kind, arguments.table_flags, arguments.run_flags);
}

// Finds bad input, and gives the tables that the run will have, perhaps without their rows.
std::vector<CsvTable> rehearse(Scenario& scenario, std::unique_ptr<Study>& study, bool for_tables) {
  if (scenario.document.has("study")) {
    study = std::make_unique<Study>(scenario);
    return {study_table(Json())};
  }
  const auto figures =
      scenario.kind->self_contained ? std::make_shared<Json>() : preview(scenario).figures;
  return for_tables ? scenario.kind->tables(*figures) : std::vector<CsvTable>();
}

engine::StoredRun stored_run(const Scenario& scenario, const Json& result) {
  engine::StoredRun stored{.result = json_text(result)};
  if (!scenario.path.empty())
    stored.sources.push_back({scenario.path.filename().string(), scenario.bytes});
  for (const auto& [name, file] : scenario.files->files())
    stored.sources.push_back({name, file.bytes});
  if (result.contains("study")) stored.table = stored_columns(study_table(result));
  return stored;
}

void run(const Arguments& arguments, engine::Cluster& cluster) {
  const Clock::time_point start = Clock::now();
  Scenario scenario = scenario_of(arguments);
  engine::catch_stop_signals();
  std::unique_ptr<Study> study;
  const std::vector<CsvTable> tables = rehearse(scenario, study, !arguments.csv.empty());
  engine::RunPlan plan = arguments.plan;
  plan.scenario_hash = scenario_hash(scenario);
  // After the hash, since claims never feed the calculation. A slip in them shows early.
  read_claims(scenario);
  const RunOptions options = scenario.options();
  if (plan.shard && !study && !options.trials) throw InputError("--shard needs --trials");
  std::unique_ptr<Destinations> destinations;
  if (cluster.rank() == 0)
    destinations = std::make_unique<Destinations>(arguments, scenario.paths(), tables);

  ProgressBar bar;
  if (ProgressBar::has_terminal())
    plan.progress = [&](const engine::Progress& now) { bar.show(now); };
  engine::Runner runner(options, plan, cluster);
  const Evaluation evaluation =
      study ? study->run(runner) : evaluate_scenario(scenario, scenario.document, runner);
  const ResultHeading heading{study ? "study" : scenario.kind->name,
                              scenario.document.text_or("title", ""),
                              scenario.document.text_or("description", "")};
  const Json result = result_json(heading, options, evaluation,
                                  {arguments.command, scenario.paths(), runner.threads(),
                                   cluster.size(), seconds_since(start)});
  runner.finish(plan.samples.empty() ? engine::StoredRun() : stored_run(scenario, result));
  bar.clear();

  if (!destinations) return;
  if (!plan.shard) return destinations->deliver(result);
  print(fmt::format("Shard {} of {} is saved in {}.\n", plan.shard->number, plan.shard->count,
                    plan.checkpoint.string()));
}

struct Audited {
  Scenario scenario;
  Evaluation unsampled;
  Claims claims;
};

Status check(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  std::vector<Audited> all;
  std::vector<std::filesystem::path> paths;
  std::size_t claim_count = 0;
  for (const std::string& file : arguments.files) {
    Audited& next = all.emplace_back(Audited{load_scenario(file, arguments.run_flags)});
    next.claims = read_claims(next.scenario);
    // A study may leave to its sweep what the scenario needs.
    if (!next.claims.list.empty() || !next.scenario.document.has("study"))
      next.unsampled = preview(next.scenario);
    claim_count += next.claims.list.size();
    for (const auto& path : next.scenario.paths()) paths.push_back(path);
  }
  if (claim_count == 0)
    throw InputError(
        fmt::format("there is nothing to check: {} states no [[claims]]", arguments.files[0]));
  const Destinations destinations(arguments, paths, check_tables(Json()));
  engine::catch_stop_signals();

  Json scenarios = Json::array();
  Evaluation whole{std::make_shared<Json>(json_object(2))};
  for (const auto& [scenario, unsampled, claims] : all) {
    const Evaluation audited = audit(scenario, claims, unsampled);
    const std::string title = text_at(*audited.figures, "title");
    for (const std::string& warning : audited.warnings)
      whole.warnings.push_back(fmt::format("{}: {}", title, warning));
    for (SimulationRecord record : audited.simulations) {
      record.name = record.name.empty() ? title : title + ": " + record.name;
      whole.simulations.push_back(record);
    }
    scenarios.push_back(std::move(*audited.figures));
  }
  (*whole.figures)["summary"] = check_summary(scenarios);
  (*whole.figures)["scenarios"] = std::move(scenarios);
  const RunOptions options = all[0].scenario.options();
  const Json result = result_json(
      {"check", "Audit of published figures"}, options, whole,
      {arguments.command, paths, thread_count(options.threads), 1, seconds_since(start)});
  destinations.deliver(result);
  return number_at(result, "summary.unexpected") == 0 ? kDone : kDisagreement;
}

void report(const Arguments& arguments) {
  const std::string& file = arguments.files[0];
  const Json result = read_result(engine::read_stored_run(file).result, file);
  try {
    Destinations(arguments, {file}, result_tables(result)).deliver(result);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: the stored result is damaged: {}", file, error.what()));
  }
}

}  // namespace

Status carry_out(const Arguments& arguments, engine::Cluster& cluster) {
  const bool leads = cluster.rank() == 0;
  if (!arguments.answer.empty()) {
    if (leads) print(arguments.answer);
    return kDone;
  }
  // Refuses a wrong GUMSHOE_SIMD before any work.
  engine::active_simd();
  if (arguments.verb == "check") return leads ? check(arguments) : kDone;
  if (arguments.verb != "report") {
    run(arguments, cluster);
  } else if (leads) {
    report(arguments);
  }
  return kDone;
}

}  // namespace gumshoe::app
