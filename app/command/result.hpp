#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/scenario/scenario.hpp"

namespace gumshoe::app {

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

/// The whole JSON result. It takes the figures out of `evaluation`.
Json result_json(const ResultHeading& heading, const RunOptions& options,
                 const Evaluation& evaluation, const Circumstances& circumstances);

/// Throws InputError, which names `file`, unless the text is a result that this version knows.
Json read_result(const std::string& text, const std::string& file);

std::string json_text(const Json& result);
std::string result_text(const Json& result, bool full);
std::vector<CsvTable> result_tables(const Json& result);

}  // namespace gumshoe::app
