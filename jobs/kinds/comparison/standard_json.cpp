#include "jobs/kinds/comparison/standard_json.hpp"

#include <nlohmann/json.hpp>

namespace gumshoe::jobs {
namespace {

Json period_json(const FittedPeriod& period) {
  Json parameters = Json::array();
  for (const auto& [name, value, u] : period.parameters)
    parameters.push_back({{"name", name}, {"value", number_json(value)}, {"u", number_json(u)}});
  return {{"from_day", number_json(period.from_day)},
          {"readings", period.readings},
          {"s", number_json(period.s)},
          {"dof", number_json(period.dof)},
          {"parameters", std::move(parameters)}};
}

}  // namespace

void put_standard_figures(Json& point, const Comparison& comparison,
                          const ComparisonResult& result) {
  for (std::size_t l = 0; l < result.loops.size(); ++l) {
    for (const FittedPeriod& period : result.loops[l].fit)
      point["references"][l]["fit"].push_back(period_json(period));
  }
  for (std::size_t i = 0; i < result.labs.size(); ++i) {
    const std::optional<Consistency>& test = result.labs[i].loops_agreement;
    if (!test) continue;
    point["labs"][i]["loops_agreement"] = {
        {"z", test->dof == 1 ? number_json(test->birge) : Json()},
        {"chi2", test->chi2},
        {"dof", test->dof},
        {"p", test->p},
        {"consistent", test->p >= comparison.significance}};
  }
  for (const InfluenceTest& test : result.influence_tests) {
    point["influence_tests"].push_back({{"influence", test.influence},
                                        {"slope", number_json(test.slope)},
                                        {"u", number_json(test.u)},
                                        {"p", number_json(test.p)},
                                        {"significant", test.p < comparison.significance}});
  }
}

}  // namespace gumshoe::jobs
