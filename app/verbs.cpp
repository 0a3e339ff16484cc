#include "app/verbs.hpp"

#include <fmt/core.h>

#include <optional>

#include "app/destinations.hpp"
#include "app/signals.hpp"
#include "app/table_verb.hpp"
#include "app/terminal.hpp"

namespace gumshoe::app {

namespace {

bool is_shared_by_ranks(Verb verb) {
  return verb == Verb::run || verb == Verb::compare || verb == Verb::link;
}

}  // namespace

bool needs_all_tasks(const std::vector<std::string>& command) {
  try {
    const Arguments arguments = parse_arguments(command);
    return arguments.answer.empty() && is_shared_by_ranks(arguments.job.verb) &&
           arguments.control.shards == 0;
  } catch (const InputError&) {
    return false;  // it is reported once the ranks have joined
  }
}

Status carry_out(const Arguments& arguments, engine::Cluster& cluster) {
  const bool leads = cluster.rank() == 0;
  if (!arguments.answer.empty()) {
    if (leads) print(arguments.answer);
    return kDone;
  }
  if (arguments.shows_table) {
    if (leads) show_table(arguments);
    return kDone;
  }
  const Verb verb = arguments.job.verb;
  catch_stop_signals(leads);
  if (!leads && !is_shared_by_ranks(verb)) return kDone;

  std::optional<Destinations> destinations;
  ProgressBar bar;
  Control control = arguments.control;
  control.cluster = &cluster;
  control.stop = &signalled_stop();
  control.start = [&](const Outline& outline) {
    if (leads) destinations.emplace(arguments, control, outline);
  };
  control.work_at_stake = mark_work_at_stake;
  if (ProgressBar::has_terminal()) control.progress = [&](const Progress& now) { bar.show(now); };
  const Report report = run(arguments.job, control);
  mark_work_at_stake();
  bar.clear();

  if (verb == Verb::pack) print(fmt::format("{} is one file.\n", arguments.job.inputs[0]));
  if (!destinations) return kDone;
  if (!report.has_result()) {
    print(fmt::format("Shard {} of {} is saved in {}.\n", control.shard, control.shards,
                      control.checkpoint.string()));
    return kDone;
  }
  destinations->deliver(report);
  return verb == Verb::check && report.number("summary.unexpected") != 0 ? kDisagreement : kDone;
}

}  // namespace gumshoe::app
