#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "jobs/kinds/kind.hpp"

namespace gumshoe::jobs {

/// The newest format of scenarios that this program reads, and that of its results.
constexpr int kFormatVersion = 1;

/// A scenario from a file or from the command line, ready to be evaluated.
struct Scenario {
  Setting document;
  Setting run_flags;  ///< they override the document's [run]
  const Kind* kind = nullptr;
  std::unique_ptr<DataFiles> files;
  std::filesystem::path path;  ///< empty if there is no file
  std::string bytes;
  std::vector<std::string> notes;
  std::vector<Warning> warnings;          ///< about the text of the file
  std::optional<double> stated_coverage;  ///< by a data file
  const StopRequest* stop = nullptr;
  /// Its points and variants, which share the limit of work equally.
  std::size_t work_shares = 1;

  [[nodiscard]] RunOptions options() const { return options_of(document); }
  /// For a changed copy of the document.
  [[nodiscard]] RunOptions options_of(const Setting& variant) const;
  /// The scenario's file and all that it has read.
  [[nodiscard]] std::vector<std::filesystem::path> paths() const;
};

/// `source` must outlive the scenario.
Scenario load_scenario(const Files& source, const std::filesystem::path& path,
                       const Setting& run_flags);
Scenario scenario_of_verb(const Files& source, const Kind& kind, const Setting& flags,
                          const Setting& run_flags);

/// One evaluation, with all that it reported.
struct Evaluation {
  std::shared_ptr<Json> figures;
  std::vector<Warning> warnings;
  std::vector<std::string> notes;
  std::vector<SimulationRecord> simulations;
  Exclusions exclusions;
  Findings findings;  ///< about the input
};

std::vector<std::string> texts_of(const std::vector<Warning>& warnings);

Evaluation evaluate_scenario(const Scenario& scenario, const Setting& document,
                             engine::Simulator& simulator, const Focus* focus = nullptr);

/// One for a model.
std::size_t point_count(const Json& figures);

/// Evaluates without sampling, which finds bad input and reads every data file.
Evaluation preview(Scenario& scenario);

/// For a number of trials, or 0 for an adaptive run. Only a study's depends on it, since its
/// finished rows do.
using ScenarioHash = std::function<std::uint64_t(std::uint64_t trials)>;
/// Of all that decides the figures. The data files must have been read.
ScenarioHash scenario_hash(const Scenario& scenario);

}  // namespace gumshoe::jobs
