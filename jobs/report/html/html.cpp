#include "jobs/report/html/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {
namespace {

using namespace html;

struct Layout {
  const char* untitled;
  Plots (*picture)(const Json& result);
  void (*add_body)(Page& page, const Json& result);
};

Layout layout_of(const std::string& kind) {
  if (kind == "model") return {"Evaluation of uncertainty", model_picture, add_model};
  if (kind == "study") return {"Study", study_picture, add_study};
  if (kind == "check") return {"Audit of published figures", check_picture, add_check};
  return {"Evaluation of a comparison", comparison_picture, add_comparison};
}

std::vector<std::string> texts_at(const Json& json, std::string_view path) {
  std::vector<std::string> texts;
  for (const Json* item : items_at(json, path)) texts.push_back(text_at(*item));
  return texts;
}

std::string command_line(const Json& run) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("_-+=/.,:").find(c) != std::string_view::npos;
  };
  std::vector<std::string> words = texts_at(run, "command");
  for (std::string& word : words) {
    if (word.empty() || !std::ranges::all_of(word, plain))
      word = "'" + replace_all(word, "'", "'\\''") + "'";
  }
  return join(words, " ");
}

std::string stop_phrase(const Json& simulation) {
  const std::string stopped = text_at(simulation, "stopped");
  if (stopped == "converged") return "until the figures were stable";
  return stopped == "cap" ? "stopped by the limit before all was stable" : "as asked";
}

void add_record(Page& page, const Json& result) {
  const Json& run = json_at(result, "run");
  const JsonList simulations = items_at(run, "simulations");
  const auto count = [](const Json& json, const char* key) {
    return count_text(number_at(json, key).value_or(0));
  };
  const std::string trials =
      simulations.empty()
          ? "none were needed"
          : fmt::format("{}{}, {}",
                        simulations.size() > 1 || result.contains("study") ? "up to " : "",
                        count(run, "trials"), stop_phrase(run));
  page.chapter("Record of the run");
  page.add(paragraph(
      "The same version, files, settings and seed give the same figures, on any number of threads "
      "or ranks."));
  page.add_terms(
      {{"Program", text_at(result, "program.name") + " " + text_at(result, "program.version")},
       {"Command", command_line(run)},
       {"Files", join(texts_at(run, "files"), "\n")},
       {"Seed", json_at(run, "seed").is_number() ? json_at(run, "seed").dump() : ""},
       {"Trials", trials},
       {"Coverage", percent(number_at(result, "coverage").value_or(0))},
       {"Digits of u", count(result, "digits")},
       {"Machine", fmt::format("threads: {}; ranks: {}; instructions: {}; {} s",
                               count(run, "threads"), count(run, "ranks"), text_at(run, "simd"),
                               significant(number_at(run, "seconds"), 2))},
       {"Notes", join(texts_at(run, "notes"), "\n")}});
  if (simulations.size() < 2) return;
  TextTable table("lrl");
  table.add({"simulation", "trials", ""});
  for (const Json* each : simulations)
    table.add({text_at(*each, "name"), count(*each, "trials"), stop_phrase(*each)});
  page.add_folded("The trials of each simulation", table.text());
}

}  // namespace

std::string result_html(const Json& result) {
  const Layout layout = layout_of(text_at(result, "kind"));
  const std::string title = text_at(result, "title");
  Page page(title.empty() ? layout.untitled : title, text_at(result, "description"));
  page.chapter("Findings");
  page.add(findings_of(result), layout.picture(result));
  Text warnings;
  for (const std::string& warning : texts_at(result, "warnings")) warnings += paragraph(warning);
  page.add(section("Warnings", warnings));
  layout.add_body(page, result);
  add_record(page, result);
  return page.document();
}

}  // namespace gumshoe::jobs
