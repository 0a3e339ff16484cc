#include <nlohmann/json.hpp>

#include "jobs/kinds/check/claims.hpp"
#include "jobs/kinds/scenario.hpp"
#include "jobs/kinds/study/study.hpp"
#include "tests/fuzz/fuzz.hpp"

// The input is the scenario of a job in memory, which is evaluated without sampling.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gumshoe;
  Files files;
  files.memory = {{"s.toml", std::string(data, data + size)},
                  {"a.csv",
                   "lab,value,u,dof,date\nA,1.0,0.1,5,2019-01-30\nB,1.2,0.2,,2019-03-01\nC,0.7,0.1,"
                   "9,2019-05-20\n"},
                  {"b.csv", "point,lab,value,u\n1,A,2.0,0.1\n1,B,2.3,0.2\n1,D,2.1,0.3\n"},
                  {"r.csv", ",A,B\nA,1,0.5\nB,0.5,1\n"},
                  {"log.csv", "x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.9\n"}};
  try {
    jobs::Scenario scenario = jobs::load_scenario(files, "s.toml", {});
    if (scenario.document.has("study")) {
      const jobs::Study study(scenario);
    } else {
      testing::require(jobs::preview(scenario).figures->is_object(), "an evaluation has figures");
    }
    jobs::read_claims(scenario);
  } catch (const InputError& error) {
    testing::require(*error.what() != '\0', "a refusal says why");
  }
  return 0;
}
