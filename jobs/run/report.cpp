#include <fmt/core.h>

#include <stdexcept>

#include "jobs/kinds/address.hpp"
#include "jobs/report/report.hpp"
#include "jobs/run/result_document.hpp"

namespace gumshoe {

const Report::Content& Report::content() const {
  if (!content_) throw std::logic_error("this report has no result: a shard gives none");
  return *content_;
}

Findings Report::findings() const {
  return jobs::findings_of(content().result);
}

const std::vector<Warning>& Report::warnings() const {
  return content().warnings;
}

std::optional<double> Report::number(std::string_view path) const {
  const jobs::Located found = jobs::locate(content().result, {{}, std::string(path), {}});
  if (found.value != nullptr && (found.value->is_number() || found.value->is_null()))
    return jobs::number_at(*found.value);
  throw InputError(fmt::format("the result has no figure '{}': {}", path,
                               found.value == nullptr ? found.problem : "it is not a number"));
}

std::string Report::json() const {
  return jobs::json_text(content().result);
}

std::string Report::text(bool full) const {
  return jobs::result_text(content().result, full);
}

std::string Report::html() const {
  return jobs::result_html(content().result);
}

std::vector<Report::Table> Report::tables() const {
  std::vector<Table> all;
  for (const jobs::CsvTable& table : jobs::result_tables(content().result))
    all.push_back({table.name, jobs::csv_text(table)});
  return all;
}

}  // namespace gumshoe
