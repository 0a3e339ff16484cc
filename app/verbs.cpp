#include "app/verbs.hpp"

#include <fmt/core.h>

#include <optional>

#include "app/destinations.hpp"
#include "app/signals.hpp"
#include "app/terminal.hpp"

namespace gumshoe::app {

Status carry_out(const Arguments& arguments, engine::Cluster& cluster) {
  const bool leads = cluster.rank() == 0;
  if (!arguments.answer.empty()) {
    if (leads) print(arguments.answer);
    return kDone;
  }
  const Verb verb = arguments.job.verb;
  if (!leads && (verb == Verb::check || verb == Verb::report)) return kDone;

  std::optional<Destinations> destinations;
  ProgressBar bar;
  Control control = arguments.control;
  control.cluster = &cluster;
  control.stop = &signalled_stop();
  control.start = [&](const Outline& outline) {
    if (leads) destinations.emplace(arguments, outline);
    catch_stop_signals();
  };
  if (ProgressBar::has_terminal()) control.progress = [&](const Progress& now) { bar.show(now); };
  const Report report = run(arguments.job, control);
  bar.clear();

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
