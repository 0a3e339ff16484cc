#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "gumshoe/files.hpp"
#include "jobs/read/document/document.hpp"
#include "jobs/read/files/table_options.hpp"
#include "jobs/read/table/table.hpp"
#include "jobs/read/text/spellings.hpp"

namespace gumshoe::jobs {

/// The files that a scenario names, relative to its folder. Each is read and parsed once, however
/// often and on however many threads the scenario is evaluated. `name` holds the file's name.
class DataFiles {
 public:
  /// `source` must outlive this. Names in the tables take the scenario's `spellings`.
  DataFiles(const Files& source, std::filesystem::path folder, Spellings spellings = {})
      : source_(&source), folder_(std::move(folder)), spellings_(std::move(spellings)) {}

  const Table& table(const Setting& name, const std::vector<Column>& columns,
                     const TableOptions& options);
  const Table& results_table(const Setting& name, const std::vector<Column>& extra,
                             const TableOptions& options, bool needs_u);
  const LabelledMatrix& matrix(const Setting& name, const TableOptions& options);

  /// Everything read so far, by the name that the scenario gives it.
  [[nodiscard]] const std::map<std::string, SourceFile>& files() const { return files_; }
  [[nodiscard]] std::filesystem::path path_of(const std::string& name) const;

 private:
  const SourceFile& file(const Setting& name);

  const Files* source_;
  std::filesystem::path folder_;
  Spellings spellings_;
  std::mutex mutex_;
  std::map<std::string, SourceFile> files_;
  std::map<std::string, Table> tables_;
  std::map<std::string, LabelledMatrix> matrices_;
};

}  // namespace gumshoe::jobs
