#include <fmt/core.h>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {

Text parameters_text(const JsonList& points, const Json& result) {
  SparseTable table("ll", {"point", "loop", "cut-off", "s", "S", "α",
                           percent(number_at(result, "coverage").value_or(0)) + " interval",
                           "mean of τ", "median of τ", "prior of τ", "prior of σ"});
  for (const Json* point : points) {
    for (const Json* loop : items_at(*point, "references")) {
      const auto figure = [&](const char* path) {
        const Figure found = number_at(*loop, path);
        return found ? significant(found, 3) : "";
      };
      const Figure low = number_at(*loop, "posterior.interval.0");
      const std::vector<std::string> row{
          text_at(*point, "name"),
          text_at(*loop, "loop"),
          figure("parameters.cutoff"),
          figure("parameters.s"),
          figure("parameters.S"),
          figure("parameters.alpha"),
          low ? Rounding(number_at(*loop, "u"), digits_of(result))
                    .interval(low, number_at(*loop, "posterior.interval.1"))
              : "",
          figure("posterior.tau_mean"),
          figure("posterior.tau_median"),
          figure("parameters.tau_prior"),
          figure("parameters.sigma_prior")};
      if (low || !row[2].empty() || !row[3].empty()) table.add(row);
    }
  }
  return table.text();
}

Text alternatives_text(const Json& point, const Json& result) {
  const JsonList alternatives = items_at(point, "alternatives");
  if (alternatives.empty()) return "";
  const bool simulated = flag_at(point, "method.simulated");
  const Rounding rounding = common_rounding(alternatives, "U", result);
  SparseTable table("llrrrrrll",
                    {"reference", "loop", "value", "u", "U", "τ", "coverage", "|En| > 1", ""});
  for (const Json* one : alternatives) {
    const auto figure = [&](const char* key) {
      return simulated || !number_at(*one, key) ? "" : rounding(number_at(*one, key));
    };
    std::vector<std::string> labs;
    for (const Json* lab : items_at(*one, "discrepant")) labs.push_back(text_at(*lab));
    const std::string name = text_at(*one, "reference");
    table.add({name, text_at(*one, "loop"), figure("value"), figure("u"), figure("U"),
               figure("tau"), number_at(*one, "coverage") ? estimate_text(*one, "coverage") : "",
               labs.size() > 4 ? fmt::format("{} laboratories", labs.size()) : join(labs, ", "),
               name == text_at(point, "method.reference") ? "in use" : ""});
    table.mark(6, flag_at(*one, "low_coverage"));
  }
  const double tau = number_at(point, "side_by_side.tau").value_or(0);
  Text text =
      paragraph(fmt::format(
          "The coverage is that of each {} interval under one model of the truth: one true value, "
          "Gaussian errors with the stated uncertainties, and {}.",
          percent(number_at(result, "coverage").value_or(0)),
          tau > 0 ? fmt::format("a further Gaussian error with τ = {}, by Mandel–Paule",
                                in_unit(significant(tau, 3), text_at(result, "unit")))
                  : "no further error")) +
      table.text();
  for (const Json* refused : items_at(point, "side_by_side.refused"))
    text += paragraph(fmt::format("Without {}: {}.", text_at(*refused, "reference"),
                                  text_at(*refused, "reason")));
  return text;
}

}  // namespace gumshoe::jobs
