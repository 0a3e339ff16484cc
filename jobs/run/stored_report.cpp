#include <fmt/core.h>

#include "engine/store/stored_run.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/report/report.hpp"
#include "jobs/run/result_document.hpp"
#include "jobs/run/verbs.hpp"

namespace gumshoe::jobs {
namespace {

// What today's readers find in the input that the run stored. The first source is the scenario,
// unless the run came straight from tables.
Findings findings_of_sources(const std::vector<engine::StoredSource>& sources, const Json& result) {
  const std::string verb = text_at(result, "run.command.1");
  if (sources.empty() || verb == "compare" || verb == "link" || result.contains("study")) return {};
  Files files;
  for (const auto& [name, bytes] : sources) files.memory.emplace(name, bytes);
  try {
    Scenario scenario = load_scenario(files, sources[0].name, {});
    return preview(scenario).findings;
  } catch (const InputError& error) {
    return {
        {Level::problem, "input-refused",
         fmt::format(
             "This version refuses the input that the run stored, so its figures may be wrong: {}",
             error.what())}};
  }
}

// Release 1 stored no findings.
void bring_up_to_date(Json& result, const std::vector<engine::StoredSource>& sources) {
  if (result.contains("findings")) return;
  if (!result.contains("study")) {
    const Kind& kind = kind_named(text_at(result, "kind"));
    if (kind.upgrade != nullptr) kind.upgrade(result);
  }
  put_findings(result, findings_of_sources(sources, result));
}

std::filesystem::path samples_path(const Job& job) {
  const std::string& name = job.inputs[0];
  std::filesystem::path path = path_on_disk(job.files, name);
  if (path.empty())
    throw InputError(name + ": a samples file is read from a folder, not from memory", {name});
  return path;
}

}  // namespace

Report pack_samples(const Job& job, const Control& control) {
  if (control.work_at_stake) control.work_at_stake();
  engine::pack_stored_run(samples_path(job), control.stop);
  return {};
}

Report stored_report(const Job& job, const Control& control) {
  const std::string& name = job.inputs[0];
  const engine::StoredRun stored =
      engine::read_stored_run(samples_path(job), control.verify, control.stop);
  const auto content = std::make_shared<Report::Content>();
  Json& result = content->result = read_result(stored.result, name);
  try {
    bring_up_to_date(result, stored.sources);
    for (const Json* warning : items_at(result, "warnings"))
      content->warnings.push_back({text_at(*warning)});
    for (const std::string& text : stored.warnings) content->warnings.push_back({text, {name}});
    // Damage shows here, and not when the report is used.
    result_text(result, false);
    announce(job, control, {name}, result_tables(result));
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: the stored result is damaged: {}", name, error.what()),
                     {name});
  }
  return Report(content);
}

}  // namespace gumshoe::jobs
