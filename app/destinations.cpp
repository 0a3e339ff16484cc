#include "app/destinations.hpp"

#include <fmt/core.h>

#include <functional>

#include "app/terminal.hpp"
#include "engine/store/atomic_file.hpp"

namespace gumshoe::app {
namespace {

namespace fs = std::filesystem;

struct Output {
  std::string flag;
  fs::path path;
};

fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : full;
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (fs::is_character_file(a, ignored)) return false;
  return fs::equivalent(a, b, ignored) || resolved(a / "") == resolved(b / "") ||
         resolved(a) == resolved(b);
}

fs::path csv_path(const fs::path& folder, const std::string& table) {
  return folder / (table + ".csv");
}

std::vector<Output> outputs_of(const Arguments& arguments, const std::vector<std::string>& tables) {
  std::vector<Output> outputs = {{"--json", arguments.json_to_stdout() ? "" : arguments.json},
                                 {"--html", arguments.html},
                                 {"--samples", arguments.control.samples},
                                 {"--checkpoint", arguments.control.checkpoint},
                                 {"--csv", arguments.csv}};
  for (const std::string& table : tables) {
    if (!arguments.csv.empty()) outputs.push_back({"--csv", csv_path(arguments.csv, table)});
  }
  std::erase_if(outputs, [](const Output& output) { return output.path.empty(); });
  return outputs;
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("--csv: cannot make the folder {}: {}", folder.string(), error.message()));
  }
}

}  // namespace

Destinations::Destinations(const Arguments& arguments, const Outline& outline)
    : arguments_(&arguments), inputs_(outline.files) {
  inputs_.insert(inputs_.end(), arguments.control.merge.begin(), arguments.control.merge.end());
  check(outline.tables);
  if (!arguments.csv.empty()) make_folder(arguments.csv);
  for (const auto& [flag, path] : outputs_of(arguments, outline.tables)) {
    if (path != arguments.csv && flag != "--checkpoint") engine::check_writable(path);
  }
}

void Destinations::check(const std::vector<std::string>& tables) const {
  const std::vector<Output> outputs = outputs_of(*arguments_, tables);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const auto& [flag, path] = outputs[i];
    if (path == "-") throw InputError(flag + " cannot go to standard output: give it a name");
    for (const fs::path& input : inputs_) {
      if (!same_file(path, input)) continue;
      throw InputError(
          fmt::format("{} would overwrite {}, which is an input", flag, input.string()));
    }
    for (std::size_t j = 0; j < i; ++j) {
      if (!same_file(path, outputs[j].path)) continue;
      throw InputError(
          fmt::format("{} and {} would both write {}", outputs[j].flag, flag, path.string()));
    }
  }
}

void Destinations::deliver(const Report& report) const {
  const Arguments& arguments = *arguments_;
  std::string failure;
  const auto attempt = [&](const std::function<void()>& write) {
    try {
      write();
    } catch (const std::runtime_error& error) {
      if (failure.empty()) failure = error.what();
    }
  };
  attempt([&] {
    if (arguments.json_to_stdout()) return print_verbatim(report.json());
    print(report.text(arguments.full));
  });
  if (!arguments.json.empty() && !arguments.json_to_stdout()) {
    attempt([&] { engine::write_atomically(arguments.json, report.json()); });
  }
  if (!arguments.html.empty()) {
    attempt([&] { engine::write_atomically(arguments.html, report.html()); });
  }
  if (!arguments.csv.empty()) {
    attempt([&] {
      const std::vector<Report::Table> tables = report.tables();
      std::vector<std::string> names;
      names.reserve(tables.size());
      for (const Report::Table& table : tables) names.push_back(table.name);
      check(names);
      for (const Report::Table& table : tables)
        engine::write_atomically(csv_path(arguments.csv, table.name), table.csv);
    });
  }
  for (const Warning& warning : report.warnings()) print_message("warning", warning.text);
  if (!failure.empty()) throw RunError(failure);
}

}  // namespace gumshoe::app
