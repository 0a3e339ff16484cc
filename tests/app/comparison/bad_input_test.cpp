#include "tests/app/comparison/figures.hpp"

namespace gumshoe::testing {
namespace {

// So many trials would never end: each refusal must come before any sampling.
constexpr const char* kEndless = " --trials 1e14";

class BadInput : public Program {
 protected:
  using Words = std::initializer_list<std::string>;

  void table(const std::string& text, const std::string& flags, Words words) const {
    write("r.csv", text);
    expect_refusal("compare r.csv " + flags + kEndless, words);
  }

  void scenario(const std::string& text, Words words) const {
    write("r.csv", "point,lab,value,u\nlow,A,1,1\nlow,B,2,1\nlow,NIST,3,1\n");
    write("s.toml", text);
    expect_refusal(std::string("run s.toml") + kEndless, words);
  }

  void comparison(const std::string& setting, Words words) const {
    scenario("[comparison]\nresults = 'r.csv'\n" + setting, words);
  }

  void link(const std::string& cipm, const std::string& regional, const std::string& flags,
            Words words) const {
    write("c.csv", cipm);
    write("r.csv", regional);
    expect_refusal("link c.csv r.csv " + flags + kEndless, words);
  }
};

TEST_F(BadInput, Tables) {
  const std::string two = "lab,value,u\nA,1,1\nB,2,1\n";
  table("lab,value,u\nA,1,1\n", "", {"r.csv:2", "only laboratory"});
  table("point,lab,value,u\np,A,1,1\np,B,2,1\nq,A,1,1\n", "", {"r.csv:4"});
  table(two + "C,3,0\n", "", {"r.csv:4", "'C'", "positive"});
  table(two + "A,3,1\n", "", {"r.csv:4", "'A'", "--pilot"});
  table(two + "A,3,1\n", "--pilot B --lab-correlation 0", {"r.csv:4", "'A'", "pilot"});
  table(two + "A,3,1\n", "--pilot A", {"r.csv:4", "--lab-correlation"});
  table(two, "--pilot a", {"--pilot", "Did you mean 'A'"});
  table(two, "--pilot A --lab-correlation 1.5", {"--lab-correlation is 1.5"});
  table(two, "--reference medain", {"--reference", "'median'"});
  table(two, "--points p", {"--points", "name no point"});
  table("lab,value,U\nA,1,1\nB,2,1\n", "", {"--k"});
  table("loop,lab,value,u,include\n1,A,1,1,yes\n1,B,2,1,yes\n2,C,3,1,no\n2,D,3,1,no\n", "",
        {"r.csv:4", "loop '2'"});
}

TEST_F(BadInput, NamesThatTheResultsLack) {
  comparison("exlude = 'en'", {"s.toml:3", "'exclude'"});
  comparison("leave_out = ['NITS']", {"s.toml:3", "'NIST'"});
  comparison("at.lwo.exclude = 'en'", {"s.toml:3", "'lwo'", "'low'"});
  comparison("at.low.pilot = 'A'", {"s.toml:3", "unknown key 'pilot'"});
  comparison("budgets = { lab = 'Z', component = 'x', u = 1 }", {"no laboratory 'Z'"});
  comparison("traceability = { labs = ['A', 'Z'], u = 0.5 }", {"no laboratory 'Z'"});
  comparison("standard.instability = { loop = 'X', u = 1 }", {"no loop 'X'"});
  comparison("standard.influences = { influence = 't', reference = 20, value = 1, u = 0 }",
             {"r.csv:2", "'t' is missing"});
}

TEST_F(BadInput, Correlations) {
  const std::string three = "correlations = { labs = ['A', 'B', 'NIST'], ";
  comparison(three + "r = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]] }",
             {"s.toml:3", "positive semi-definite"});
  comparison(three + "r = [[1, 0.1, 0], [0.2, 1, 0], [0, 0, 1]] }", {"not symmetric"});
  comparison(three + "r = [[1, 0], [0, 1]] }", {"2 entries", "3 laboratories"});
  comparison(three + "covariance = [[4, 0, 0], [0, 1, 0], [0, 0, 1]] }", {"'A'", "r.csv:2"});
  comparison(three + "r = 0.1, covariance = 0.1 }", {"either r or covariance"});
  comparison("traceability = { labs = ['A', 'B'], u = 2 }", {"s.toml:3"});
}

TEST_F(BadInput, InlineAndSimulatedResults) {
  const std::string start = "[comparison]\nresults = [{ lab = 'A', value = 1, u = 1 },\n";
  scenario(start + "{ lab = 'B', value = 1, U = 1 }]", {"s.toml:3", "coverage factor"});
  scenario(start + "{ lab = 'B', value = 1, u = -1 }]", {"s.toml:3", "positive"});
  scenario(start + "{ lab = 'B', value = 1 }]", {"s.toml:3", "no uncertainty"});
  scenario(start + "{ lab = 'B', value = 1, u = 1, point = 'p' }]", {"s.toml:2", "point"});
  scenario("[comparison]\nsimulated = { labs = 1 }", {"labs is 1"});
  scenario("[comparison]\nsimulated = { labs = 3, u = [1, 2] }", {"2 entries"});
  comparison("simulated = { labs = 3 }", {"either"});
}

TEST_F(BadInput, Links) {
  const std::string r = "--lab-correlation 0.5";
  const std::string cipm = "lab,value,u\nINRIM,1,1\nNPL,2,1\n";
  link(cipm, "lab,value,u\nINRiM,1,1\nSP,2,1\n", r, {"in common", "'INRIM'", "'INRiM'"});
  link(cipm, "lab,value,u\nINRIM,1,1\nSP,2,1\n", "", {"--lab-correlation"});
  link(cipm, "lab,value,u\nINRIM,1,1\nSP,2,1\n", r + " --linking-labs SP", {"'SP'", "'INRIM'"});
  link(cipm, "lab,value,u\nINRIM,1,1\nSP,2,1\n", r + " --pilot PTB", {"--pilot", "'PTB'"});
  link("point,lab,value,u\n10 MPa,A,1,1\n10 MPa,B,2,1\n",
       "point,lab,value,u\n10MPa,A,1,1\n10MPa,C,2,1\n", r,
       {"do not match", "Did you mean '10 MPa'"});
  link("lab,value / ppm,u\nA,1,1\nB,2,1\n", "lab,value / ppb,u\nA,1,1\nC,2,1\n", r, {"ppm", "ppb"});
  scenario("[link]\ngiven = { value = 1, u = 1 }", {"[regional] is missing"});
  scenario("regional.results = 'r.csv'\n[link]\nlab_correlation = 0", {"[cipm] is missing"});
  scenario("regional.results = 'r.csv'\n[link]\ngiven = { point = 'high', value = 1, u = 1 }",
           {"s.toml:3", "no point 'high'"});
  scenario("[link]\ndifferences = { lab = 'A', d_cipm = 1, d_regional = 2 }", {"no uncertainty"});
}

TEST_F(BadInput, AClaimOnAFigureThatDoesNotExist) {
  write("s.toml", read("scenarios/pcb-28/scenario.toml") +
                      "[[claims]]\nlab = 'NITS'\nfigure = 'doe.d'\npublished = 1.0\n");
  write("results.csv", read("scenarios/pcb-28/results.csv"));
  expect_refusal("check s.toml", {"s.toml", "'NIST'"});
}

}  // namespace
}  // namespace gumshoe::testing
