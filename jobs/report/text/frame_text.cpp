#include "jobs/report/text/frame_text.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/report/text/text_table.hpp"
#include "jobs/result/finding.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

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

std::string findings_text(const Json& result) {
  constexpr std::size_t kIndent = 11;
  std::string text;
  for (const Finding& finding : findings_of(result)) {
    text += fmt::format("  {:<9}",
                        finding.level == Level::problem ? "PROBLEM" : level_name(finding.level)) +
            std::string(paragraph(finding.text, kIndent).terminal()).erase(0, kIndent);
  }
  return text.empty() ? "" : "Findings\n" + text + "\n";
}

}  // namespace

std::string framed_text(const Json& result, const std::string& body) {
  std::string text;
  for (const char* key : {"title", "description"}) {
    if (!text_at(result, key).empty()) text += paragraph(text_at(result, key), 0).terminal() + '\n';
  }
  text += findings_text(result) + body;
  if (text_at(result, "kind") == "check") return text;
  if (!text.ends_with("\n\n")) text += '\n';
  const Json& notes = json_at(result, "run.notes");
  if (!notes.empty()) text += "Notes\n";
  for (const Json& note : notes) text += "  -" + paragraph(text_at(note), 4).terminal().substr(3);
  return text + (notes.empty() ? "" : "\n") + run_text(result);
}

}  // namespace gumshoe::jobs
