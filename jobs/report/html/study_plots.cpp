#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostCurves = 10;
constexpr std::size_t kMostPanels = 6;
constexpr std::size_t kMostColumns = 12;
constexpr std::size_t kMostNames = 20;
constexpr std::size_t kMostMarkers = 20;

// A column that tells rows apart: a swept setting, or the point.
struct Factor {
  std::string name;
  std::vector<std::string> levels;
  std::vector<Figure> values;        // of each level
  std::vector<std::size_t> of_rows;  // the level of each row

  Factor(std::string column_name, const JsonList& rows, std::size_t column)
      : name(std::move(column_name)) {
    std::map<std::string, std::size_t> known;
    for (const Json* row : rows) {
      const Json& cell = json_at(*row, std::to_string(column));
      const std::string label = cell.is_null()     ? "∞"
                                : cell.is_string() ? text_at(cell)
                                : cell.is_number()
                                    ? fmt::format("{}", cell.get<double>())
                                    : cell.dump(-1, ' ', false, Json::error_handler_t::replace);
      const auto [entry, is_new] = known.emplace(label, levels.size());
      of_rows.push_back(entry->second);
      if (!is_new) continue;
      levels.push_back(label);
      values.push_back(number_at(cell));
    }
  }
  [[nodiscard]] bool is_numeric() const { return std::ranges::count(values, Figure()) == 0; }
};

// The first to plot against, the second for the curves, and the rest for the panels.
std::vector<Factor> factors_of(const Json& study, const JsonList& rows, std::size_t& columns_used) {
  const JsonList columns = items_at(study, "columns");
  const std::size_t swept = std::min(items_at(study, "swept").size(), columns.size());
  std::vector<Factor> factors;
  factors.reserve(swept + 1);
  for (std::size_t i = 0; i < swept; ++i) factors.emplace_back(text_at(*columns[i]), rows, i);
  std::ranges::stable_sort(factors, std::greater(), [](const Factor& factor) {
    return std::pair(factor.is_numeric() && factor.levels.size() > 2, factor.levels.size());
  });
  const bool has_points = swept < columns.size() && text_at(*columns[swept]) == "point" &&
                          text_at(study, "of") != "model";
  if (has_points) factors.emplace_back("point", rows, swept);
  columns_used = factors.size();
  if (factors.empty()) return factors;
  factors.erase(std::remove_if(factors.begin() + 1, factors.end(),
                               [](const Factor& factor) { return factor.levels.size() < 2; }),
                factors.end());
  return factors;
}

// Whether item i is among `most` that are spread evenly over `count`.
bool is_picked(std::size_t i, std::size_t count, std::size_t most) {
  return i % ((count + most - 1) / most) == 0;
}

// A figure has room for the last step of a setting's path; its caption gives the whole.
std::string short_name(const Factor& factor) {
  const bool several = factor.name.find(',') != std::string::npos;
  const std::string last = factor.name.substr(factor.name.rfind('.') + 1);
  return several || factor.name.starts_with("inputs.") ? factor.name : last;
}

Axis axis_of(const Factor& factor) {
  if (!factor.is_numeric()) {
    Axis axis = named_axis(factor.levels, short_name(factor));
    std::erase_if(axis.ticks, [&](const Tick& tick) {
      return !is_picked(static_cast<std::size_t>(tick.value), factor.levels.size(), kMostNames);
    });
    return axis;
  }
  std::vector<double> values;
  values.reserve(factor.values.size());
  for (const Figure& value : factor.values) values.push_back(value.value_or(0));
  std::ranges::sort(values);
  const Extent extent{values.front(), values.back()};
  // Values that crowd at the low end were chosen on a logarithmic scale.
  const bool geometric = extent.low > 0 && extent.high >= 10 * extent.low &&
                         values[values.size() / 2] < std::lerp(extent.low, extent.high, 0.3);
  if (!geometric) return linear_axis(extent.padded(0.05), short_name(factor));
  Axis axis = logarithmic_axis(extent, short_name(factor));
  const auto is_short = [](const std::string& level) { return level.size() <= 4; };
  if (values.size() <= kMostCurves && std::ranges::all_of(factor.levels, is_short)) {
    axis.ticks.clear();
    for (const double value : values) axis.ticks.push_back({value, fmt::format("{}", value)});
  }
  return axis;
}

Key curve_key(std::size_t curve, const std::string& label) {
  static constexpr std::array kColours{kBlack, kBlue, kVermilion, "#009e73", "#cc79a7"};
  static constexpr std::array kShapes{Shape::circle, Shape::square, Shape::triangle, Shape::diamond,
                                      Shape::nabla};
  const bool first_round = curve < kShapes.size();
  return {label,
          {kColours.at(curve % kColours.size()), 1.3, first_round ? nullptr : "5 3"},
          {kShapes.at(curve % kShapes.size()), first_round, 3.2}};
}

struct Reading {
  double x;
  Figure y;
  double bar;
};

void draw_study_curve(Frame& frame, std::vector<Reading> readings, const Key& key, bool joined) {
  std::ranges::stable_sort(readings, {}, &Reading::x);
  std::vector<Spot> stretch;
  for (const auto& [x, y, bar] : readings) {
    if (y && joined) stretch.push_back(frame.at(x, *y));
    if (!y) frame.svg().line(std::exchange(stretch, {}), key.pen);
  }
  frame.svg().line(stretch, key.pen);
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const auto& [x, y, bar] = readings[i];
    if (!y || (joined && !is_picked(i, readings.size(), kMostMarkers))) continue;
    if (bar > 0) frame.error_bar(x, *y - bar, *y + bar, {key.pen.colour, 1}, 2.5);
    frame.svg().marker(frame.at(x, *y), key.marker, key.pen.colour);
  }
}

struct Panel {
  std::string settings;
  std::map<std::size_t, std::vector<Reading>> curves;
};

class ColumnPlotter {
 public:
  ColumnPlotter(const std::vector<Factor>& factors, std::string name, bool has_errors)
      : factors_(&factors), name_(std::move(name)), has_errors_(has_errors) {}

  void add(std::size_t row, Figure y, Figure se) {
    const std::vector<Factor>& factors = *factors_;
    std::vector<std::size_t> place;
    std::string settings;
    for (std::size_t i = 2; i < factors.size(); ++i) {
      place.push_back(factors[i].of_rows[row]);
      settings += fmt::format(", {} = {}", factors[i].name, factors[i].levels[place.back()]);
    }
    const std::size_t level = factors[0].of_rows[row];
    const auto position = static_cast<double>(level);
    const double x = numeric_ ? factors[0].values[level].value_or(0) : position;
    const double bar = 2 * se.value_or(0);
    Panel& panel = panels_[place];
    panel.settings = settings;
    panel.curves[factors.size() > 1 ? factors[1].of_rows[row] : 0].push_back({x, y, bar});
    if (y) values_.add(*y - bar);
    if (y) values_.add(*y + bar);
  }

  void draw(Plots& plots) const {
    if (values_.empty()) return;
    std::size_t index = 0;
    for (const auto& entry : panels_) {
      if (is_picked(index++, panels_.size(), kMostPanels)) plots.push_back(plot(entry.second));
    }
  }

 private:
  [[nodiscard]] Plot plot(const Panel& panel) const {
    const std::vector<Factor>& factors = *factors_;
    FrameLayout layout{axis_of(factors[0]), linear_axis(values_.padded(0.06), name_)};
    std::vector<std::pair<Key, const std::vector<Reading>*>> curves;
    for (const auto& [level, readings] : panel.curves) {
      if (!is_picked(level, panel.curves.size(), kMostCurves)) continue;
      const std::string label = factors.size() > 1 ? factors[1].levels[level] : "";
      curves.emplace_back(curve_key(curves.size(), label), &readings);
    }
    std::string caption = name_ + " against " + factors[0].name;
    if (factors.size() > 1) {
      caption += ", for each " + factors[1].name;
      layout.legend.push_back({short_name(factors[1]) + ":", {.width = 0}});
      for (const auto& curve : curves) layout.legend.push_back(curve.first);
    }
    caption += panel.settings.empty() ? "." : ", at" + panel.settings.substr(1) + ".";
    if (has_errors_) caption += " Bars are two standard errors of the simulation.";
    if (curves.size() < panel.curves.size() || panels_.size() > kMostPanels)
      caption += " Only some of the settings are drawn.";
    Frame frame(std::move(layout));
    // Texts have no order, so nothing lies between them.
    const bool joined = std::ranges::count(factors[0].values, Figure()) <= 1;
    for (const auto& [key, readings] : curves) draw_study_curve(frame, *readings, key, joined);
    return {"study", caption, frame.finish()};
  }

  const std::vector<Factor>* factors_;
  std::string name_;
  bool has_errors_;
  bool numeric_ = factors_->front().is_numeric();
  std::map<std::vector<std::size_t>, Panel> panels_;
  Extent values_;
};

}  // namespace

Plots study_plots(const Json& result) {
  const Json& study = json_at(result, "study");
  const JsonList rows = items_at(study, "rows");
  const JsonList columns = items_at(study, "columns");
  std::size_t column = 0;
  const std::vector<Factor> factors = factors_of(study, rows, column);
  Plots plots;
  if (rows.size() < 2 || factors.empty()) return plots;
  for (std::size_t drawn = 0; column < columns.size() && drawn < kMostColumns; ++drawn) {
    const std::string name = text_at(*columns[column]);
    const bool has_errors =
        column + 1 < columns.size() && text_at(*columns[column + 1]) == name + "_se";
    ColumnPlotter plotter(factors, name, has_errors);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      plotter.add(row, number_at(*rows[row], std::to_string(column)),
                  has_errors ? number_at(*rows[row], std::to_string(column + 1)) : Figure());
    }
    plotter.draw(plots);
    column += has_errors ? 2 : 1;
  }
  return plots;
}

}  // namespace gumshoe::jobs::html
