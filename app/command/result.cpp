#include "app/command/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "app/check/check_report.hpp"
#include "app/input/text.hpp"
#include "app/output/rounding.hpp"
#include "app/output/text_table.hpp"
#include "app/study/study.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::app {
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
std::vector<std::string> without_folders(std::vector<std::string> warnings,
                                         const Circumstances& circumstances) {
  for (const std::filesystem::path& path : circumstances.files) {
    const bool typed = std::ranges::count(circumstances.command, path.string()) > 0;
    const bool has_namesake = std::ranges::any_of(circumstances.files, [&](const auto& other) {
      return other != path && other.filename() == path.filename();
    });
    if (!typed || has_namesake) continue;
    for (std::string& warning : warnings) {
      warning = replace_all(warning, path.string(), path.filename().string());
    }
  }
  return warnings;
}

std::string trials_text(const Json& result) {
  const Json& run = json_at(result, "run");
  const double trials = number_at(run, "trials").value_or(0);
  if (trials == 0) return "No trials were needed";
  const std::size_t count = json_at(run, "simulations").size();
  std::string text = count_text(trials) + " trials";
  if (count > 1) text = fmt::format("{} simulations of up to {}", count, text);
  if (result.contains("study")) text = fmt::format("Up to {} for a variant", text);
  const std::string stopped = text_at(run, "stopped");
  if (stopped == "converged") return text + ", until the figures were stable";
  return stopped == "cap" ? text + ", stopped by the limit before all was stable" : text;
}

std::string run_text(const Json& result) {
  const Json& run = json_at(result, "run");
  const double threads = number_at(run, "threads").value_or(1);
  const double ranks = number_at(run, "ranks").value_or(1);
  return paragraph(fmt::format("{}. Seed {}; {}{} thread{}, {}; {} s.", trials_text(result),
                               json_at(run, "seed").dump(),
                               ranks > 1 ? fmt::format("{} ranks of ", ranks) : "", threads,
                               threads > 1 ? "s" : "", text_at(run, "simd"),
                               significant(number_at(run, "seconds"), 2)),
                   0)
      .terminal();
}

}  // namespace

Json result_json(const ResultHeading& heading, const RunOptions& options,
                 const Evaluation& evaluation, const Circumstances& circumstances) {
  Json result = json_object(11 + evaluation.figures->size());
  result["format"] = kFormat;
  result["format_version"] = kFormatVersion;
  result["program"] = {{"name", "gumshoe"}, {"version", version()}};
  result["kind"] = heading.kind;
  result["title"] = heading.title;
  result["description"] = heading.description;
  result["coverage"] = options.coverage;
  result["digits"] = options.digits;
  result["run"] = run_json(options, evaluation.simulations, circumstances);
  result["warnings"] = without_folders(evaluation.warnings, circumstances);
  // How a file was read differs between two savings of the same data.
  result["run"]["notes"] = evaluation.notes;
  for (const auto& entry : evaluation.figures->items()) {
    if (entry.key() != "stated_coverage") result[entry.key()] = std::move(entry.value());
  }
  return result;
}

Json read_result(const std::string& text, const std::string& file) {
  constexpr int kDeepest = 64;
  const auto shallow = [&](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepest) throw InputError(file + ": the stored result is damaged");
    return true;
  };
  Json result = Json::parse(text, shallow, false);
  if (text_at(result, "format") != kFormat)
    throw InputError(file + ": the stored result is damaged");
  if (number_at(result, "format_version") != kFormatVersion) {
    throw InputError(file + ": the stored result is of a newer format, and needs a newer gumshoe");
  }
  return result;
}

std::string json_text(const Json& result) {
  return result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string result_text(const Json& result, bool full) {
  const std::string kind = text_at(result, "kind");
  if (kind == "check") return check_text(result).terminal();
  std::string text;
  for (const char* key : {"title", "description"}) {
    if (!text_at(result, key).empty()) text += paragraph(text_at(result, key), 0).terminal() + '\n';
  }
  text +=
      kind == "study" ? study_text(result, full).terminal() : kind_named(kind).text(result, full);
  if (!text.ends_with("\n\n")) text += '\n';
  const Json& notes = json_at(result, "run.notes");
  if (!notes.empty()) text += "Notes\n";
  for (const Json& note : notes) text += "  -" + paragraph(text_at(note), 4).terminal().substr(3);
  return text + (notes.empty() ? "" : "\n") + run_text(result);
}

std::vector<CsvTable> result_tables(const Json& result) {
  const std::string kind = text_at(result, "kind");
  if (kind == "check") return check_tables(result);
  return kind == "study" ? std::vector{study_table(result)} : kind_named(kind).tables(result);
}

}  // namespace gumshoe::app
