#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostLabsInMatrix = 30;
constexpr double kLongestLabel = 130;

struct Shade {
  double up_to;
  const char* label;
  const char* fill;
  const char* ink;
};

// Two light shades for pairs that agree, and two dark ones for those that are discrepant.
constexpr std::array<Shade, 4> kShades{{{0.5, "|Eₙ| ≤ 0.5", kWhite, kBlack},
                                        {1, "≤ 1", kPaleBlue, kBlack},
                                        {2, "≤ 2", kBlue, kWhite},
                                        {HUGE_VAL, "> 2", "#08233b", kWhite}}};

// The laboratories along one side of the matrix, in the order of their first pair.
class Side {
 public:
  void add(const std::string& lab, bool discrepant) {
    if (!discrepancies_.contains(lab)) labs_.push_back(lab);
    discrepancies_[lab] += discrepant ? 1 : 0;
  }
  // Returns whether any had to go.
  bool keep_most_discrepant() {
    if (labs_.size() <= kMostLabsInMatrix) return false;
    std::ranges::stable_sort(labs_, std::greater(),
                             [&](const std::string& lab) { return discrepancies_.at(lab); });
    labs_.resize(kMostLabsInMatrix);
    return true;
  }
  [[nodiscard]] Figure position(const std::string& lab) const {
    const auto found = std::ranges::find(labs_, lab);
    return found == labs_.end() ? Figure() : static_cast<double>(found - labs_.begin());
  }
  [[nodiscard]] double size() const { return static_cast<double>(labs_.size()); }
  [[nodiscard]] double label_width() const {
    double widest = 0;
    for (const std::string& lab : labs_) widest = std::max(widest, text_width(lab));
    return std::min(widest, kLongestLabel) + 10;
  }
  void draw_labels(Svg& svg, Spot first, Spot step, const Lettering& lettering) const {
    for (const std::string& lab : labs_) {
      svg.text(first, shortened(lab, kLongestLabel), lettering);
      first = {first.x + step.x, first.y + step.y};
    }
  }

 private:
  std::vector<std::string> labs_;
  std::map<std::string, int> discrepancies_;
};

void draw_cell(Svg& svg, Spot corner, Spot size, double en, bool discrepant) {
  const Shade& lighter = kShades.at(discrepant ? 2 : 0);
  const Shade& shade = std::abs(en) <= lighter.up_to ? lighter : kShades.at(discrepant ? 3 : 1);
  if (&shade != kShades.data()) svg.box(corner, {corner.x + size.x, corner.y + size.y}, shade.fill);
  const std::string label =
      std::abs(en) >= 99.5 ? (en > 0 ? "≫" : "≪") : fixed(en, std::abs(en) < 9.95 ? 1 : 0);
  svg.text({corner.x + size.x / 2, corner.y + size.y / 2}, typeset_number(label),
           {"middle", false, std::min(12.0, size.x / 2.8), shade.ink});
}

void draw_key(Svg& svg, Spot at) {
  for (const Shade& shade : kShades) {
    svg.box({at.x, at.y - 6}, {at.x + 16, at.y + 6}, shade.fill, {kGrey, 0.7});
    svg.text({at.x + 21, at.y}, shade.label);
    at.x += 30 + text_width(shade.label);
  }
}

}  // namespace

Plots bilateral_plot(const JsonList& pairs, bool mirrored, const std::string& subject) {
  if (pairs.size() < 2) return {};
  Side rows;
  Side columns;
  for (const Json* pair : pairs) {
    const bool discrepant = flag_at(*pair, "discrepant");
    rows.add(text_at(*pair, "first"), discrepant);
    (mirrored ? rows : columns).add(text_at(*pair, "second"), discrepant);
  }
  if (mirrored) columns = rows;
  const bool rows_cut = rows.keep_most_discrepant();
  const bool cut = columns.keep_most_discrepant() || rows_cut;

  const Spot origin{rows.label_width(), columns.label_width()};
  const Spot cell{std::min(42.0, (kTwoColumns - origin.x - 4) / columns.size()), 23};
  const Spot end{origin.x + cell.x * columns.size(), origin.y + cell.y * rows.size()};
  Svg svg(std::max(kOneColumn, end.x + 4), end.y + 34);
  const auto draw = [&](const std::string& first, const std::string& second, double en,
                        bool discrepant) {
    const Figure row = rows.position(first);
    const Figure column = columns.position(second);
    if (!row || !column) return;
    draw_cell(svg, {origin.x + *column * cell.x, origin.y + *row * cell.y}, cell, en, discrepant);
  };
  for (const Json* pair : pairs) {
    const Figure en = number_at(*pair, "en");
    if (!en) continue;
    const bool discrepant = flag_at(*pair, "discrepant");
    draw(text_at(*pair, "first"), text_at(*pair, "second"), *en, discrepant);
    if (mirrored) draw(text_at(*pair, "second"), text_at(*pair, "first"), -*en, discrepant);
  }
  const Pen grid{"#bbb", 0.5};
  for (int i = 1; i < columns.size(); ++i)
    svg.line({{origin.x + i * cell.x, origin.y}, {origin.x + i * cell.x, end.y}}, grid);
  for (int i = 1; i < rows.size(); ++i)
    svg.line({{origin.x, origin.y + i * cell.y}, {end.x, origin.y + i * cell.y}}, grid);
  if (mirrored) svg.line({origin, end}, grid);
  svg.box(origin, end, "none", {});
  rows.draw_labels(svg, {origin.x - 6, origin.y + cell.y / 2}, {0, cell.y}, {"end"});
  columns.draw_labels(svg, {origin.x + cell.x / 2, origin.y - 6}, {cell.x, 0}, {"start", true});
  draw_key(svg, {origin.x, end.y + 19});

  std::string caption = subject + ": Eₙ of the row's laboratory less the column's.";
  if (cut)
    caption += fmt::format(" Only the {} with the most |Eₙ| > 1 are shown.", kMostLabsInMatrix);
  return {{"bilateral-en", caption, std::move(svg)}};
}

}  // namespace gumshoe::jobs::html
