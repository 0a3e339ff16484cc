#include "jobs/read/files/data_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gumshoe/error.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string reading_key(const Setting& name, std::string_view reader,
                        const std::vector<Column>& columns, const TableOptions& options) {
  std::string key =
      fmt::format("{}\n{}\n{}\n{}\n{} {} {} {}", name.text(), reader, options.sheet,
                  options.encoding, static_cast<int>(options.date_order),
                  static_cast<int>(options.decimal), options.k.value_or(0), options.dates_matter);
  for (const auto& [role, heading] : options.named) key += fmt::format("\n{}={}", role, heading);
  for (const auto& [address, text] : options.cells) key += fmt::format("\n{}\t{}", address, text);
  key += fmt::format("\n{}\n{}\n{}", join(options.skip_rows, "\t"), join(options.keep_rows, "\t"),
                     options.unit);
  for (const Column& column : columns) {
    key += fmt::format("\n{} {} {}", column.name, static_cast<int>(column.type), column.required);
  }
  return key;
}

template <class Value, class Read>
const Value& cached(std::map<std::string, Value>& cache, const std::string& key, const Read& read) {
  const auto found = cache.find(key);
  return found != cache.end() ? found->second : cache.emplace(key, read()).first->second;
}

// The readers' messages name the sheet along with the file; a place names the file alone.
template <class Read>
auto placed_in(const SourceFile& file, const Read& read) {
  try {
    auto value = read(file);
    if constexpr (requires { value.warnings; }) {
      for (Warning& warning : value.warnings) warning.place.file = file.name;
    }
    return value;
  } catch (const InputError& error) {
    throw InputError(error.what(), {file.name, error.place().line, error.place().key});
  }
}

Table respelt(Table table, Spellings& spellings) {
  for (Row& row : table.rows) {
    for (Cell& cell : row.cells) spellings.unify(cell.text);
  }
  return table;
}

LabelledMatrix respelt(LabelledMatrix matrix, Spellings& spellings) {
  for (std::string& label : matrix.labels) spellings.unify(label);
  return matrix;
}

}  // namespace

std::filesystem::path DataFiles::path_of(const std::string& name) const {
  if (has_job_file(*source_, folder_ / name)) return folder_ / name;
  // A scenario written on Windows separates folders with backslashes.
  std::string portable = name;
  std::replace(portable.begin(), portable.end(), '\\', '/');
  return folder_ / portable;
}

const SourceFile& DataFiles::file(const Setting& name) {
  const std::string& text = name.text();
  if (text.empty() || text.find_first_of(std::string("\r\n\t\b\f\0", 6)) != std::string::npos) {
    name.must_be("a file's name, with / between folders");
  }
  return cached(files_, text, [&] {
    try {
      return SourceFile{text, read_job_file(*source_, path_of(text)).bytes};
    } catch (const InputError& error) {
      if (!name.file) throw;
      name.fail(error.what());
    }
  });
}

const Table& DataFiles::table(const Setting& name, const std::vector<Column>& columns,
                              const TableOptions& options) {
  const std::string key = reading_key(name, "table", columns, options);
  const std::scoped_lock lock(mutex_);
  return cached(tables_, key, [&] {
    return placed_in(file(name), [&](const SourceFile& source) {
      return respelt(read_table(source, columns, options), spellings_);
    });
  });
}

const Table& DataFiles::results_table(const Setting& name, const std::vector<Column>& extra,
                                      const TableOptions& options, bool needs_u) {
  const std::string key = reading_key(name, needs_u ? "results" : "values", extra, options);
  const std::scoped_lock lock(mutex_);
  return cached(tables_, key, [&] {
    return placed_in(file(name), [&](const SourceFile& source) {
      return respelt(read_results_table(source, extra, options, needs_u), spellings_);
    });
  });
}

const LabelledMatrix& DataFiles::matrix(const Setting& name, const TableOptions& options) {
  const std::string key = reading_key(name, "matrix", {}, options);
  const std::scoped_lock lock(mutex_);
  return cached(matrices_, key, [&] {
    return placed_in(file(name), [&](const SourceFile& source) {
      return respelt(read_matrix(source, options), spellings_);
    });
  });
}

}  // namespace gumshoe::jobs
