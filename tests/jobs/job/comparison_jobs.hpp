#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "gumshoe/job.hpp"

namespace gumshoe::testing::comparisons {

using Flags = std::vector<std::pair<std::string, std::string>>;
using Level = Finding::Level;

/// `rows` are those under the header, separated by spaces. The tables of these tests are made up.
inline Report compared(std::string rows, Flags flags = {},
                       const std::string& header = "lab,value,u") {
  std::ranges::replace(rows, ' ', '\n');
  if (std::ranges::count(flags, "trials", &Flags::value_type::first) == 0)
    flags.emplace_back("trials", "5e4");
  flags.emplace_back("threads", "1");
  return run({Verb::compare, {"t.csv"}, flags, {{{"t.csv", header + "\n" + rows + "\n"}}}});
}

inline Report scenario_run(const std::string& scenario, const std::string& trials = "5e4") {
  return run({Verb::run, {"s.toml"}, {{"trials", trials}}, {{{"s.toml", scenario}}}});
}

inline bool finds(const Report& report, const std::string& code) {
  return std::ranges::count(report.findings(), code, &Finding::code) > 0;
}

inline Finding finding_in(const Report& report, const std::string& code) {
  for (const Finding& finding : report.findings()) {
    if (finding.code == code) return finding;
  }
  throw std::runtime_error("no finding '" + code + "' in:\n" + report.text());
}

/// The codes of the problems and cautions, in order and separated by spaces.
inline std::string alarms(const Report& report) {
  std::string codes;
  for (const Finding& finding : report.findings()) {
    if (finding.level != Level::ok) codes += (codes.empty() ? "" : " ") + finding.code;
  }
  return codes;
}

inline double figure(const Report& report, const std::string& path) {
  return report.number(path).value();
}

}  // namespace gumshoe::testing::comparisons
