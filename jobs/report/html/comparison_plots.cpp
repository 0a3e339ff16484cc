#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostNamedLabs = 50;

struct Equivalence {
  std::string lab;
  double d;
  double expanded;
  bool excluded;
  bool linking;
};

std::vector<Equivalence> equivalences_of(const Json& point, const std::string& doe) {
  // Against a pilot or a given value, no result is "excluded" in the usual sense.
  const std::string reference = text_at(point, "method.reference");
  const bool estimated = reference != "pilot" && reference != "given";
  std::vector<Equivalence> found;
  for (const Json* lab : items_at(point, "labs")) {
    const Figure d = number_at(*lab, doe + ".d");
    if (!d) continue;
    const bool excluded = std::ranges::any_of(
        items_at(*lab, "results"), [](const Json* entry) { return !flag_at(*entry, "included"); });
    found.push_back({text_at(*lab, "lab"), *d, number_at(*lab, doe + ".U").value_or(0),
                     estimated && excluded, flag_at(*lab, "linking")});
  }
  return found;
}

// Symmetric about zero. One wild result must not flatten all the others.
Extent view_of(const std::vector<Equivalence>& labs) {
  std::vector<double> reaches;
  reaches.reserve(labs.size());
  for (const Equivalence& lab : labs) reaches.push_back(std::abs(lab.d) + lab.expanded);
  std::ranges::sort(reaches);
  const double typical = reaches[reaches.size() / 2];
  const double reach =
      typical > 0 ? *(std::ranges::upper_bound(reaches, 10 * typical) - 1) : reaches.back();
  return Extent{-reach, reach}.padded(0.06);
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

std::vector<Key> legend_of(const std::vector<Equivalence>& labs) {
  std::vector<Key> legend;
  bool any_marked = false;
  for (const bool excluded : {false, true}) {
    for (const bool linking : {false, true}) {
      const auto alike = [&](const Equivalence& lab) {
        return lab.excluded == excluded && lab.linking == linking;
      };
      if (std::ranges::none_of(labs, alike)) continue;
      legend.push_back(key_of(excluded, linking));
      any_marked = any_marked || excluded || linking;
    }
  }
  return any_marked ? legend : std::vector<Key>();
}

void draw_lab(Frame& frame, double x, const Equivalence& lab, bool named) {
  Key key = key_of(lab.excluded, lab.linking);
  if (!named) key.marker.radius = lab.excluded || lab.linking ? 2.5 : 1.2;
  const Pen bar{named || lab.excluded ? key.pen.colour : "#aaa", named ? 1.3 : 0.7};
  frame.error_bar(x, lab.d - lab.expanded, lab.d + lab.expanded, bar, named ? 4 : 0);
  const Spot spot = frame.at(x, lab.d);
  if (frame.y().holds(lab.d)) return frame.svg().marker(spot, key.marker, key.pen.colour);
  // Off the scale: a triangle that points the way.
  key.marker.shape = lab.d > 0 ? Shape::triangle : Shape::nabla;
  frame.svg().marker({spot.x, spot.y + (lab.d > 0 ? 6 : -6)}, key.marker, key.pen.colour);
}

}  // namespace

Plots equivalence_plot(const Json& point, const std::string& doe, const Naming& naming) {
  std::vector<Equivalence> labs = equivalences_of(point, doe);
  if (labs.empty()) return {};
  const bool named = labs.size() <= kMostNamedLabs;
  if (!named) std::ranges::stable_sort(labs, {}, &Equivalence::d);
  std::vector<std::string> names;
  names.reserve(labs.size());
  for (const Equivalence& lab : labs) names.push_back(lab.lab);
  const auto count = static_cast<double>(labs.size());
  const bool few = labs.size() <= 8;
  Frame frame({named ? named_axis(names)
                     : linear_axis(Extent{1, count}.padded(0.01), "laboratories, in order of d"),
               linear_axis(view_of(labs), naming.symbol, naming.unit), legend_of(labs),
               few ? kOneColumn : kTwoColumns, few ? 220.0 : 280.0});
  for (const Tick& tick : linear_axis(frame.y(), "").ticks) {
    frame.svg().line({frame.at(-HUGE_VAL, tick.value), frame.at(HUGE_VAL, tick.value)},
                     tick.value == 0 ? Pen{} : Pen{"#e3e3e3", 0.8});
  }
  double x = named ? 0 : 1;
  bool cut = false;
  for (const Equivalence& lab : labs) {
    draw_lab(frame, x++, lab, named);
    cut = cut || !frame.y().holds(std::abs(lab.d) + lab.expanded);
  }
  std::string caption = naming.phrase + ", with expanded uncertainties U = 2u.";
  if (cut) caption += " Arrows and triangles point to what lies off the scale: see the table.";
  return {{doe == "doe" ? "degrees-of-equivalence" : "linked-degrees-of-equivalence", caption,
           frame.finish()}};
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
    for (const char* key : {"value", "corrected"}) values.add(number_at(*readings[i], key));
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
  if (has_line) layout.legend.push_back(fit);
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
