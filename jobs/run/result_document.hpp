#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "gumshoe/job.hpp"
#include "jobs/kinds/scenario.hpp"

struct gumshoe::Report::Content {  // NOLINT(bugprone-exception-escape): ~Json allocates
  jobs::Json result;
  std::vector<Warning> warnings;
};

namespace gumshoe::jobs {

/// What may differ between two runs of one scenario and seed.
struct Circumstances {
  std::vector<std::string> command;
  std::vector<std::filesystem::path> files;
  int threads = 1;
  int ranks = 1;
  double seconds = 0;
};

struct ResultHeading {
  std::string kind;
  std::string title;
  std::string description;
};

/// The whole result, with its findings. It takes the figures out of `evaluation`.
std::shared_ptr<Report::Content> whole_result(const ResultHeading& heading,
                                              const RunOptions& options,
                                              const Evaluation& evaluation,
                                              const Circumstances& circumstances);

/// Sets the findings of a result of any kind.
void put_findings(Json& result, Findings of_inputs);

/// Throws InputError, which names `file`, unless the text is a result that this version knows.
Json read_result(const std::string& text, const std::string& file);

std::string json_text(const Json& result);

}  // namespace gumshoe::jobs
