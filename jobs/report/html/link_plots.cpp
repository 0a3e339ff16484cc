#include <fmt/core.h>

#include <array>
#include <map>
#include <nlohmann/json.hpp>

#include "jobs/report/html/bar_chart.hpp"
#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

struct CorrelationCurve {
  const char* path;
  Key key;
};

// `level` is a value to mark with a line across, and `scale` multiplies every figure.
Svg against_r(const Json& link, const std::vector<CorrelationCurve>& curves, const char* abscissa,
              const Naming& naming, double scale, Figure level) {
  const JsonList cases = items_at(link, "procedure.against_r");
  Extent values;
  values.add(level ? level : 0.0);
  for (const CorrelationCurve& curve : curves) {
    for (const Json* one : cases) {
      if (const Figure value = number_at(*one, curve.path)) values.add(scale * *value);
    }
  }
  FrameLayout layout{linear_axis(Extent{0, 1}.padded(0.04), abscissa),
                     linear_axis(values.padded(0.06), naming.symbol, naming.unit)};
  for (const CorrelationCurve& curve : curves) layout.legend.push_back(curve.key);
  Frame frame(std::move(layout));
  const Pen guide{kGrey, 1, "3 3"};
  if (level)
    frame.svg().line({frame.at(frame.x().low, *level), frame.at(frame.x().high, *level)}, guide);
  if (const Figure r = number_at(link, "lab_correlation"))
    frame.svg().line({frame.at(*r, frame.y().low), frame.at(*r, frame.y().high)}, guide);
  for (const CorrelationCurve& curve : curves) {
    std::vector<Spot> spots;
    for (const Json* one : cases) {
      if (const Figure value = number_at(*one, curve.path))
        spots.push_back(frame.at(number_at(*one, "r").value_or(0), scale * *value));
    }
    frame.svg().line(spots, curve.key.pen);
    for (const Spot spot : spots) frame.svg().marker(spot, curve.key.marker, curve.key.pen.colour);
  }
  return frame.finish();
}

// A laboratory's name, with that of its comparison if it has several rows.
std::vector<std::string> row_labels(const JsonList& labs) {
  std::map<std::string, int> rows;
  for (const Json* lab : labs) ++rows[text_at(*lab, "lab")];
  std::vector<std::string> labels;
  for (const Json* lab : labs) {
    const std::string name = text_at(*lab, "lab");
    labels.push_back(rows[name] > 1 ? name + " (" + text_at(*lab, "comparison") + ")" : name);
  }
  return labels;
}

// "CIPM (the first 10), then North (9)"
std::string order_of_rows(const JsonList& labs) {
  std::string order;
  for (std::size_t i = 0, count = 1; i < labs.size(); ++i, ++count) {
    const std::string comparison = text_at(*labs[i], "comparison");
    if (i + 1 < labs.size() && text_at(*labs[i + 1], "comparison") == comparison) continue;
    order += fmt::format("{}{} ({})", order.empty() ? "" : ", ", comparison, count);
    count = 0;
  }
  return order;
}

}  // namespace

Plots correlation_plots(const Json& point, const Json& result) {
  const Json& link = json_at(point, "link");
  if (items_at(link, "procedure.against_r").size() < 2) return {};
  const Key own{"link", {kBlack, 1.6}, {Shape::circle, true, 3}};
  const Key reference{"linked reference", {kBlue, 1.6, "6 3"}, {Shape::square, false, 3}};
  const Key doe{"lowest linked DoE", {kVermilion, 1.6, "2 3"}, {Shape::triangle, true, 3.5}};
  const bool is_ratio = number_at(link, "factor").has_value();
  const bool applied = flag_at(link, "applied");
  const std::string stated =
      number_at(link, "lab_correlation") ? " The upright line is the r that is stated." : "";
  Plots plots;
  if (number_at(link, "procedure.against_r.0.U")) {
    std::vector<CorrelationCurve> curves{{"U", own}};
    if (applied && !is_ratio) curves.push_back({"U_reference", reference});
    plots.push_back(
        {"link-U-against-r", heading_at("U = 2u if another r were stated", point) + "." + stated,
         against_r(link, curves, "stated r",
                   {is_ratio ? "U(ln f)" : "U", is_ratio ? "" : text_at(link, "unit")}, 1, {})});
  }
  std::vector<CorrelationCurve> curves{{"coverage", own}};
  if (applied)
    curves.insert(curves.end(), {{"coverage_reference", reference}, {"coverage_doe", doe}});
  const double nominal = number_at(result, "coverage").value_or(0);
  plots.push_back({"link-coverage-against-r",
                   heading_at(fmt::format("What the stated {} intervals cover if another r is true",
                                          percent(nominal)),
                              point) +
                       "." + stated,
                   against_r(link, curves, "true r", {"coverage", "%"}, 100, 100 * nominal)});
  return plots;
}

Plots equivalence_table_plots(const Json& point) {
  const JsonList labs = items_at(point, "equivalence.labs");
  const std::vector<std::string> labels = row_labels(labs);
  const std::string subject = heading_at("Equivalence over all comparisons", point);
  BarChart chart{.name = "equivalence",
                 .naming = {"D", text_at(point, "equivalence.unit"),
                            subject + ", with the laboratories of " + order_of_rows(labs)}};
  for (std::size_t i = 0; i < labs.size(); ++i) {
    if (const Figure d = number_at(*labs[i], "d")) {
      chart.bars.push_back({labels[i], *d, number_at(*labs[i], "U").value_or(0), false,
                            flag_at(*labs[i], "linking")});
    }
  }
  Plots plots = bar_chart(std::move(chart));
  Json named = Json::array();
  for (const Json* pair : items_at(point, "equivalence.bilateral")) {
    named.push_back(*pair);
    for (const char* key : {"first", "second"})
      named.back()[key] = labels.at(pair->at(key).get<std::size_t>());
  }
  for (Plot& matrix : bilateral_plot(items_at(named, ""), true, subject))
    plots.push_back(std::move(matrix));
  return plots;
}

}  // namespace gumshoe::jobs::html
