#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostFitPoints = 400;

struct FitMark {
  double x;
  double y;
  double half_height;
  double half_width = 0;
};

Svg fit_picture(const Json& fit, bool of_residuals, const std::string& band) {
  const auto figure = [](const Json* json, const char* key) {
    return number_at(*json, key).value_or(0);
  };
  std::vector<FitMark> curve;
  for (const Json* at : items_at(fit, "curve"))
    curve.push_back({figure(at, "x"), of_residuals ? 0 : figure(at, "y"), figure(at, "U")});
  const JsonList data = items_at(fit, "data");
  std::vector<FitMark> points;
  for (std::size_t i = 0; i < data.size();
       i += (data.size() + kMostFitPoints - 1) / kMostFitPoints) {
    points.push_back({figure(data[i], "x"), figure(data[i], of_residuals ? "residual" : "y"),
                      figure(data[i], of_residuals ? "u" : "u_y"),
                      of_residuals ? 0 : figure(data[i], "u_x")});
  }
  Extent x;
  Extent y;
  for (const auto* marks : {&curve, &points}) {
    for (const FitMark& mark : *marks) {
      for (const double side : {-1, 1}) {
        x.add(mark.x + side * mark.half_width);
        y.add(mark.y + side * mark.half_height);
      }
    }
  }
  const Marker dot{Shape::circle, true, points.size() > 60 ? 1.5 : 3};
  Frame frame({linear_axis(x.padded(0.05), "x", text_at(fit, "x_unit")),
               linear_axis(y.padded(0.06), of_residuals ? "residual" : "y", text_at(fit, "y_unit")),
               {{"point ± u", {kBlack, 0}, dot},
                {"fitted", {kBlue, 1.5}},
                {band, {kBlack, 0}, {}, kPaleBlue}}});
  std::vector<Spot> outline;
  std::vector<Spot> line;
  for (const FitMark& at : curve) {
    outline.push_back(frame.at(at.x, at.y + at.half_height));
    outline.insert(outline.begin(), frame.at(at.x, at.y - at.half_height));
    line.push_back(frame.at(at.x, at.y));
  }
  frame.svg().area(outline, kPaleBlue);
  frame.svg().line(line, {kBlue, 1.5});
  for (const auto& [at_x, at_y, half_height, half_width] : points) {
    if (points.size() <= 60) frame.error_bar(at_x, at_y - half_height, at_y + half_height, {}, 3);
    if (half_width > 0)
      frame.svg().line({frame.at(at_x - half_width, at_y), frame.at(at_x + half_width, at_y)}, {});
    frame.svg().marker(frame.at(at_x, at_y), dot, kBlack);
  }
  return frame.finish();
}

}  // namespace

Plots fit_plots(const Json& fit, const std::string& name, const Json& result) {
  const std::string band = percent(number_at(result, "coverage").value_or(0)) + " band";
  const bool thinned = items_at(fit, "data").size() > kMostFitPoints;
  return {{"fit",
           fmt::format("The fit {}. The band is the coverage interval of the curve at each x.{}",
                       name, thinned ? " The points are thinned out evenly." : ""),
           fit_picture(fit, false, band)},
          {"residuals", fmt::format("The residuals of the fit {}, with the same band.", name),
           fit_picture(fit, true, band)}};
}

}  // namespace gumshoe::jobs::html
