#include "jobs/kinds/model/complex_json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/evaluation/work.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

constexpr double kRegionWork = 2e9;

// The ellipse zᵀ·V⁻¹·z = k².
Json ellipse_json(Figure u_re, Figure u_im, Figure r, Figure k) {
  if (!u_re || !u_im) return nullptr;
  const double covariance = r.value_or(0) * *u_re * *u_im;
  const double mean = (*u_re * *u_re + *u_im * *u_im) / 2;
  const double half_difference = (*u_re * *u_re - *u_im * *u_im) / 2;
  const double radius = std::hypot(half_difference, covariance);
  const auto axis = [&](double variance) {
    return k ? number_json(*k * std::sqrt(std::max(variance, 0.0))) : Json();
  };
  return {{"r", number_json(r)},
          {"covariance",
           Json::array({Json::array({number_json(*u_re * *u_re), number_json(covariance)}),
                        Json::array({number_json(covariance), number_json(*u_im * *u_im)})})},
          {"k", number_json(k)},
          {"major", axis(mean + radius)},
          {"minor", axis(mean - radius)},
          {"angle", number_json(std::atan2(covariance, half_difference) / 2)}};
}

// The same first trials, for the two parts alone.
ModelResult parts_alone(const LabelledModel& read, const std::string& name, std::uint64_t trials,
                        const Context& context) {
  Model pair = engine::Access::copy(read.model);
  engine::Graph& graph = *engine::Access::graph(pair);
  graph.events.clear();
  std::erase_if(graph.outputs, [&](const engine::NamedNode& output) {
    return output.name != name + ".re" && output.name != name + ".im";
  });
  RunOptions options = context.simulator().options();
  const engine::Request request{.correlations = true, .regions = true};
  if (!context.simulator().samples()) return engine::GumOnlySimulator(options).run(pair, request);
  const double affordable = kRegionWork / engine::operations_per_trial(graph, {}, 1) /
                            static_cast<double>(read.complex_outputs.size());
  options.trials =
      std::min(trials, static_cast<std::uint64_t>(std::clamp(affordable, 8192.0, 0x1p20)));
  return engine::LocalSimulator(options).run(pair, request);
}

}  // namespace

Json complex_json(const LabelledModel& read, const ModelResult& result, const Context& context) {
  Json all = Json::object();
  for (const std::string& name : read.complex_outputs) {
    const bool alone =
        result.outputs.size() == 2 && result.ellipsoid && !result.correlations.empty();
    const ModelResult pair =
        alone ? result : parts_alone(read, name, result.simulation.trials, context);
    const QuantityResult& re = pair.outputs.at(0);
    const QuantityResult& im = pair.outputs.at(1);
    const OutputCorrelation& r = pair.correlations.at(0);
    const CoverageRegion region = pair.ellipsoid.value_or(CoverageRegion());
    Json sampled = ellipse_json(re.mc.u.value, im.mc.u.value, r.mc.value, region.mc_k.value);
    if (!sampled.is_null()) {
      sampled["r_se"] = number_json(r.mc.se);
      sampled["k_se"] = number_json(region.mc_k.se);
    }
    all[name] = {{"gum", ellipse_json(re.gum.u, im.gum.u, r.gum, region.gum_k)},
                 {"mc", std::move(sampled)}};
  }
  return all;
}

}  // namespace gumshoe::jobs
