#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr Pen kSampled{kBlue, 1.3};
constexpr Pen kByFormula{kVermilion, 1.8, "6 3"};

struct Bins {
  Extent range;
  std::vector<double> density;
  double peak = 0;

  explicit Bins(const Json& histogram) {
    range.add(number_at(histogram, "range.0"));
    range.add(number_at(histogram, "range.1"));
    const JsonList bins = items_at(histogram, "probability");
    const double width = (range.high - range.low) / static_cast<double>(bins.size());
    for (const Json* bin : bins) {
      density.push_back(number_at(*bin).value_or(0) / width);
      peak = std::max(peak, density.back());
    }
  }
  [[nodiscard]] bool drawable() const { return peak > 0 && std::isfinite(2 * peak); }
  [[nodiscard]] double edge(std::size_t i) const {
    return std::lerp(range.low, range.high,
                     static_cast<double>(i) / static_cast<double>(density.size()));
  }
  // The steps to the right of `from`.
  [[nodiscard]] std::vector<Spot> outline(const Frame& frame, double from) const {
    std::vector<Spot> spots{frame.at(std::max(from, range.low), 0)};
    for (std::size_t i = 0; i < density.size(); ++i) {
      if (edge(i + 1) <= from) continue;
      spots.push_back(frame.at(std::max(from, edge(i)), density[i]));
      spots.push_back(frame.at(edge(i + 1), density[i]));
    }
    spots.push_back(frame.at(range.high, 0));
    return spots;
  }
  // Takes in `figures`, but never so far that the histogram shrinks to a line.
  [[nodiscard]] Extent view(std::initializer_list<Figure> figures) const {
    const Extent farthest = range.padded(1.5);
    Extent extent = range;
    for (const Figure& figure : figures) {
      if (figure) extent.add(std::clamp(*figure, farthest.low, farthest.high));
    }
    return extent.padded(0.04);
  }
};

// The t distribution that the GUM's coverage factor stands for, or the normal one.
struct GumCurve {
  double value;
  double u;
  double dof;

  [[nodiscard]] double operator()(double x) const {
    const double z = (x - value) / u;
    if (dof > 1e6) return std::exp(-z * z / 2) / (u * std::sqrt(2 * std::numbers::pi));
    return std::exp(std::lgamma((dof + 1) / 2) - std::lgamma(dof / 2) -
                    (dof + 1) / 2 * std::log1p(z * z / dof)) /
           (u * std::sqrt(dof * std::numbers::pi));
  }
};

void draw_curve(Frame& frame, const GumCurve& curve) {
  constexpr int kSteps = 160;
  std::vector<double> xs;
  for (int i = 0; i <= kSteps; ++i)
    xs.push_back(std::lerp(frame.x().low, frame.x().high, 1.0 * i / kSteps));
  // A narrow peak would fall between those.
  for (int i = -16; i <= 16; ++i) xs.push_back(curve.value + curve.u * i / 4);
  std::ranges::sort(xs);
  std::vector<Spot> spots;
  for (const double x : xs) {
    if (frame.x().holds(x)) spots.push_back(frame.at(x, curve(x)));
  }
  frame.svg().line(spots, kByFormula);
}

// A bracket that stands on the axis. It is open where the interval leaves the frame.
void draw_interval(Frame& frame, const Json& ends, double height, const Pen& pen) {
  const Figure low = number_at(ends, "0");
  const Figure high = number_at(ends, "1");
  if (!low || !high || *high < frame.x().low || *low > frame.x().high) return;
  std::vector<Spot> spots{frame.at(*low, height), frame.at(*high, height)};
  if (frame.x().holds(*low)) spots.insert(spots.begin(), frame.at(*low, 0));
  if (frame.x().holds(*high)) spots.push_back(frame.at(*high, 0));
  frame.svg().line(spots, pen);
}

std::string inverse_of(const std::string& unit) {
  if (unit.empty()) return "";
  const bool simple = std::ranges::all_of(unit, [](char c) { return c >= 'A' && c <= 'z'; });
  return (simple ? unit : "(" + unit + ")") + "⁻¹";
}

}  // namespace

Plots histogram_plot(const Json& quantity, const Naming& naming, const Json& result) {
  const Bins bins(json_at(quantity, "mc.histogram"));
  if (!bins.drawable()) return {};
  const auto at = [&](const char* path) { return number_at(quantity, path); };
  const GumCurve curve{at("gum.value").value_or(0), at("gum.u").value_or(0),
                       at("gum.dof").value_or(HUGE_VAL)};
  const bool has_curve = at("gum.value") && curve.u > 0 && curve.dof > 0;
  const double peak =
      has_curve ? std::clamp(curve(curve.value), bins.peak, 1.6 * bins.peak) : bins.peak;
  const Extent view = bins.view(
      {at("gum.interval.0"), at("gum.interval.1"), at("mc.interval.0"), at("mc.interval.1")});
  FrameLayout layout{linear_axis(view, naming.symbol, naming.unit),
                     linear_axis({0, 1.22 * peak}, "density", inverse_of(naming.unit)),
                     {{"Monte Carlo", kSampled, {}, kPaleBlue}}};
  if (at("gum.interval.0")) layout.legend.push_back({"GUM", kByFormula});
  Frame frame(std::move(layout));
  frame.svg().area(bins.outline(frame, bins.range.low), kPaleBlue, {kBlue, 0.7});
  if (has_curve) draw_curve(frame, curve);
  draw_interval(frame, json_at(quantity, "mc.interval"), 1.07 * peak, kSampled);
  draw_interval(frame, json_at(quantity, "gum.interval"), 1.14 * peak, {kVermilion, 1.3, "6 3"});

  std::string caption =
      fmt::format("The distribution of {}. Brackets mark the {} coverage intervals.", naming.phrase,
                  percent(number_at(result, "coverage").value_or(0)));
  if (!has_curve) caption += " The GUM gives no distribution here.";
  if (!view.holds(at("gum.interval.0").value_or(view.low)) ||
      !view.holds(at("gum.interval.1").value_or(view.low))) {
    caption += " The GUM's reaches beyond the frame.";
  }
  return {{"distribution", caption, frame.finish()}};
}

Plots birge_plot(const Json& consistency, const std::string& subject) {
  constexpr const char* kTail = "#3d8fc4";
  const Bins bins(json_at(consistency, "birge_histogram"));
  if (!bins.drawable()) return {};
  const Figure observed = number_at(consistency, "birge");
  Extent view = bins.view({observed});
  view.low = std::max(view.low, 0.0);
  FrameLayout layout{linear_axis(view, "Birge ratio"),
                     linear_axis({0, 1.1 * bins.peak}, "density"),
                     {{"simulated", kSampled, {}, kPaleBlue}}};
  std::string caption = "The simulated Birge ratio of " + subject + ".";
  const Pen mark{kBlack, 1.8};
  if (observed) {
    // One digit more than elsewhere: the probability is of this ratio, not of a rounded one.
    const std::string value = Rounding(std::max(0.01, *observed / 1000))(observed);
    const bool shown = view.holds(*observed);
    layout.legend.push_back(
        {"observed: " + value + (shown ? "" : ", off the scale"), shown ? mark : Pen{.width = 0}});
    caption += fmt::format(" It exceeds the observed {} with probability {} (the dark area).",
                           value, estimate_text(consistency, "p_mc"));
  }
  Frame frame(std::move(layout));
  frame.svg().area(bins.outline(frame, bins.range.low), kPaleBlue, {kBlue, 0.7});
  if (observed && view.holds(*observed)) {
    frame.svg().area(bins.outline(frame, *observed), kTail);
    frame.svg().line({frame.at(*observed, 0), frame.at(*observed, HUGE_VAL)}, mark);
  }
  return {{"birge-ratio", caption, frame.finish()}};
}

Plots budget_plot(const Json& quantity, const Naming& naming) {
  constexpr std::size_t kMostBars = 12;
  const auto size_of = [](const Json* line) {
    return std::abs(number_at(*line, "contribution").value_or(0));
  };
  JsonList lines = items_at(quantity, "gum.budget");
  const std::size_t count =
      lines.size() +
      static_cast<std::size_t>(number_at(quantity, "gum.budget_lines_left_out").value_or(0));
  std::ranges::stable_sort(lines, std::greater(), size_of);
  if (lines.size() < 2 || size_of(lines[0]) == 0) return {};
  lines.resize(std::min(lines.size(), kMostBars));
  const double u = number_at(quantity, "gum.u").value_or(0);
  const double longest = std::max(u, size_of(lines[0]));
  std::ranges::reverse(lines);

  Axis inputs = named_axis(std::vector<std::string>(lines.size()));
  double width = kOneColumn;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    inputs.ticks[i].label = shortened(text_at(*lines[i], "input"), kTwoColumns - kOneColumn);
    const double label_width = text_width(inputs.ticks[i].label);
    if (label_width > kOneColumn / 3) width = std::max(width, kOneColumn + label_width);
  }
  Frame frame({linear_axis({0, Extent{0, longest}.padded(0.06).high}, "contribution", naming.unit),
               std::move(inputs),
               {{"combined u", {kBlack, 1.3, "6 3"}}},
               width,
               std::clamp(44.0 * static_cast<double>(lines.size()), 100.0, 220.0),
               66});
  double row = 0;
  for (const Json* line : lines) {
    frame.svg().box(frame.at(0, row - 0.32), frame.at(size_of(line), row + 0.32), kBlue);
    if (const Figure share = number_at(*line, "share")) {
      const std::string label = typeset_number(fixed(100 * *share, 0)) + " %";
      frame.svg().text({width - 8, frame.at(0, row).y}, shortened(label, 56), {"end"});
    }
    ++row;
  }
  frame.svg().line({frame.at(u, -HUGE_VAL), frame.at(u, HUGE_VAL)}, {kBlack, 1.3, "6 3"});
  std::string caption = fmt::format(
      "The budget of {}: each input's contribution |c|·u, and its share of the variance.",
      naming.phrase);
  if (count > lines.size())
    caption += fmt::format(" These are the {} largest of {}.", lines.size(), count);
  return {{"budget", caption, frame.finish()}};
}

}  // namespace gumshoe::jobs::html
