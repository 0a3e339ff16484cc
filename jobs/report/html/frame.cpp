#include "jobs/report/html/frame.hpp"

#include <algorithm>

namespace gumshoe::jobs::html {
namespace {

constexpr double kTickLength = 5;
constexpr double kGap = 7;
constexpr double kLineHeight = 19;

double widest_label(const Axis& axis) {
  double widest = 0;
  for (const Tick& tick : axis.ticks) widest = std::max(widest, text_width(tick.label));
  return widest;
}

bool labels_collide(const Axis& axis, double length) {
  for (std::size_t i = 1; i < axis.ticks.size(); ++i) {
    const Tick& a = axis.ticks[i - 1];
    const Tick& b = axis.ticks[i];
    const double room = length * (axis.fraction(b.value) - axis.fraction(a.value));
    if (room < (text_width(a.label) + text_width(b.label)) / 2 + 4) return true;
  }
  return false;
}

void thin_out(std::vector<Tick>& ticks) {
  std::vector<Tick> kept;
  for (std::size_t i = 0; i < ticks.size(); i += 2) kept.push_back(ticks[i]);
  ticks = std::move(kept);
}

}  // namespace

Frame::Frame(FrameLayout layout) : layout_(std::move(layout)) {
  left_ = widest_label(layout_.y) + kGap + (layout_.y.title.empty() ? 4 : kLineHeight + kGap);
  right_ = layout_.width - std::max(layout_.right_margin, 22.0);
  while (!layout_.x.named && labels_collide(layout_.x, right_ - left_)) thin_out(layout_.x.ticks);
  upright_labels_ = labels_collide(layout_.x, right_ - left_);
  if (upright_labels_) label_height_ = widest_label(layout_.x);
  Svg unused(0, 0);
  top_ = draw_legend(unused);
  // A long title of the vertical axis needs a taller frame.
  bottom_ = top_ + std::max(layout_.inner_height, text_width(layout_.y.title) - 2 * kGap);
  const double title_height = layout_.x.title.empty() ? 0 : kLineHeight + kGap;
  svg_ = Svg(layout_.width, bottom_ + label_height_ + title_height + 2 * kGap);
}

Spot Frame::at(double x, double y) const {
  return {left_ + (right_ - left_) * layout_.x.fraction(x),
          bottom_ - (bottom_ - top_) * layout_.y.fraction(y)};
}

void Frame::error_bar(double x, double low, double high, const Pen& pen, double cap) {
  svg_.line({at(x, low), at(x, high)}, pen);
  for (const double end : {low, high}) {
    const Spot tip = at(x, end);
    const double back = y().holds(end) ? 0 : end > y().high ? 2 * cap : -2 * cap;
    if (cap > 0) svg_.line({{tip.x - cap, tip.y + back}, tip, {tip.x + cap, tip.y + back}}, pen);
  }
}

// Returns the height that it takes.
double Frame::draw_legend(Svg& svg) const {
  constexpr double kSample = 26;
  Spot next{left_, 12};
  for (const Key& key : layout_.legend) {
    const bool has_sample = key.pen.width > 0 || key.patch || key.marker.shape != Shape::none;
    const double indent = has_sample ? kSample + 5 : 0;
    const std::string label = shortened(key.label, layout_.width - left_ - indent);
    const double width = indent + text_width(label);
    if (next.x > left_ && next.x + width > layout_.width) next = {left_, next.y + kLineHeight};
    const auto [x, y] = next;
    if (key.patch != nullptr) {
      svg.box({x + 4, y - 5}, {x + kSample - 4, y + 5}, key.patch, key.pen);
    } else {
      svg.line({next, {x + kSample, y}}, key.pen);
    }
    svg.marker({x + kSample / 2, y}, key.marker, key.pen.colour);
    svg.text({x + indent, y}, label);
    next.x += width + 12;
  }
  return layout_.legend.empty() ? 12 : next.y + 15;
}

void Frame::draw_x_axis() {
  for (const auto& [value, label] : layout_.x.ticks) {
    const double x = at(value, 0).x;
    svg_.line({{x, bottom_}, {x, bottom_ - kTickLength}}, {});
    if (upright_labels_) {
      svg_.text({x, bottom_ + kGap}, label, {"end", true});
    } else {
      svg_.text({x, bottom_ + kGap + kFontSize / 2}, label, {"middle"});
    }
  }
  const std::string title = shortened(layout_.x.title, layout_.width);
  const double middle = std::min((left_ + right_) / 2, layout_.width - text_width(title) / 2);
  svg_.text({middle, bottom_ + label_height_ + kLineHeight + 4}, title, {"middle"});
}

void Frame::draw_y_axis() {
  for (const auto& [value, label] : layout_.y.ticks) {
    const double y = at(0, value).y;
    svg_.text({left_ - kGap, y}, label, {"end"});
    if (layout_.y.named) continue;
    svg_.line({{left_, y}, {left_ + kTickLength, y}}, {});
    svg_.line({{right_, y}, {right_ - kTickLength, y}}, {});
  }
  svg_.text({11, (top_ + bottom_) / 2}, layout_.y.title, {"middle", true});
}

Svg Frame::finish() {
  draw_legend(svg_);
  draw_x_axis();
  draw_y_axis();
  svg_.box({left_, top_}, {right_, bottom_}, "none", {});
  return std::move(svg_);
}

}  // namespace gumshoe::jobs::html
