#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/kinds/check/claims.hpp"
#include "jobs/kinds/study/study.hpp"
#include "jobs/report/csv/tables.hpp"
#include "jobs/report/report.hpp"
#include "jobs/run/precious_files.hpp"
#include "jobs/run/result_document.hpp"
#include "jobs/run/verbs.hpp"
#include "models/estimators/estimator.hpp"

namespace gumshoe::jobs {
namespace {

// It is slow where a reference is estimated one trial at a time.
void drop_slow_procedure(Setting& document) {
  const Setting& comparison = document.table_or_empty("comparison");
  const auto reference = models::reference_named(comparison.text_or("reference", ""));
  const bool slow = comparison.flag_or("side_by_side", false) ||
                    (reference && std::holds_alternative<models::PlainFunction>(
                                      *models::definition_of(*reference).evaluation));
  if (!slow) return;
  Setting quick = comparison;
  quick.set("procedure", Setting::of_flag(false));
  document.set("comparison", std::move(quick));
}

Scenario scenario_of(const Job& job, const GivenOptions& given) {
  if (job.verb == Verb::run) {
    Scenario scenario = load_scenario(job.files, job.inputs[0], given.run);
    if (given.draft) drop_slow_procedure(scenario.document);
    return scenario;
  }
  const Kind& kind = job.verb == Verb::compare ? comparison_kind() : link_kind();
  return scenario_of_verb(job.files, kind, given.table, given.run);
}

// Finds bad input, and gives the tables that the run will have, perhaps without their rows.
std::vector<CsvTable> rehearse(Scenario& scenario, std::unique_ptr<Study>& study) {
  if (scenario.document.has("study")) {
    study = std::make_unique<Study>(scenario);
    return {study_table(Json())};
  }
  const auto self_contained = scenario.kind->self_contained;
  const auto figures = self_contained != nullptr && self_contained(scenario.document)
                           ? std::make_shared<Json>()
                           : preview(scenario).figures;
  return tables_of_kind(scenario.kind->name, *figures);
}

engine::RunPlan plan_of(const Control& control) {
  engine::RunPlan plan{.samples = control.samples,
                       .trials = control.trials,
                       .sample_inputs = control.sample_inputs,
                       .keep_parts_above = control.keep_parts_above,
                       .checkpoint = control.checkpoint,
                       .checkpoint_seconds = control.checkpoint_seconds,
                       .merge = control.merge,
                       .work_at_stake = control.work_at_stake};
  if (control.shard != 0 || control.shards != 0) {
    if (control.shard < 1 || control.shard > control.shards)
      throw InputError(fmt::format("there is no shard {} of {}", control.shard, control.shards));
    if (control.checkpoint.empty()) throw InputError("a shard needs a checkpoint");
    if (!control.merge.empty()) throw InputError("a run is a shard or merges shards, not both");
    plan.shard = {control.shard, control.shards};
  }
  if (control.progress) {
    plan.progress = [&control](const engine::Progress& now) {
      control.progress({now.name, now.done, now.total, now.seconds_left});
    };
  }
  return plan;
}

std::vector<engine::StoredColumn> stored_columns(const CsvTable& table) {
  std::vector<engine::StoredColumn> columns;
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    std::vector<double> numbers;
    std::vector<std::string> texts;
    const bool is_text = std::any_of(table.rows.begin(), table.rows.end(), [&](const auto& row) {
      return std::holds_alternative<std::string>(row[i]);
    });
    for (const std::vector<Field>& row : table.rows) {
      const auto* number = std::get_if<double>(&row[i]);
      const auto* text = std::get_if<std::string>(&row[i]);
      if (!is_text) {
        numbers.push_back(number != nullptr ? *number : std::nan(""));
      } else if (number != nullptr) {
        texts.push_back(fmt::format("{}", *number));
      } else {
        texts.push_back(text != nullptr ? *text : "");
      }
    }
    columns.push_back({table.header[i], std::move(numbers)});
    if (is_text) columns.back().values = std::move(texts);
  }
  return columns;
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

}  // namespace

Report run_scenario(const Job& job, const GivenOptions& given, const Control& control) {
  const Stopwatch stopwatch;
  engine::RunPlan plan = plan_of(control);
  Scenario scenario = scenario_of(job, given);
  scenario.stop = control.stop;
  std::unique_ptr<Study> study;
  const std::vector<CsvTable> tables = rehearse(scenario, study);
  plan.hash_at_trials = scenario_hash(scenario);
  plan.scenario_hash = plan.hash_at_trials(scenario.options().trials.value_or(0));
  // After the hash, since claims never feed the calculation. A slip in them shows early.
  read_claims(scenario);
  const RunOptions options = scenario.options();
  if (plan.shard && !study && !options.trials) throw InputError("--shard needs --trials");
  announce(job, control, scenario.paths(), tables);
  if (const std::string found = precious_file(plan.samples, Written::samples); !found.empty()) {
    throw InputError(
        fmt::format("the samples would overwrite {}, which is {}", plan.samples.string(), found));
  }

  engine::Cluster alone;
  engine::Cluster& cluster = control.cluster != nullptr ? *control.cluster : alone;
  engine::Runner runner(options, plan, cluster);
  Evaluation evaluation;
  try {
    evaluation =
        study ? study->run(runner) : evaluate_scenario(scenario, scenario.document, runner);
  } catch (const Interrupted&) {
    runner.stop();
  }
  const ResultHeading heading{study ? "study" : scenario.kind->name,
                              scenario.document.text_or("title", ""),
                              scenario.document.text_or("description", "")};
  const auto content = whole_result(
      heading, options, evaluation,
      {control.command, scenario.paths(), runner.threads(), cluster.size(), stopwatch.seconds()});
  const std::vector<std::string> warnings = runner.finish(
      plan.samples.empty() ? engine::StoredRun() : stored_run(scenario, content->result));
  // They are about this run's files, and no part of the result.
  for (const std::string& text : warnings) content->warnings.push_back({text});
  return plan.shard ? Report() : Report(content);
}

}  // namespace gumshoe::jobs
