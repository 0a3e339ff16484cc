#pragma once

#include <memory>
#include <optional>

#include "gumshoe/job.hpp"
#include "jobs/run/result_files.hpp"
#include "python/native/kept_trials.hpp"

namespace gumshoe::python {

/// Where a job's work and result go.
struct Outputs {
  Control control;
  jobs::ResultPaths paths;
  std::optional<double> most_sample_bytes;  ///< if the trials are kept in memory
};

/// A job on a new thread, which never touches Python.
///
/// The caller stays free to take Ctrl-C. And libgomp keeps its workers with the thread that
/// started them, where a forked child would wait for them for ever: a new thread has none.
class Task {
 public:
  Task(Job job, Outputs outputs);

  /// True once the job has ended, in whatever way.
  [[nodiscard]] bool wait(double seconds) const;
  [[nodiscard]] std::optional<Progress> progress() const;
  /// False if the job is still reading its input: it will then write no file.
  [[nodiscard]] bool stop() const;

  // The rest is for a job that has ended.
  /// Throws what the job threw.
  [[nodiscard]] Report report() const;
  /// Why a file of the result was not written, or "".
  [[nodiscard]] std::string unwritten() const;
  [[nodiscard]] std::vector<KeptTrials::Column> take_trials() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace gumshoe::python
