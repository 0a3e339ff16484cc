#include <fmt/core.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "gumshoe/job.hpp"

namespace gumshoe::testing {
namespace {

Report run_in_memory(Job job, const std::map<std::string, std::string>& files) {
  job.options.emplace_back("trials", "100");
  for (const auto& [name, bytes] : files) job.files.memory[name] = bytes;
  return gumshoe::run(job);
}

bool warns_of(const Report& report, const std::string& part) {
  return std::ranges::any_of(report.warnings(), [&](const Warning& warning) {
    return warning.text.find(part) != std::string::npos;
  });
}

Report link_with(const std::string& in_cipm, const std::string& in_regional) {
  return run_in_memory({Verb::link, {"c.csv", "r.csv"}, {{"lab-correlation", "0.5"}}},
                       {{"c.csv", "lab,value,u\nSouth,1,1\nWest,2,1\n" + in_cipm + ",4,1\n"},
                        {"r.csv", "lab,value,u\nSouth,3,1\nHill,1,1\n" + in_regional + ",2,1\n"}});
}

TEST(Names, InAScenarioMatchThoseOfItsTablesInAnyNormalForm) {
  const Report report = run_in_memory(
      {Verb::run, {"s.toml"}},
      {{"s.toml", "[comparison]\nresults = 't.csv'\nleave_out = ['TÜB']\npoints = ['1 k\u03A9']\n"},
       {"t.csv",
        "point,lab,value,u\n1 k\u2126,A,1,1\n1 k\u2126,B,3,1\n1 k\u2126,TU\u0308B,9,1\n"}});
  EXPECT_DOUBLE_EQ(report.number("points[0].references[0].gum.value").value_or(0), 2);
}

TEST(Names, LinkInAnyNormalForm) {
  const auto link = [](const Report& report) { return report.number("points[0].link.gum.value"); };
  EXPECT_EQ(link(link_with("TÜB", "TU\u0308B")), link(link_with("North", "North")));
  EXPECT_NE(link(link_with("TÜB", "TOP")), link(link_with("North", "North")));
}

TEST(Names, ThatNearlyMatchInALinkDrawAWarning) {
  using Pairs = std::vector<std::pair<std::string, std::string>>;
  for (const auto& [a, b] : Pairs{{"North", "North¹"},
                                  {"North", "North (pilot)"},
                                  {"NPL", "NPL1"},
                                  {"NPL", "npl*"},
                                  {"TÜBİTAK", "Tubitak"},
                                  {"NMIJ/AIST", "NMIJ"},
                                  {"PTB", "РТВ"},
                                  {"INMETRO", "INMERTO"}}) {
    EXPECT_TRUE(warns_of(link_with(a, b), fmt::format("'{}' and '{}' count as different", a, b)))
        << b;
  }
  for (const auto& [a, b] : Pairs{{"NMIA", "NMIJ"},
                                  {"NIM", "NIMT"},
                                  {"Lab 01", "Lab 02"},
                                  {"Lab101", "Lab1011"},
                                  {"Site A", "Site B"}}) {
    EXPECT_FALSE(warns_of(link_with(a, b), "count as different")) << b;
  }
}

TEST(Lists, ThatSeemToHaveDecimalCommasDrawAWarning) {
  const auto warns = [](const std::string& list) {
    const std::string scenario = "[inputs]\nV = { readings = " + list + " }\n[model]\ny = 'V'\n";
    return warns_of(run_in_memory({Verb::run, {"s.toml"}}, {{"s.toml", scenario}}),
                    "write decimal points");
  };
  for (const char* list : {"[5,107, 4,994, 5,215]", "[5,1, 5, 4,9]", "[5,107,4,994,5,215]"})
    EXPECT_TRUE(warns(list)) << list;
  for (const char* list : {"[5, 107, 4, 994]", "[10,11,10,12]", "[5.1,4.9, 5.2,5.0]"})
    EXPECT_FALSE(warns(list)) << list;
}

}  // namespace
}  // namespace gumshoe::testing
