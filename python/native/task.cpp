#include "python/native/task.hpp"

#include <atomic>
#include <cfenv>
#include <future>
#include <mutex>
#include <thread>

namespace gumshoe::python {

struct Task::State {
  Report carry_out(const Job& job, Outputs outputs);

  StopRequest stop;
  std::atomic<bool> has_begun = false;
  std::optional<KeptTrials> trials;
  std::string unwritten;
  std::shared_future<Report> report;
  std::mutex mutex;
  std::optional<Progress> progress;  ///< under the mutex
};

Report Task::State::carry_out(const Job& job, Outputs outputs) {
  // Another module may have set the caller's rounding, or made it flush small numbers to zero.
  std::fesetenv(FE_DFL_ENV);
  std::optional<jobs::ResultFiles> files;
  Control& control = outputs.control;
  control.stop = &stop;
  if (outputs.most_sample_bytes) control.trials = &trials.emplace(*outputs.most_sample_bytes);
  // The caller of a stopped job may have gone on, and must not find its files touched later.
  const auto leave_if_stopped = [this] {
    if (stop.cause() != 0) throw Interrupted("the run was stopped");
  };
  control.start = [&](const Outline& outline) {
    has_begun = true;
    leave_if_stopped();
    files.emplace(outputs.paths, control, outline);
  };
  control.progress = [this](const Progress& now) {
    const std::scoped_lock lock(mutex);
    progress = now;
  };
  try {
    Report result = run(job, control);
    leave_if_stopped();
    if (files && result.has_result()) unwritten = files->write(result);
    return result;
  } catch (...) {
    trials.reset();  // a traceback can keep the task for long
    throw;
  }
}

Task::Task(Job job, Outputs outputs) : state_(std::make_shared<State>()) {
  std::promise<Report> promise;
  state_->report = promise.get_future();
  std::thread([state = state_, promise = std::move(promise), job = std::move(job),
               outputs = std::move(outputs)]() mutable {
    try {
      promise.set_value(state->carry_out(job, std::move(outputs)));
    } catch (...) {
      promise.set_exception(std::current_exception());
    }
  }).detach();
}

bool Task::wait(double seconds) const {
  return state_->report.wait_for(std::chrono::duration<double>(seconds)) ==
         std::future_status::ready;
}

std::optional<Progress> Task::progress() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->progress;
}

bool Task::stop() const {
  state_->stop.request();
  return state_->has_begun;
}

Report Task::report() const {
  return state_->report.get();
}

std::string Task::unwritten() const {
  state_->report.wait();
  return state_->unwritten;
}

std::vector<KeptTrials::Column> Task::take_trials() const {
  state_->report.wait();
  std::optional<KeptTrials>& trials = state_->trials;
  return trials ? trials->take() : std::vector<KeptTrials::Column>();
}

}  // namespace gumshoe::python
