#include <algorithm>
#include <array>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {

Plots claims_plot(const Json& result) {
  constexpr double kReach = 4;
  std::vector<std::pair<const Json*, double>> claims;
  for (const Json* scenario : items_at(result, "scenarios")) {
    for (const Json* claim : items_at(*scenario, "claims")) {
      const Figure published = number_at(*claim, "published");
      const Figure computed = number_at(*claim, "computed");
      const double tolerance = number_at(*claim, "tolerance").value_or(0);
      if (!published || !computed || tolerance <= 0) continue;
      // A truncated figure stands for the middle of its last digit.
      const double half_digit = flag_at(*claim, "truncated")
                                    ? number_at(*claim, "tolerance_parts.last_digit").value_or(0)
                                    : 0;
      claims.emplace_back(
          claim, (*published + std::copysign(half_digit, *published) - *computed) / tolerance);
    }
  }
  if (claims.empty()) return {};
  const double radius = claims.size() > 100 ? 1.5 : 3.5;
  const std::array<Key, 3> keys{{{"agrees", {kBlack, 0}, {Shape::circle, true, radius}},
                                 {"known discrepancy", {kBlue, 0}, {Shape::square, false, radius}},
                                 {"unexpected", {kVermilion, 0}, {Shape::diamond, true, 4}}}};
  const auto count = static_cast<double>(claims.size());
  Axis order = linear_axis({0.5, count + 0.5}, "published figures, in order");
  std::erase_if(order.ticks,
                [](const Tick& tick) { return std::abs(std::remainder(tick.value, 1)) > 1e-6; });
  Frame frame({std::move(order),
               linear_axis(Extent{-kReach, kReach}.padded(0.04), "difference / tolerance"),
               {keys.begin(), keys.end()}});
  frame.svg().box(frame.at(-HUGE_VAL, 1), frame.at(HUGE_VAL, -1), kPaleBlue);
  double x = 1;
  for (const auto& [claim, share] : claims) {
    const Key& key = keys.at(!flag_at(*claim, "expected") ? 2 : flag_at(*claim, "agrees") ? 0 : 1);
    frame.svg().marker(frame.at(x++, std::clamp(share, -kReach, kReach)), key.marker,
                       key.pen.colour);
  }
  return {{"claims",
           "Each published figure less the computed one. The band is the tolerance; what lies "
           "beyond four times that is drawn at ±4.",
           frame.finish()}};
}

}  // namespace gumshoe::jobs::html
