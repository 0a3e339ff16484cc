#pragma once

#include <algorithm>
#include <cmath>

#include "tests/app/comparison/figures.hpp"

// Invented comparisons. The figures expected of them come from separate calculations in NumPy.
namespace gumshoe::testing {

class Linking : public Program {
 protected:
  static constexpr const char* kTables =
      "[cipm]\nresults = 'cipm.csv'\n[regional]\nresults = 'regional.csv'\n";
  static constexpr const char* kLink = "link cipm.csv regional.csv --lab-correlation 0.8 ";
  static constexpr const char* kRatioLink =
      "link small.csv large.csv --lab-correlation 0.8 --trials 1e4 ";
  static constexpr const char* kQuick = "--trials 1000";
  /// Of a figure with three decimals.
  static constexpr double kThirdDecimal = 0.0005;

  void SetUp() override {
    Program::SetUp();
    write("cipm.csv",
          "lab,value,u\nL0,10.9,1.0\nL1,9.4,1.2\nL2,11.4,1.5\nC0,9.2,1.0\nC1,10.3,1.0\nC2,8.9,1.3\n"
          "C3,10.5,1.5\nC4,12.0,2.0\nC5,8.5,2.0\nC6,10.4,2.5\n");
    const std::string others =
        "R0,4.1,1.0\nR1,6.2,1.5\nR2,3.0,2.0\nR3,5.7,2.0\nR4,6.9,2.5\nR5,2.0,3.0\n";
    write("regional.csv", "lab,value,u\nL0,5.5,1.0\nL1,4.9,1.2\nL2,7.0,1.5\n" + others);
    write("alone.csv", "lab,value,u\nL0,5.5,1.0\n" + others);
    write("south.csv", "lab,value,u\nL2,21.0,1.4\nC0,18.9,1.1\nR0,19.5,1.2\nS0,22.0,2.0\n");
    const std::string linking =
        "lab,D,U (k=2)\nL0,0.83729,1.82057\nL1,-0.66271,2.25266\nL2,1.33729,2.88349\n";
    write("three.csv", linking);
    write("published.csv",
          linking +
              "C0,-0.86271,1.82057\nC1,0.23729,1.82057\nC2,-1.16271,2.46465\nC3,0.43729,2.88349\n"
              "C4,1.93729,3.91337\nC5,-1.56271,3.91337\nC6,0.33729,4.93097\n");
    write("small.csv", "lab,value,u\nA,100.0,0.1\nB,101.0,0.1\nC,100.5,0.1\n");
    write("large.csv", "lab,value,u\nA,1000,1\nB,1010,1\nN,1020,1\n");
  }

  static std::string published(const std::string& file, const std::string& u = "0.41398") {
    return "[cipm]\npublished = '" + file + "'\nreference_u = " + u +
           "\n[regional]\nresults = 'regional.csv'\n[link]\nlab_correlation = 0.8\n";
  }

  void expect_scenario_refused(const std::string& scenario,
                               std::initializer_list<std::string> words) const {
    write("s.toml", scenario);
    expect_refusal("run s.toml --trials 1000", words);
  }

  static double linked(const Json& result, const std::string& name, const std::string& key) {
    return at(lab(result["points"][0], name), "/linked_doe/" + key);
  }

  static bool finds(const Json& result, const std::string& code) {
    return std::ranges::any_of(result.at("findings"),
                               [&](const Json& one) { return one.at("code") == code; });
  }
};

}  // namespace gumshoe::testing
