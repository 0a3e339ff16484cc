#include <fmt/core.h>

#include "engine/run/parallel.hpp"
#include "jobs/kinds/check/audit.hpp"
#include "jobs/report/csv/tables.hpp"
#include "jobs/run/result_document.hpp"
#include "jobs/run/verbs.hpp"

namespace gumshoe::jobs {
namespace {

struct Audited {
  Scenario scenario;
  Evaluation unsampled;
  Claims claims;
};

std::vector<Audited> read_audited(const Job& job, const GivenOptions& given,
                                  const Control& control) {
  std::vector<Audited> all;
  std::size_t claim_count = 0;
  for (const std::string& file : job.inputs) {
    Audited& next = all.emplace_back(Audited{load_scenario(job.files, file, given.run)});
    next.scenario.stop = control.stop;
    next.claims = read_claims(next.scenario);
    // A study may leave to its sweep what the scenario needs.
    if (!next.claims.list.empty() || !next.scenario.document.has("study"))
      next.unsampled = preview(next.scenario);
    claim_count += next.claims.list.size();
  }
  if (claim_count > 0) return all;
  throw InputError(fmt::format("there is nothing to check: {} states no [[claims]]", job.inputs[0]),
                   {job.inputs[0]});
}

}  // namespace

Report run_check(const Job& job, const GivenOptions& given, const Control& control) {
  const Stopwatch stopwatch;
  const std::vector<Audited> all = read_audited(job, given, control);
  std::vector<std::filesystem::path> paths;
  for (const Audited& each : all) {
    for (const auto& path : each.scenario.paths()) paths.push_back(path);
  }
  announce(job, control, paths, check_tables(Json()));

  Json scenarios = Json::array();
  Evaluation whole{std::make_shared<Json>(json_object(2))};
  for (const auto& [scenario, unsampled, claims] : all) {
    const Evaluation audited = audit(scenario, claims, unsampled);
    const std::string title = text_at(*audited.figures, "title");
    for (const Warning& warning : audited.warnings)
      whole.warnings.push_back({fmt::format("{}: {}", title, warning.text), warning.place});
    for (SimulationRecord record : audited.simulations) {
      record.name = record.name.empty() ? title : title + ": " + record.name;
      whole.simulations.push_back(record);
    }
    scenarios.push_back(std::move(*audited.figures));
    if (!control.progress) continue;
    const double left = static_cast<double>(all.size()) / static_cast<double>(scenarios.size()) - 1;
    control.progress({title, scenarios.size(), all.size(), left * stopwatch.seconds()});
  }
  (*whole.figures)["summary"] = check_summary(scenarios);
  (*whole.figures)["scenarios"] = std::move(scenarios);
  const RunOptions options = all[0].scenario.options();
  return Report(whole_result(
      {"check", "Audit of published figures"}, options, whole,
      {control.command, paths, engine::thread_count(options.threads), 1, stopwatch.seconds()}));
}

}  // namespace gumshoe::jobs
