#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/model/conclusions/conclusions.hpp"

namespace gumshoe::jobs {
namespace {

struct Statement {
  double value = 0;
  Figure u;
  Figure expanded;  // empty for an interval that is not symmetric about the value
  Figure k;
  double coverage = 0;
  Interval interval;
};

// Trials beyond the histogram count as outside, which errs on the safe side.
double sampled_probability(const Appraisal& output, const Interval& interval) {
  const JsonList bins = items_at(*output.output, "mc.histogram.probability");
  const double low = output.at("mc.histogram.range.0").value_or(0);
  const double width =
      (output.at("mc.histogram.range.1").value_or(0) - low) / static_cast<double>(bins.size());
  if (!(width > 0)) return interval.low <= low && low <= interval.high ? 1 : 0;
  double probability = 0;
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const auto below = [&](double x) {
      return std::clamp((x - low) / width - static_cast<double>(i), 0.0, 1.0);
    };
    probability += number_at(*bins[i]).value_or(0) * (below(interval.high) - below(interval.low));
  }
  return std::min(probability, 1.0);
}

Statement gum_statement(const Appraisal& output, double coverage, Figure fixed_k) {
  const double value = output.at("gum.value").value_or(0);
  const double u = output.at("gum.u").value_or(0);
  const double k = fixed_k.value_or(output.at("gum.k").value_or(0));
  if (fixed_k)
    coverage = 1 - engine::student_two_sided_p(k, output.at("gum.dof").value_or(kInfiniteDof));
  return {value, u, k * u, k, coverage, {value - k * u, value + k * u}};
}

Statement sampled_statement(const Appraisal& output, double coverage, Figure fixed_k) {
  Statement statement{.u = output.propagated("u"),
                      .coverage = coverage,
                      .interval = {output.propagated("interval.0").value_or(0),
                                   output.propagated("interval.1").value_or(0)}};
  const double half_width = output.half_width();
  // A mean that far trials have pulled away is no estimate to report.
  const bool tame = statement.u && *statement.u <= 2 * half_width;
  statement.value = output.propagated(tame ? "mean" : "median").value_or(0);
  // Where only the shape differs, the budget's own value and u are the ones that add up.
  const Figure gum = output.at("gum.value");
  const bool same_u = !output.expected_u || !statement.u
                          ? output.at("gum.u") > 0 && !output.expected_u
                          : std::abs(*statement.u / *output.expected_u - 1) < 0.03;
  if (gum && same_u && std::abs(*gum - statement.value) < 0.01 * half_width) {
    statement.value = *gum;
    statement.u = output.at("gum.u");
  }
  if (fixed_k && statement.u) {
    statement.expanded = *fixed_k * *statement.u;
    statement.interval = {statement.value - *statement.expanded,
                          statement.value + *statement.expanded};
    statement.coverage = sampled_probability(output, statement.interval);
  } else if (std::abs(statement.interval.low + half_width - statement.value) < 0.03 * half_width) {
    statement.expanded = half_width;
  }
  if (statement.expanded && statement.u > 0)
    statement.k = fixed_k.value_or(*statement.expanded / *statement.u);
  return statement;
}

// "about 95 %", and never a 100 % that rounding made.
std::string attained_text(double coverage) {
  if (coverage > 0.9995) return "over 99.9 %";
  return "about " + fixed(100 * coverage, coverage > 0.985 ? 1 : 0) + " %";
}

// U has two significant digits, and the value ends at the same place (JCGM 100, 7.2.4 and 7.2.6).
std::string statement_text(const Appraisal& output, const Statement& s, bool sampled,
                           bool k_is_fixed) {
  const double half_width = (s.interval.high - s.interval.low) / 2;
  // The estimate of a very skew output lies so near one end that it would be rounded to it.
  const double to_end = std::min(s.value - s.interval.low, s.interval.high - s.value);
  const double spread = std::min(half_width, s.u.value_or(half_width));
  const Rounding rounded(
      s.expanded.value_or(to_end > spread / 1e4 ? std::min(spread, 3 * to_end) : spread));
  const std::string start = output.name + " = ";
  if (s.u == 0) return start + in_unit(rounded(s.value), output.unit) + ", with no uncertainty";
  const std::string coverage = k_is_fixed && s.k ? attained_text(s.coverage) : percent(s.coverage);
  const std::string method = output.exact() ? "exact distribution" : "Monte Carlo";
  if (!s.expanded) {
    return fmt::format(
        "{}{}, with {}the {} coverage interval {} ({}, probabilistically symmetric)", start,
        in_unit(rounded(s.value), output.unit),
        s.u ? "u = " + in_unit(significant(s.u, 2), output.unit) + " and " : "", coverage,
        in_unit(rounded.interval(s.interval.low, s.interval.high), output.unit), method);
  }
  const std::string pair = rounded(s.value) + " ± " + rounded(s.expanded);
  const Figure dof = output.at("gum.dof");
  return fmt::format(
      "{}{}, {}for a coverage probability of {}{}", start,
      in_unit("", output.unit).empty() ? pair : in_unit("(" + pair + ")", output.unit),
      !s.k ? "" : "with k = " + (k_is_fixed ? fmt::format("{:g}", *s.k) : fixed(s.k, 2)) + " ",
      coverage,
      sampled ? " (" + method + ")"
      : dof   ? " (ν = " + dof_text(dof) + ")"
              : "");
}

}  // namespace

Json certificate_json(const Appraisal& output, const Json& result) {
  if (output.basis == Appraisal::Basis::none) return nullptr;
  const bool sampled = output.basis == Appraisal::Basis::monte_carlo;
  const Figure fixed_k = number_at(result, "certificate_k");
  const double coverage = number_at(result, "coverage").value_or(0.95);
  const Statement statement =
      (sampled ? sampled_statement : gum_statement)(output, coverage, fixed_k);
  return {{"basis", !sampled         ? "gum"
                    : output.exact() ? "exact"
                                     : "monte-carlo"},
          {"value", number_json(statement.value)},
          {"u", number_json(statement.u)},
          {"U", number_json(statement.expanded)},
          {"k", number_json(statement.k)},
          {"coverage", number_json(statement.coverage)},
          {"interval", {number_json(statement.interval.low), number_json(statement.interval.high)}},
          {"in_doubt", output.input_in_doubt},
          {"text", statement_text(output, statement, sampled, fixed_k.has_value())}};
}

void add_certificate_finding(Findings& findings, const Appraisal& output, const Json& result) {
  const Figure k = number_at(result, "certificate_k");
  const Figure attained = output.at("certificate.coverage");
  if (!k || !attained || !(output.at("certificate.U") > 0)) return;
  // Readers take k = 2 for 95 %, whatever --coverage says.
  const double supposed = 1 - engine::student_two_sided_p(*k, kInfiniteDof);
  if (1 - *attained < 1.5 * (1 - supposed) || supposed - *attained < 0.01) return;
  findings.push_back(
      {Level::caution,
       "certificate-k",
       fmt::format("For '{}', k = {:g} covers {}, where a reader will assume {}. State that "
                   "coverage, or leave out --certificate-k for the k that gives {}.",
                   output.name, *k, attained_text(*attained), attained_text(supposed),
                   percent(number_at(result, "coverage").value_or(0))),
       {{"k", *k}, {"coverage", *attained}},
       {output.name}});
}

}  // namespace gumshoe::jobs
