#include "jobs/kinds/study/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostSpans = 6;

class StudyTable {
 public:
  explicit StudyTable(const Json& result)
      : rows_(items_at(result, "study.rows")), swept_(json_at(result, "study.swept").size()) {
    for (const Json* name : items_at(result, "study.columns")) names_.push_back(text_at(*name));
  }

  [[nodiscard]] std::size_t swept() const { return swept_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }

  [[nodiscard]] bool is_standard_error(std::size_t column) const {
    return column > 0 && column < names_.size() && names_[column] == names_[column - 1] + "_se";
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t column) const {
    std::vector<double> all;
    for (const Json* row : rows_) {
      if (const Figure number = number_at(*row, std::to_string(column))) all.push_back(*number);
    }
    return all;
  }

  [[nodiscard]] JsonList rows_with(std::size_t column, Verdict verdict) const {
    JsonList found = rows_;
    std::erase_if(found, [&](const Json* row) {
      return text_at(*row, std::to_string(column)) != verdict_name(verdict);
    });
    return found;
  }

  // "inputs.x.u = 0.2, inputs.c = 5"
  [[nodiscard]] std::string variant_of(const Json& row) const {
    std::vector<std::string> settings;
    for (std::size_t i = 0; i < std::min(swept_, names_.size()); ++i) {
      const Json& value = json_at(row, std::to_string(i));
      const std::string shown = value.is_string() ? text_at(value)
                                : value.is_boolean()
                                    ? value.dump()
                                    : fmt::format("{:g}", number_at(value).value_or(HUGE_VAL));
      settings.push_back(names_[i] + " = " + shown);
    }
    return join(settings, ", ");
  }

 private:
  JsonList rows_;
  std::size_t swept_;
  std::vector<std::string> names_;
};

// The least and the greatest figure of a column, rounded as its standard error allows.
std::string span_of(const StudyTable& table, std::size_t column) {
  const std::vector<double> figures = table.numbers(column);
  if (figures.empty() || table.is_standard_error(column)) return "";
  const auto [low, high] = std::ranges::minmax(figures);
  double error = 0;
  if (table.is_standard_error(column + 1)) {
    for (const double se : table.numbers(column + 1)) error = std::max(error, se);
  }
  const Rounding rounding = error > 0 ? Rounding(error, 1) : Rounding(high - low, 3);
  const std::string& name = table.names()[column];
  if (low == high)
    return fmt::format("{} is always {}", name,
                       error > 0 ? rounding(low) : fmt::format("{:g}", low));
  return fmt::format("{} ranges from {} to {}", name, rounding(low), rounding(high));
}

void add_verdicts(Findings& findings, const StudyTable& table, std::size_t column) {
  const auto add = [&](Verdict verdict, const char* code, const char* advice) {
    const JsonList rows = table.rows_with(column, verdict);
    if (rows.empty()) return;
    findings.push_back({Level::caution,
                        code,
                        fmt::format("{} is '{}' in {} of {} rows, first with {}. {}",
                                    table.names()[column], verdict_name(verdict), rows.size(),
                                    table.rows(), table.variant_of(*rows[0]), advice),
                        {{"rows", static_cast<double>(rows.size())}}});
  };
  add(Verdict::not_validated, "not-validated",
      "Run such a variant alone to see how large the gap is, and what to report.");
  add(Verdict::undecided, "undecided", "A larger --trials may settle it.");
}

}  // namespace

Findings study_findings(const Json& result, Findings of_inputs) {
  Findings findings = std::move(of_inputs);
  const StudyTable table(result);
  std::vector<std::string> spans;
  for (std::size_t column = table.swept(); column < table.names().size(); ++column) {
    add_verdicts(findings, table, column);
    const std::string span = span_of(table, column);
    if (!span.empty() && spans.size() < kMostSpans) spans.push_back(span);
  }
  if (text_at(result, "run.stopped") == "cap") {
    findings.push_back({Level::caution, "study-unstable",
                        "A variant reached the limit on trials before its figures were stable. Go "
                        "by the standard errors, or raise --max-trials."});
  }
  const double variants = number_at(result, "study.variants").value_or(0);
  findings.push_back(
      {Level::ok,
       "study",
       fmt::format("The study has {} variant{} of the {}{}{}. It tests nothing beyond its columns: "
                   "run a variant alone for all its findings.",
                   count_text(variants), variants == 1 ? "" : "s", text_at(result, "study.of"),
                   spans.empty() ? "" : ": ", join(spans, "; ")),
       {{"variants", variants}}});
  return findings;
}

}  // namespace gumshoe::jobs
