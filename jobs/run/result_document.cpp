#include "jobs/run/result_document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/simd/simd.hpp"
#include "jobs/kinds/check/findings.hpp"
#include "jobs/kinds/study/findings.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr const char* kFormat = "gumshoe-result";

const char* stopped_name(Stopped stopped) {
  return std::array{"trials", "converged", "cap"}.at(static_cast<std::size_t>(stopped));
}

Json run_json(const RunOptions& options, const std::vector<SimulationRecord>& simulations,
              const Circumstances& circumstances) {
  SimulationRecord longest;
  Json each = Json::array();
  for (const auto& [name, trials, stopped] : simulations) {
    longest.trials = std::max(longest.trials, trials);
    longest.stopped = std::max(longest.stopped, stopped);
    each.push_back({{"name", name}, {"trials", trials}, {"stopped", stopped_name(stopped)}});
  }
  Json run = json_object(11);
  run["trials"] = longest.trials;
  run["seed"] = options.seed;
  run["threads"] = circumstances.threads;
  run["ranks"] = circumstances.ranks;
  run["simd"] = engine::simd_name(engine::active_simd());
  run["seconds"] = circumstances.seconds;
  run["stopped"] = stopped_name(longest.stopped);
  run["simulations"] = std::move(each);
  run["command"] = circumstances.command;
  run["files"] = Json::array();
  for (const auto& path : circumstances.files) run["files"].push_back(path.string());
  return run;
}

// How a typed path reaches its file depends on the working folder, so it belongs under "run" alone.
// The folders stay where they tell two files of one name apart.
std::vector<Warning> without_folders(std::vector<Warning> warnings,
                                     const Circumstances& circumstances) {
  for (const std::filesystem::path& path : circumstances.files) {
    const bool typed = std::ranges::count(circumstances.command, path.string()) > 0;
    const bool has_namesake = std::ranges::any_of(circumstances.files, [&](const auto& other) {
      return other != path && other.filename() == path.filename();
    });
    if (!typed || has_namesake) continue;
    for (Warning& warning : warnings) {
      warning.text = replace_all(warning.text, path.string(), path.filename().string());
    }
  }
  return warnings;
}

}  // namespace

void put_findings(Json& result, Findings of_inputs) {
  const std::string kind = text_at(result, "kind");
  const auto complete = kind == "check" || kind == "study" ? nullptr : kind_named(kind).complete;
  if (complete != nullptr) complete(result, of_inputs);
  const auto conclude = kind == "check"   ? check_findings
                        : kind == "study" ? study_findings
                                          : kind_named(kind).findings;
  result["findings"] = findings_json(conclude(result, std::move(of_inputs)));
}

std::shared_ptr<Report::Content> whole_result(const ResultHeading& heading,
                                              const RunOptions& options,
                                              const Evaluation& evaluation,
                                              const Circumstances& circumstances) {
  auto content = std::make_shared<Report::Content>();
  content->warnings = without_folders(evaluation.warnings, circumstances);
  Json& result = content->result = json_object(12 + evaluation.figures->size());
  result["format"] = kFormat;
  result["format_version"] = kFormatVersion;
  result["program"] = {{"name", "gumshoe"}, {"version", version()}};
  result["kind"] = heading.kind;
  result["title"] = heading.title;
  result["description"] = heading.description;
  result["coverage"] = options.coverage;
  result["digits"] = options.digits;
  result["findings"] = Json::array();
  result["run"] = run_json(options, evaluation.simulations, circumstances);
  result["warnings"] = texts_of(content->warnings);
  // How a file was read differs between two savings of the same data.
  result["run"]["notes"] = evaluation.notes;
  for (const auto& entry : evaluation.figures->items()) {
    if (entry.key() != "stated_coverage") result[entry.key()] = std::move(entry.value());
  }
  put_findings(result, evaluation.findings);
  return content;
}

Json read_result(const std::string& text, const std::string& file) {
  constexpr int kDeepest = 64;
  const auto shallow = [&](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepest) throw InputError(file + ": the stored result is damaged", {file});
    return true;
  };
  Json result = Json::parse(text, shallow, false);
  if (!result.contains("format") || text_at(result, "format") != kFormat)
    throw InputError(file + ": the stored result is damaged", {file});
  if (number_at(result, "format_version") != kFormatVersion) {
    throw InputError(file + ": the stored result is of a newer format, and needs a newer gumshoe",
                     {file});
  }
  return result;
}

std::string json_text(const Json& result) {
  return result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace gumshoe::jobs
