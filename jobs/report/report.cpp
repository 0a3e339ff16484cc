#include "jobs/report/report.hpp"

#include <fmt/core.h>

#include <array>

#include "gumshoe/error.hpp"
#include "jobs/report/csv/tables.hpp"
#include "jobs/report/text/check_text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/frame_text.hpp"
#include "jobs/report/text/link_text.hpp"
#include "jobs/report/text/model_text.hpp"
#include "jobs/report/text/study_text.hpp"

namespace gumshoe::jobs {
namespace {

struct Rendering {
  std::string_view kind;
  std::string (*text)(const Json& result, bool full);
  std::vector<CsvTable> (*tables)(const Json& result);
};

constexpr auto kRenderings = std::to_array<Rendering>({
    {"model", model_text, model_tables},
    {"comparison", comparison_text, comparison_tables},
    {"link", link_text, link_tables},
    {"study", [](const Json& result, bool full) { return study_text(result, full).terminal(); },
     [](const Json& result) { return std::vector{study_table(result)}; }},
    {"check", [](const Json& result, bool) { return check_text(result).terminal(); }, check_tables},
});

const Rendering& rendering_of(std::string_view kind) {
  for (const Rendering& rendering : kRenderings) {
    if (rendering.kind == kind) return rendering;
  }
  throw InputError(fmt::format("this version of gumshoe knows no result of kind '{}'", kind));
}

}  // namespace

std::string result_text(const Json& result, bool full) {
  return framed_text(result, rendering_of(text_at(result, "kind")).text(result, full));
}

std::vector<CsvTable> result_tables(const Json& result) {
  return tables_of_kind(text_at(result, "kind"), result);
}

std::vector<CsvTable> tables_of_kind(std::string_view kind, const Json& figures) {
  return rendering_of(kind).tables(figures);
}

}  // namespace gumshoe::jobs
