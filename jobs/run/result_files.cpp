#include "jobs/run/result_files.hpp"

#include <fmt/core.h>

#include <functional>

#include "engine/store/atomic_file.hpp"

namespace gumshoe::jobs {
namespace {

namespace fs = std::filesystem;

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

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("--csv: cannot make the folder {}: {}", folder.string(), error.message()));
  }
}

}  // namespace

ResultFiles::ResultFiles(ResultPaths paths, const Control& control, const Outline& outline)
    : paths_(std::move(paths)),
      samples_(control.samples),
      checkpoint_(control.checkpoint),
      inputs_(outline.files) {
  inputs_.insert(inputs_.end(), control.merge.begin(), control.merge.end());
  check(outline.tables);
  if (!paths_.csv.empty()) make_folder(paths_.csv);
  for (const auto& [flag, path] : outputs_with(outline.tables)) {
    if (path != paths_.csv && flag != "--checkpoint") engine::check_writable(path);
  }
}

std::vector<ResultFiles::Output> ResultFiles::outputs_with(
    const std::vector<std::string>& tables) const {
  std::vector<Output> outputs = {{"--json", paths_.json},
                                 {"--html", paths_.html},
                                 {"--samples", samples_},
                                 {"--checkpoint", checkpoint_},
                                 {"--csv", paths_.csv}};
  for (const std::string& table : tables) {
    if (!paths_.csv.empty()) outputs.push_back({"--csv", csv_path(paths_.csv, table)});
  }
  std::erase_if(outputs, [](const Output& output) { return output.path.empty(); });
  return outputs;
}

void ResultFiles::check(const std::vector<std::string>& tables) const {
  const std::vector<Output> outputs = outputs_with(tables);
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

std::string ResultFiles::write(const Report& report) const {
  std::string failure;
  const auto attempt = [&](const std::function<void()>& write) {
    try {
      write();
    } catch (const std::runtime_error& error) {
      if (failure.empty()) failure = error.what();
    }
  };
  if (!paths_.json.empty()) {
    attempt([&] { engine::write_atomically(paths_.json, report.json()); });
  }
  if (!paths_.html.empty()) {
    attempt([&] { engine::write_atomically(paths_.html, report.html()); });
  }
  if (!paths_.csv.empty()) {
    attempt([&] {
      const std::vector<Report::Table> tables = report.tables();
      std::vector<std::string> names;
      names.reserve(tables.size());
      for (const Report::Table& table : tables) names.push_back(table.name);
      check(names);
      for (const Report::Table& table : tables)
        engine::write_atomically(csv_path(paths_.csv, table.name), table.csv);
    });
  }
  return failure;
}

}  // namespace gumshoe::jobs
