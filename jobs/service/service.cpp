#include "jobs/service/service.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/kinds/scenario.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/report/html/style.hpp"
#include "jobs/service/archive.hpp"
#include "jobs/service/calls.hpp"
#include "jobs/service/limited_run.hpp"
#include "jobs/service/request.hpp"

namespace gumshoe::jobs::service {
namespace {

constexpr std::uint64_t kDraftTrials = 10'000;

std::string line_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

// The figures of the formulas are final in it, so the user need not wait for the simulations.
void write_draft(Job job, const Service& service) {
  const Scenario scenario = load_scenario(job.files, job.inputs[0], {});
  const bool is_short = scenario.options().trials.value_or(UINT64_MAX) <= 2 * kDraftTrials;
  if (is_short || scenario.document.has("study")) return;
  job.options.emplace_back("trials", std::to_string(kDraftTrials));
  try {
    const std::string html = limited_draft(job, service.limits).html();
    service.write(line_of({{"draft", {{"html", html}, {"trials", kDraftTrials}}}}));
  } catch (const InputError&) {
    // The real run tells of it, unless it was the few trials that were refused.
  }
}

void evaluate_in_stages(const Job& job, const Service& service) {
  check_trials(job, service.limits);
  write_draft(job, service);
  const Report report = limited_run(job, service.limits, [&](const Progress& now) {
    service.write(line_of({{"progress",
                            {{"name", now.name},
                             {"done", now.done},
                             {"total", now.total},
                             {"seconds_left", now.seconds_left}}}}));
  });
  Json tables = Json::object();
  for (const auto& [name, csv] : report.tables()) tables[name] = csv;
  service.write(line_of(
      {{"outcome", {{"html", report.html()}, {"json", report.json()}, {"tables", tables}}}}));
}

}  // namespace

void answer(std::string_view call, std::string_view request, const Service& service) {
  const Json asked = read_request(request);
  if (call == "run") {
    const Job job = job_of(asked);
    check_trials(job, service.limits);
    return service.write(limited_run(job, service.limits).json());
  }
  if (call == "evaluate") return evaluate_in_stages(job_of(asked), service);
  if (call == "table") return service.write(line_of(table_view(asked)));
  if (call == "sketch") return service.write(line_of(sketches(asked, service.limits)));
  if (call == "catalogue") return service.write(line_of(catalogue(service)));
  if (call == "archive") return service.write(zip_archive(files_of(asked).memory));
  throw InputError(fmt::format("there is no call {}", in_quotes(call)));
}

Json fault_json(const std::string& message, const Place& place) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"message", message},
          {"file", or_null(place.file)},
          {"line", place.line == 0 ? Json() : Json(place.line)},
          {"key", or_null(place.key)}};
}

std::string error_line(const std::string& message, const Place& place) {
  return line_of({{"error", fault_json(message, place)}});
}

std::string report_style() {
  return html::kStyle;
}

}  // namespace gumshoe::jobs::service
