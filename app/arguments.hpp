#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/store/output_path.hpp"
#include "gumshoe/job.hpp"

namespace gumshoe::app {

/// The command line, checked as far as it can be without reading a file.
struct Arguments {
  std::string answer;        ///< to --help or --version, which leave nothing else to do
  bool shows_table = false;  ///< the verb `table`, whose job is that of `compare`
  Job job;
  Control control;
  std::filesystem::path json;
  std::filesystem::path html;
  std::filesystem::path csv;
  bool full = false;

  [[nodiscard]] bool json_to_stdout() const {
    return json == "-" || engine::own_descriptor(json) == 1;
  }
};

/// `command` starts with the program's name. Throws InputError.
Arguments parse_arguments(const std::vector<std::string>& command);

}  // namespace gumshoe::app
