#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/scenario/document.hpp"
#include "engine/run/runner.hpp"

namespace gumshoe::app {

/// The command line, checked as far as it can be without reading a file.
struct Arguments {
  std::vector<std::string> command;
  std::string answer;  ///< to --help or --version, which leave nothing else to do
  std::string verb;
  std::vector<std::string> files;
  Setting run_flags;    ///< with the keys of [run]
  Setting table_flags;  ///< for Kind::from_flags
  engine::RunPlan plan;
  std::filesystem::path json;
  std::filesystem::path html;
  std::filesystem::path csv;
  bool full = false;

  [[nodiscard]] bool json_to_stdout() const { return json == "-" || json == "/dev/stdout"; }
};

/// `command` starts with the program's name. Throws InputError.
Arguments parse_arguments(const std::vector<std::string>& command);

}  // namespace gumshoe::app
