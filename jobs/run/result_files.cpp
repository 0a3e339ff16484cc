#include "jobs/run/result_files.hpp"

#include <fmt/core.h>

#include <functional>

#include "engine/store/atomic_file.hpp"
#include "jobs/run/precious_files.hpp"

namespace gumshoe::jobs {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path full = fs::weakly_canonical(fs::absolute(engine::target_of(path), error), error);
  return error ? path : full;
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (fs::is_character_file(a, ignored)) return false;
  if (engine::own_descriptor(a) && engine::own_descriptor(b))
    return false;  // one follows the other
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
      inputs_(outline.files),
      stop_(control.stop) {
  inputs_.insert(inputs_.end(), control.merge.begin(), control.merge.end());
  std::vector<Report::Table> tables;
  for (std::size_t i = 0; i < outline.tables.size(); ++i)
    tables.push_back({outline.tables[i], outline.headings.at(i)});
  check(tables);
  if (!paths_.csv.empty()) make_folder(paths_.csv);
  for (const auto& [flag, path, table] : outputs_with(tables)) {
    if (path != paths_.csv && flag != "--checkpoint") engine::check_writable(path);
  }
}

std::vector<ResultFiles::Output> ResultFiles::outputs_with(
    const std::vector<Report::Table>& tables) const {
  std::vector<Output> outputs = {{"--json", paths_.json},
                                 {"--html", paths_.html},
                                 {"--samples", samples_},
                                 {"--checkpoint", checkpoint_},
                                 {"--csv", paths_.csv}};
  for (const Report::Table& table : tables) {
    if (!paths_.csv.empty()) outputs.push_back({"--csv", csv_path(paths_.csv, table.name), &table});
  }
  std::erase_if(outputs, [](const Output& output) { return output.path.empty(); });
  return outputs;
}

void ResultFiles::check(const std::vector<Report::Table>& tables) const {
  const std::vector<Output> outputs = outputs_with(tables);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const auto& [flag, path, table] = outputs[i];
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
  for (const auto& [flag, path, table] : outputs) {
    // A checkpoint is read before it is written, and refused unless it is this run's.
    if (flag == "--checkpoint" || (flag == "--csv" && table == nullptr)) continue;
    const std::string found =
        table != nullptr
            ? precious_file(path, table->name, table->csv.substr(0, table->csv.find('\n')))
            : precious_file(path, flag == "--samples" ? Written::samples : Written::result);
    if (found.empty()) continue;
    throw InputError(
        fmt::format("{} would overwrite {}, which is {}. Give {} another name, or delete the file "
                    "if it may go",
                    flag, path.string(), found, flag),
        {.key = flag});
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
    attempt([&] { engine::write_atomically(paths_.json, report.json(), stop_); });
  }
  if (!paths_.html.empty()) {
    attempt([&] { engine::write_atomically(paths_.html, report.html(), stop_); });
  }
  if (!paths_.csv.empty()) {
    attempt([&] {
      const std::vector<Report::Table> tables = report.tables();
      check(tables);
      for (const Report::Table& table : tables)
        engine::write_atomically(csv_path(paths_.csv, table.name), table.csv, stop_);
    });
  }
  return failure;
}

}  // namespace gumshoe::jobs
