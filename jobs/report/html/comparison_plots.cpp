#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/report/html/bar_chart.hpp"
#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

void add_band(BarChart& chart, const Json& quantity, const std::string& label) {
  if (const Figure value = number_at(quantity, "value"))
    chart.bands.push_back({label, *value, number_at(quantity, "U").value_or(0)});
}

// Against a pilot or a given value, no result is "excluded" in the usual sense.
std::vector<Bar> equivalences_of(const Json& point, const std::string& doe) {
  std::vector<Bar> found;
  for (const Json* lab : items_at(point, "labs")) {
    const Figure d = number_at(*lab, doe + ".d");
    if (!d) continue;
    const bool excluded = std::ranges::any_of(
        items_at(*lab, "results"), [](const Json* entry) { return !flag_at(*entry, "included"); });
    found.push_back({text_at(*lab, "lab"), *d, number_at(*lab, doe + ".U").value_or(0),
                     flag_at(point, "method.estimated") && excluded, flag_at(*lab, "linking")});
  }
  return found;
}

}  // namespace

Plots equivalence_plot(const Json& point, const std::string& doe, const Naming& naming) {
  return bar_chart({.name = doe == "doe"            ? "degrees-of-equivalence"
                            : doe == "doe_left_out" ? "left-out"
                                                    : "linked-degrees-of-equivalence",
                    .naming = naming,
                    .bars = equivalences_of(point, doe)});
}

Plots results_plots(const Json& point, const std::string& unit) {
  Plots plots;
  for (const Json* reference : items_at(point, "references")) {
    const std::string loop = text_at(*reference, "loop");
    BarChart chart{
        .name = "results",
        .naming = {"value", unit, heading_at(result_label("The results as used", loop), point)}};
    for (const Json* lab : items_at(point, "labs")) {
      for (const Json* entry : items_at(*lab, "results")) {
        const Figure value = number_at(*entry, "value");
        if (!value || text_at(*entry, "loop") != loop) continue;
        chart.bars.push_back({text_at(*lab, "lab"), *value, number_at(*entry, "U").value_or(0),
                              flag_at(point, "method.estimated") && !flag_at(*entry, "included"),
                              flag_at(*lab, "linking")});
      }
    }
    add_band(chart, *reference, "reference value");
    add_band(chart, json_at(*reference, "linked"), "linked reference value");
    for (Plot& plot : bar_chart(std::move(chart))) plots.push_back(std::move(plot));
  }
  return plots;
}

Plots linking_labs_plot(const Json& point, const std::string& unit) {
  BarChart chart{
      .name = "linking-laboratories",
      .naming = {"ℓ", unit, heading_at("What each linking laboratory gives for the link", point)}};
  for (const Json* lab : items_at(point, "link.labs")) {
    chart.bars.push_back({text_at(*lab, "lab"), number_at(*lab, "difference").value_or(0),
                          2 * number_at(*lab, "u").value_or(0)});
  }
  add_band(chart, json_at(point, "link"), "link");
  return bar_chart(std::move(chart));
}

Plots alternatives_plots(const Json& point, const std::string& unit, double coverage) {
  Plots plots;
  for (const Json* reference : items_at(point, "references")) {
    const std::string loop = text_at(*reference, "loop");
    const auto phrase = [&](const char* what) {
      return heading_at(result_label(what, loop), point);
    };
    BarChart values{.name = "side-by-side",
                    .naming = {"reference value", unit, phrase("Each reference")}};
    BarChart coverages{
        .name = "coverage",
        .naming = {"coverage", "%", phrase("The simulated coverage of each reference's interval")},
        .bands = {{"nominal", 100 * coverage, 0}},
        .whole = true};
    for (const Json* one : items_at(point, "alternatives")) {
      if (text_at(*one, "loop") != loop) continue;
      const std::string name = text_at(*one, "reference");
      values.bars.push_back(
          {name, number_at(*one, "value").value_or(0), number_at(*one, "U").value_or(0)});
      if (const Figure real = number_at(*one, "coverage"))
        coverages.bars.push_back(
            {name, 100 * *real, 200 * number_at(*one, "coverage_se").value_or(0)});
    }
    add_band(values, *reference, "in use");
    for (BarChart* chart : {&values, &coverages}) {
      for (Plot& plot : bar_chart(std::move(*chart))) plots.push_back(std::move(plot));
    }
  }
  return plots;
}

Plots drift_plot(const Json& reference, const Naming& naming) {
  const JsonList readings = items_at(reference, "pilot_readings");
  if (readings.size() < 2) return {};
  const Json& drift = json_at(reference, "drift");
  const bool dated = std::ranges::all_of(
      readings, [](const Json* reading) { return number_at(*reading, "day").has_value(); });
  const auto day_of = [&](std::size_t i) {
    return dated ? number_at(*readings[i], "day").value_or(0) : static_cast<double>(i + 1);
  };
  const bool has_line = dated && number_at(drift, "slope");
  const double scatter = number_at(drift, "s").value_or(0);
  const auto line = [&](double day) {
    return number_at(drift, "intercept").value_or(0) + number_at(drift, "slope").value_or(0) * day;
  };
  Extent days;
  Extent values;
  bool corrected = false;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    days.add(day_of(i));
    for (const char* key : {"value", "corrected", "fitted"})
      values.add(number_at(*readings[i], key));
    if (has_line) values.add(line(day_of(i)) - scatter);
    if (has_line) values.add(line(day_of(i)) + scatter);
    corrected =
        corrected || number_at(*readings[i], "value") != number_at(*readings[i], "corrected");
  }

  const Key used{corrected ? "corrected" : "reading", {kBlack, 0}, {Shape::circle, true, 3.5}};
  const Key raw{"as read", {kGrey, 0}, {Shape::square, false, 3}};
  const Key fit{"fitted line", {kBlue, 1.6, flag_at(drift, "applied") ? nullptr : "6 3"}};
  const std::string epoch = text_at(drift, "epoch");
  const std::string time = !dated ? "reading" : epoch.empty() ? "day" : "days since " + epoch;
  FrameLayout layout{linear_axis(days.padded(0.06), time),
                     linear_axis(values.padded(0.08), naming.symbol, naming.unit),
                     {used}};
  if (!dated)
    std::erase_if(layout.x.ticks,
                  [](const Tick& tick) { return std::abs(std::remainder(tick.value, 1)) > 1e-6; });
  if (corrected) layout.legend.push_back(raw);
  const JsonList periods = items_at(reference, "fit");
  const Key curve{"fitted", {kBlue, 1.6}};
  if (has_line) layout.legend.push_back(fit);
  if (!periods.empty()) layout.legend.push_back(curve);
  Frame frame(std::move(layout));
  std::string caption = naming.phrase + ".";
  if (has_line) {
    const auto at = [&](double day, double shift) { return frame.at(day, line(day) + shift); };
    frame.svg().area({at(days.low, -scatter), at(days.high, -scatter), at(days.high, scatter),
                      at(days.low, scatter)},
                     kPaleBlue);
    frame.svg().line({at(days.low, 0), at(days.high, 0)}, fit.pen);
    const Rounding rounding(number_at(drift, "u_slope"));
    caption += fmt::format(
        " The band is their standard deviation about the line. Its slope is {} a day, with u = {}; "
        "the results are {}corrected for it.",
        rounding(number_at(drift, "slope")), rounding(number_at(drift, "u_slope")),
        flag_at(drift, "applied") ? "" : "not ");
  }
  for (std::size_t p = 0; p < periods.size(); ++p) {
    const Figure change = number_at(*periods.back(), "from_day");
    std::vector<Spot> spots;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      if (change && (day_of(i) >= *change) != (p > 0)) continue;
      spots.push_back(frame.at(day_of(i), number_at(*readings[i], "fitted").value_or(0)));
    }
    std::ranges::sort(spots, {}, &Spot::x);
    frame.svg().line(spots, curve.pen);
  }
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const auto mark = [&](const char* path, const Key& key) {
      if (const Figure value = number_at(*readings[i], path))
        frame.svg().marker(frame.at(day_of(i), *value), key.marker, key.pen.colour);
    };
    if (corrected) mark("value", raw);
    mark("corrected", used);
  }
  return {{"pilot-readings", caption, frame.finish()}};
}

}  // namespace gumshoe::jobs::html
