#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/result/rounding.hpp"
#include "jobs/service/calls.hpp"
#include "jobs/service/limited_run.hpp"
#include "jobs/service/request.hpp"

namespace gumshoe::jobs::service {
namespace {

// Enough that a rectangle's top looks flat.
constexpr const char* kSketchTrials = "500000";

Json sketch_of(const Json& scenario, const Limits& limits) {
  Job job = job_of({{"scenario", scenario}});
  job.options.emplace_back("trials", kSketchTrials);
  const Json result = Json::parse(limited_run(job, limits).json());
  if (result.value("outputs", Json()).empty()) throw InputError("there is no output to draw");
  const Json& output = result.at("outputs").front();
  std::vector<double> heights;
  for (const Json* bar : items_at(output, "mc.histogram.probability"))
    heights.push_back(number_at(*bar).value_or(0));
  const double highest = heights.empty() ? 1 : std::ranges::max(heights);
  for (double& height : heights) height /= highest;
  return {{"heights", heights}, {"caption", "u = " + significant(number_at(output, "gum.u"), 2)}};
}

}  // namespace

Json sketches(const Json& request, const Limits& limits) {
  Json all = Json::array();
  for (const Json& scenario : request.value("scenarios", Json())) {
    try {
      all.push_back(sketch_of(scenario, limits));
    } catch (const InputError& error) {
      all.push_back({{"error", fault_json(error.what(), error.place())}});
    }
  }
  return all;
}

}  // namespace gumshoe::jobs::service
