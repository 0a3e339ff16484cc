#include "jobs/report/html/bar_chart.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/report/html/frame.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostNamedLabs = 50;
constexpr std::size_t kMostLabsInOneColumn = 10;

// One wild result must not flatten all the others. Without a band it is symmetric about zero.
Extent view_of(const BarChart& chart) {
  std::vector<double> values;
  values.reserve(chart.bars.size());
  for (const Bar& bar : chart.bars) values.push_back(bar.value);
  std::ranges::sort(values);
  const double centre = chart.bands.empty() ? 0 : values[values.size() / 2];
  const auto reach_of = [&](const Bar& bar) { return std::abs(bar.value - centre) + bar.expanded; };
  std::vector<double> reaches(chart.bars.size());
  std::ranges::transform(chart.bars, reaches.begin(), reach_of);
  std::ranges::sort(reaches);
  const double typical = reaches[reaches.size() / 2];
  const double reach = typical > 0 && !chart.whole
                           ? *(std::ranges::upper_bound(reaches, 10 * typical) - 1)
                           : reaches.back();
  if (chart.bands.empty()) return Extent{-reach, reach}.padded(0.06);
  Extent view;
  for (const double side : {-1, 1}) {
    for (const Band& band : chart.bands) view.add(band.value + side * band.expanded);
    for (const Bar& bar : chart.bars) {
      if (reach_of(bar) <= reach) view.add(bar.value + side * bar.expanded);
    }
  }
  return view.padded(0.06);
}

Key band_key(const Band& band, bool first) {
  if (first && band.expanded == 0) return {band.label, {kBlue, 1.2}};
  if (first) return {band.label + " ± U", {kBlue, 0}, {}, kPaleBlue};
  return {band.label + " ± U", {kVermilion, 1.2, "6 3"}};
}

void draw_band(Frame& frame, const Band& band, bool first) {
  const auto across = [&](double y) {
    return std::vector{frame.at(-HUGE_VAL, y), frame.at(HUGE_VAL, y)};
  };
  const Key key = band_key(band, first);
  const double low = band.value - band.expanded;
  const double high = band.value + band.expanded;
  if (first) {
    frame.svg().box(across(high)[0], across(low)[1], kPaleBlue);
  } else {
    for (const double edge : {low, high}) frame.svg().line(across(edge), key.pen);
  }
  frame.svg().line(across(band.value), {key.pen.colour, 1.2});
}

Key key_of(bool excluded, bool linking) {
  const std::string label = linking ? (excluded ? "linking, excluded" : "linking laboratory")
                                    : (excluded ? "excluded from the reference" : "laboratory");
  return {label,
          {excluded  ? kVermilion
           : linking ? kBlue
                     : kBlack,
           0},
          {linking ? Shape::diamond : Shape::circle, !excluded}};
}

std::vector<Key> legend_of(const std::vector<Bar>& labs) {
  std::vector<Key> legend;
  bool any_marked = false;
  for (const bool excluded : {false, true}) {
    for (const bool linking : {false, true}) {
      const auto alike = [&](const Bar& lab) {
        return lab.excluded == excluded && lab.linking == linking;
      };
      if (std::ranges::none_of(labs, alike)) continue;
      legend.push_back(key_of(excluded, linking));
      any_marked = any_marked || excluded || linking;
    }
  }
  return any_marked ? legend : std::vector<Key>();
}

void draw_lab(Frame& frame, double x, const Bar& lab, bool named) {
  Key key = key_of(lab.excluded, lab.linking);
  if (!named) key.marker.radius = lab.excluded || lab.linking ? 2.5 : 1.2;
  const Pen bar{named || lab.excluded ? key.pen.colour : "#aaa", named ? 1.3 : 0.7};
  frame.error_bar(x, lab.value - lab.expanded, lab.value + lab.expanded, bar, named ? 4 : 0);
  const Spot spot = frame.at(x, lab.value);
  if (frame.y().holds(lab.value)) return frame.svg().marker(spot, key.marker, key.pen.colour);
  // Off the scale: a triangle that points the way.
  const bool above = lab.value > frame.y().high;
  key.marker.shape = above ? Shape::triangle : Shape::nabla;
  frame.svg().marker({spot.x, spot.y + (above ? 6 : -6)}, key.marker, key.pen.colour);
}

}  // namespace

Plots bar_chart(BarChart chart) {
  std::vector<Bar>& labs = chart.bars;
  if (labs.empty()) return {};
  const bool named = labs.size() <= kMostNamedLabs;
  if (!named) std::ranges::stable_sort(labs, {}, &Bar::value);
  std::vector<std::string> names;
  names.reserve(labs.size());
  for (const Bar& lab : labs) names.push_back(lab.lab);
  std::vector<Key> legend = legend_of(labs);
  for (const Band& band : chart.bands)
    legend.push_back(band_key(band, &band == chart.bands.data()));
  const auto count = static_cast<double>(labs.size());
  const bool few = labs.size() <= kMostLabsInOneColumn;
  Frame frame({named ? named_axis(names)
                     : linear_axis(Extent{1, count}.padded(0.01),
                                   "laboratories, in order of " + chart.naming.symbol),
               linear_axis(view_of(chart), chart.naming.symbol, chart.naming.unit),
               std::move(legend), few ? kOneColumn : kTwoColumns, few ? 220.0 : 240.0});
  for (const Tick& tick : linear_axis(frame.y(), "").ticks) {
    frame.svg().line({frame.at(-HUGE_VAL, tick.value), frame.at(HUGE_VAL, tick.value)},
                     tick.value == 0 && chart.bands.empty() ? Pen{} : Pen{"#e3e3e3", 0.8});
  }
  for (const Band& band : chart.bands) draw_band(frame, band, &band == chart.bands.data());
  double x = named ? 0 : 1;
  bool cut = false;
  for (const Bar& lab : labs) {
    draw_lab(frame, x++, lab, named);
    cut = cut || !frame.y().holds(lab.value - lab.expanded) ||
          !frame.y().holds(lab.value + lab.expanded);
  }
  std::string caption = chart.naming.phrase + ", with expanded uncertainties U.";
  if (cut) caption += " Arrows and triangles point to what lies off the scale: see the table.";
  return {{chart.name, caption, frame.finish()}};
}

}  // namespace gumshoe::jobs::html
