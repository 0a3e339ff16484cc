#include "jobs/kinds/model/fit_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/distributions/functions.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

Json fit_points_json(const LabelledFit& fit) {
  Json points = Json::array();
  const models::FitData& data = fit.data;
  for (std::size_t i = 0; i < data.x.size(); ++i) {
    points.push_back({{"x", data.x[i]},
                      {"y", data.y[i]},
                      {"u_x", data.u_x.empty() ? 0 : data.u_x[i]},
                      {"u_y", data.u_y.empty() ? fit.curve.s : data.u_y[i]},
                      {"residual", number_json(fit.curve.residuals[i])},
                      {"u", number_json(fit.curve.u_of_points[i])}});
  }
  return points;
}

Json fit_curve_json(const LabelledFit& fit, double coverage) {
  constexpr int kSteps = 60;
  const double k = engine::coverage_factor(coverage, fit.curve.parameter_dof());
  const auto [low, high] = std::ranges::minmax(fit.data.x);
  Json curve = Json::array();
  for (int step = 0; step <= kSteps; ++step) {
    const double x = std::lerp(low, high, static_cast<double>(step) / kSteps);
    curve.push_back(
        {{"x", x}, {"y", number_json(fit.curve.at(x))}, {"U", number_json(k * fit.curve.u_at(x))}});
  }
  return curve;
}

}  // namespace

Json fit_json(const LabelledFit& fit, const Context& context) {
  const models::PolynomialFit& curve = fit.curve;
  Json parameters = Json::array();
  Json pairs = Json::array();
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) {
    parameters.push_back({{"name", fit.parameters[i]},
                          {"value", number_json(curve.parameters[i])},
                          {"u", number_json(curve.u(i))}});
    for (std::size_t j = i + 1; j < fit.parameters.size(); ++j) {
      pairs.push_back({{"first", fit.parameters[i]},
                       {"second", fit.parameters[j]},
                       {"r", number_json(curve.r(i, j))},
                       {"covariance", number_json(curve.r(i, j) * curve.u(i) * curve.u(j))}});
    }
  }
  const bool tested = !curve.from_residuals && curve.dof > 0;
  return {
      {"description", fit.description},
      {"x_unit", fit.x_unit},
      {"y_unit", fit.y_unit},
      {"x0", fit.data.x0},
      {"parameters", std::move(parameters)},
      {"correlations", std::move(pairs)},
      {"dof", curve.dof},
      {"s", curve.from_residuals ? number_json(curve.s) : Json()},
      {"chi2", tested ? number_json(curve.chi_squared) : Json()},
      {"p",
       tested ? number_json(engine::chi_squared_upper_p(curve.chi_squared, curve.dof)) : Json()},
      {"data", context.wants("data") ? fit_points_json(fit) : Json()},
      {"curve", context.wants("curve") ? fit_curve_json(fit, context.simulator().options().coverage)
                                       : Json()}};
}

}  // namespace gumshoe::jobs
