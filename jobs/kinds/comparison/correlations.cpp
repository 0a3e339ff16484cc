#include "jobs/kinds/comparison/correlations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

RowList entries_of(const Setting& settings, std::string_view key) {
  const Setting* given = settings.find(key);
  if (given == nullptr) return {};
  if (given->type != Setting::Type::list) return {given};
  RowList entries;
  for (const Setting& item : given->items()) entries.push_back(&item);
  return entries;
}

bool holds_at(const Setting& entry, const std::string& point) {
  return !entry.has("point") || contains(entry.at("point").names(), point);
}

const Setting& stated_figure(const Setting& entry) {
  if (entry.has("r") == entry.has("covariance")) entry.fail("give either r or covariance");
  return entry.has("r") ? entry.at("r") : entry.at("covariance");
}

void check_labs(const Setting& labs, const std::vector<std::string>& known) {
  check_known(labs, known, "laboratory");
  const std::vector<std::string> names = labs.names();
  if (names.size() < 2 || std::set(names.begin(), names.end()).size() < names.size()) {
    labs.fail("name two or more different laboratories");
  }
}

LabelledMatrix inline_matrix(const Setting& figure, std::vector<std::string> labs) {
  LabelledMatrix matrix{.labels = std::move(labs)};
  const std::size_t n = matrix.labels.size();
  const auto check_size = [&](const Setting& list) {
    if (list.items().size() == n) return;
    list.fail(
        fmt::format("it has {} entries, but there are {} laboratories", list.items().size(), n));
  };
  check_size(figure);
  for (const Setting& row : figure.items()) {
    check_size(row);
    for (const Setting& entry : row.items()) {
      matrix.entries.push_back({entry.finite_number(), entry.printed.last_digit});
    }
  }
  return matrix;
}

// The variances come from the results. A diagonal that says otherwise is another matrix than meant.
void check_variances(const LabelledMatrix& matrix, const Setting& figure, const RowList& results) {
  std::map<std::string, const PrintedNumber*> diagonal;
  for (std::size_t i = 0; i < matrix.labels.size(); ++i) {
    diagonal[matrix.labels[i]] = &matrix.entries[i * (matrix.labels.size() + 1)];
  }
  for (const Setting* row : results) {
    const auto found = diagonal.find(name_in(*row, "lab"));
    const Setting* stated = row->has("u") ? row->find("u") : row->find("U");
    if (found == diagonal.end() || stated == nullptr) continue;
    const double k = row->number_if("k").value_or(1);
    const double u = stated->number() / k;
    const double rounding = u * stated->printed.last_digit / k + found->second->last_digit / 2;
    const double slack = std::clamp(rounding, 0.01 * u * u, 0.3 * u * u);
    if (std::abs(found->second->value - u * u) <= slack) continue;
    figure.fail(fmt::format("the variance of {} is {:.6g} here, but u² is {:.6g} at {}",
                            in_quotes(found->first), found->second->value, u * u, place_of(*row)));
  }
}

void check_symmetry(const LabelledMatrix& matrix, const Setting& figure) {
  const std::size_t n = matrix.labels.size();
  for (std::size_t i = 0; i < n; ++i) {
    if (figure.key == "r" && matrix.entries[i * n + i].value != 1) {
      figure.fail(fmt::format("the correlation of {} with itself is {}, but it must be 1",
                              in_quotes(matrix.labels[i]), matrix.entries[i * n + i].value));
    }
    for (std::size_t j = 0; j < i; ++j) {
      const double below = matrix.entries[i * n + j].value;
      const double above = matrix.entries[j * n + i].value;
      if (std::abs(below - above) <= 1e-9 * std::abs(above)) continue;
      figure.fail(fmt::format("the matrix is not symmetric: {} and {} have both {} and {}",
                              in_quotes(matrix.labels[j]), in_quotes(matrix.labels[i]), above,
                              below));
    }
  }
}

LabelledMatrix matrix_of(const Setting& entry, const RowList& results, Context& context) {
  const Setting& figure = stated_figure(entry);
  if (figure.type == Setting::Type::number) {
    LabelledMatrix matrix{.labels = entry.at("labs").names()};
    matrix.entries.assign(matrix.labels.size() * matrix.labels.size(), {figure.finite_number(), 0});
    return matrix;
  }
  LabelledMatrix matrix = figure.type == Setting::Type::text
                              ? context.matrix(figure, table_options(entry))
                              : inline_matrix(figure, entry.at("labs").names());
  check_symmetry(matrix, figure);
  if (figure.key == "covariance") check_variances(matrix, figure, results);
  return matrix;
}

void add_pairs(const Setting& entry, const LabelledMatrix& matrix, Comparison& comparison,
               const Context& context) {
  const Setting& figure = stated_figure(entry);
  const std::string place = figure.type == Setting::Type::text ? figure.text() : place_of(figure);
  const std::size_t n = matrix.labels.size();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = i + 1; j < n; ++j) {
      const PrintedNumber& number = matrix.entries[i * n + j];
      if (number.value == 0) continue;
      LabCorrelation pair{.first = matrix.labels[i], .second = matrix.labels[j], .place = place};
      if (figure.key == "r") {
        pair.r = number.value;
      } else if (figure.type == Setting::Type::number) {
        pair.covariance = context.measured(figure);
      } else {
        pair.covariance = context.measured(number, place, i, j);
      }
      comparison.correlations.push_back(std::move(pair));
    }
  }
}

}  // namespace

void check_correlation_names(const Setting& settings, const std::vector<std::string>& points,
                             const std::vector<std::string>& labs, Context& context) {
  for (const Setting* entry : entries_of(settings, "correlations")) {
    const Setting& figure = stated_figure(*entry);
    if (figure.type == Setting::Type::text) {
      entry->allow_keys(
          {"r", "covariance", "point", "sheet", "encoding", "decimal", "cells", "skip_rows"});
      Setting label = figure;
      for (const std::string& name : context.matrix(figure, table_options(*entry)).labels) {
        label.typed = name;
        check_known(label, labs, "laboratory");
      }
    } else {
      entry->allow_keys({"r", "covariance", "point", "labs"});
      check_labs(entry->at("labs"), labs);
    }
    if (entry->has("point")) check_known(entry->at("point"), points, "point");
  }
  for (const Setting* entry : entries_of(settings, "traceability")) {
    entry->allow_keys({"name", "labs", "u", "U", "k", "point"});
    check_labs(entry->at("labs"), labs);
    if (entry->has("point")) check_known(entry->at("point"), points, "point");
  }
}

void read_correlations(const Setting& settings, const RowList& results, Comparison& comparison,
                       Context& context) {
  for (const Setting* entry : entries_of(settings, "correlations")) {
    if (!holds_at(*entry, comparison.name)) continue;
    add_pairs(*entry, matrix_of(*entry, results, context), comparison, context);
  }
  for (const Setting* entry : entries_of(settings, "traceability")) {
    if (!holds_at(*entry, comparison.name)) continue;
    const std::optional<double> u = read_u(*entry, context);
    if (!u) entry->fail("give u, the part of their uncertainty that the laboratories share");
    comparison.traceability.push_back({entry->text_or("name", "shared traceability"),
                                       entry->at("labs").names(), *u, place_of(*entry)});
  }
}

}  // namespace gumshoe::jobs
