#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gumshoe/error.hpp"
#include "gumshoe/files.hpp"
#include "gumshoe/finding.hpp"
#include "gumshoe/stop.hpp"
#include "gumshoe/trial_sink.hpp"

namespace gumshoe {

namespace engine {
class Cluster;
}

/// What a job does. Each is the verb of the same name in docs/command.md.
enum class Verb {
  run,      ///< one scenario: a model, a comparison, a link or a study
  compare,  ///< one table of results
  link,     ///< the CIPM comparison's table, then one for each regional one
  check,    ///< scenarios, whose published figures are audited
  report,   ///< a samples file on the disk, whose stored result is given again
  pack,     ///< a set of samples files on the disk, which become one. It gives no result
};

/// All that decides a result: the same job gives the same figures, on any number of threads.
///
///     Job job{Verb::compare, {"results.csv"}, {{"reference", "reml"}, {"trials", "1e6"}}};
///     job.files.memory["results.csv"] = "lab,value,u\nA,10.1,0.2\nB,9.8,0.3\nC,10.4,0.2\n";
///     const Report report = run(job);
struct Job {
  Verb verb = Verb::run;
  /// The names of the files that the verb takes.
  std::vector<std::string> inputs;
  /// The command's flags for the evaluation and the run, without their dashes, and their values
  /// as they would be typed: {"lab-correlation", "0.8"}. A switch takes "true" or "false".
  std::vector<std::pair<std::string, std::string>> options;
  Files files;
};

struct Progress {
  std::string name;         ///< of the simulation, or "study", or the scenario under audit
  std::uint64_t done = 0;   ///< trials, variants or scenarios
  std::uint64_t total = 0;  ///< grows in an adaptive run
  double seconds_left = 0;
};

/// What is known of a job once its input has been read and found sound.
struct Outline {
  std::vector<std::filesystem::path> files;  ///< all that it read from the disk
  std::vector<std::string> tables;           ///< the names that Report::tables() will have
  std::vector<std::string> headings;         ///< the first line of each of those
};

/// How a job is watched, and where it keeps its work. None of it changes a figure.
struct Control {
  /// Called about ten times a second, on the thread that called run().
  std::function<void(const Progress&)> progress;
  /// Called once, before the first trial. It may throw to call the job off.
  std::function<void(const Outline&)> start;
  /// Called, perhaps often, once ending the process would lose work or leave files unfinished.
  std::function<void()> work_at_stake;
  /// Must outlive the job.
  const StopRequest* stop = nullptr;

  /// An HDF5 file for the trials, the result and the scenario (docs/files.md).
  std::filesystem::path samples;
  /// Receives the same trials. It must outlive the job, which cannot have a checkpoint.
  TrialSink* trials = nullptr;
  bool sample_inputs = false;
  /// With a checkpoint, shards or ranks, the trials go into parts. These are packed into the one
  /// file at the end, unless they take more bytes than this.
  double keep_parts_above = 1e11;
  /// For Verb::report: reads every trial, and tests its checksum.
  bool verify = false;
  /// Progress is saved there, and the same job resumes from it (docs/clusters.md).
  std::filesystem::path checkpoint;
  double checkpoint_seconds = 60;
  /// Runs part `shard`, from 1, of `shards` into the checkpoint, and gives no result.
  std::uint64_t shard = 0;
  std::uint64_t shards = 0;
  /// The checkpoints of all shards, to be joined.
  std::vector<std::filesystem::path> merge;

  /// Recorded in the result as the command that made it.
  std::vector<std::string> command;
  /// The ranks that share the job. Only the gumshoe command has them.
  engine::Cluster* cluster = nullptr;
};

/// The result of a job, in every form. Copies are cheap, and may be read from any thread.
class Report {
 public:
  struct Table {
    std::string name;  ///< such as "doe"
    std::string csv;   ///< UTF-8, with every digit of each number
  };
  struct Content;

  Report() = default;
  explicit Report(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  /// False for a shard. Every other member then throws std::logic_error.
  [[nodiscard]] bool has_result() const { return content_ != nullptr; }

  /// The most serious first.
  [[nodiscard]] Findings findings() const;
  [[nodiscard]] const std::vector<Warning>& warnings() const;
  /// A figure by its path in the JSON, as a claim writes it: "points[0].labs[PTB].doe.d".
  /// Empty if the figure is null. Throws InputError if the path leads to no number.
  [[nodiscard]] std::optional<double> number(std::string_view path) const;

  /// The whole result (docs/json.md).
  [[nodiscard]] std::string json() const;
  /// As the command prints it, with or without --full.
  [[nodiscard]] std::string text(bool full = false) const;
  /// One page that needs no other file.
  [[nodiscard]] std::string html() const;
  [[nodiscard]] std::vector<Table> tables() const;

 private:
  [[nodiscard]] const Content& content() const;

  std::shared_ptr<const Content> content_;
};

/// Carries out a job. It prints nothing and has no global state, so several may run at once.
/// Throws InputError before any sampling, Interrupted, or RunError.
Report run(const Job& job, const Control& control = {});

}  // namespace gumshoe
