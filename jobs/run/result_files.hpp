#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gumshoe/job.hpp"

namespace gumshoe::jobs {

/// What --json, --html and --csv name. An empty path is not written.
struct ResultPaths {
  std::filesystem::path json;
  std::filesystem::path html;
  std::filesystem::path csv;
};

/// The files that a result goes into.
class ResultFiles {
 public:
  /// For Control::start. Throws InputError if a file, the samples included, could not be written,
  /// or would replace an input, another output, or any scenario, table or checkpoint.
  ResultFiles(ResultPaths paths, const Control& control, const Outline& outline);

  /// Writes all that can be written. Returns the first failure, or "".
  [[nodiscard]] std::string write(const Report& report) const;

 private:
  struct Output {
    std::string flag;
    std::filesystem::path path;
    const Report::Table* table = nullptr;
  };
  [[nodiscard]] std::vector<Output> outputs_with(const std::vector<Report::Table>& tables) const;
  void check(const std::vector<Report::Table>& tables) const;

  ResultPaths paths_;
  std::filesystem::path samples_;
  std::filesystem::path checkpoint_;
  std::vector<std::filesystem::path> inputs_;
  const StopRequest* stop_;
};

}  // namespace gumshoe::jobs
