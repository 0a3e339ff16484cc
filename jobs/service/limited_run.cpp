#include "jobs/service/limited_run.hpp"

#include <fmt/core.h>

#include "jobs/kinds/scenario.hpp"
#include "jobs/run/verbs.hpp"

namespace gumshoe::jobs::service {
namespace {

// The first estimates are rough, and other jobs slow this one for a while.
constexpr double kSecondsToSettle = 1;
constexpr double kBenefitOfDoubt = 3;

Report run_within(Job job, const Limits& limits, bool draft,
                  const std::function<void(const Progress&)>& progress) {
  job.options.emplace_back("threads", std::to_string(limits.threads));
  StopRequest stop;
  double needed = 0;
  std::string simulation;
  Stopwatch since_its_start;
  const auto watch = [&](const Progress& now) {
    if (std::exchange(simulation, now.name) != now.name) since_its_start = {};
    if (since_its_start.seconds() > kSecondsToSettle &&
        now.seconds_left > kBenefitOfDoubt * limits.seconds) {
      needed = now.seconds_left;
      stop.request();
    }
    if (progress) progress(now);
  };
  try {
    GivenOptions given = read_options(job);
    given.draft = draft;
    return run_scenario(job, given, {.progress = watch, .stop = &stop});
  } catch (const Interrupted&) {
    throw InputError(fmt::format("the job would take about {:.0f} s, and this server's limit is {} "
                                 "s. The gumshoe command has no such limit",
                                 needed, limits.seconds),
                     {job.inputs[0]});
  }
}

}  // namespace

void check_trials(const Job& job, const Limits& limits) {
  const Scenario scenario = load_scenario(job.files, job.inputs[0], {});
  if (scenario.options().trials.value_or(0) <= limits.trials) return;
  scenario.document.at("run").at("trials").must_be(fmt::format(
      "within this server's limit of {}. The gumshoe command has no such limit", limits.trials));
}

Report limited_run(Job job, const Limits& limits,
                   const std::function<void(const Progress&)>& progress) {
  return run_within(std::move(job), limits, false, progress);
}

Report limited_draft(Job job, const Limits& limits) {
  return run_within(std::move(job), limits, true, {});
}

}  // namespace gumshoe::jobs::service
