#pragma once

#include <string>
#include <vector>

#include "jobs/report/html/axis.hpp"
#include "jobs/report/html/svg.hpp"

namespace gumshoe::jobs::html {

// The widths of a figure for one column of a journal, and for two.
inline constexpr double kOneColumn = 440;
inline constexpr double kTwoColumns = 896;

/// An entry of a legend: a line, a marker or a patch, and what it stands for.
struct Key {
  std::string label;
  Pen pen;
  Marker marker;
  const char* patch = nullptr;
};

struct FrameLayout {
  Axis x;
  Axis y;
  std::vector<Key> legend;
  double width = kOneColumn;
  double inner_height = 220;
  double right_margin = 0;  ///< room for labels beside the frame
};

/// Two axes in a box, under a legend. It makes room for their labels.
class Frame {
 public:
  explicit Frame(FrameLayout layout);

  /// The spot for a pair of values; on the edge if they lie outside.
  [[nodiscard]] Spot at(double x, double y) const;
  [[nodiscard]] const Extent& x() const { return layout_.x.extent; }
  [[nodiscard]] const Extent& y() const { return layout_.y.extent; }
  Svg& svg() { return svg_; }

  /// A vertical bar, with a cap at each end, or an arrow where it leaves the frame.
  void error_bar(double x, double low, double high, const Pen& pen, double cap);
  /// Draws the axes over what was plotted.
  Svg finish();

 private:
  double draw_legend(Svg& svg) const;
  void draw_x_axis();
  void draw_y_axis();

  FrameLayout layout_;
  double left_ = 0;
  double right_ = 0;
  double top_ = 0;
  double bottom_ = 0;
  double label_height_ = kFontSize;
  bool upright_labels_ = false;
  Svg svg_{0, 0};
};

}  // namespace gumshoe::jobs::html
