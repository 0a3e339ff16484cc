#include "jobs/report/html/svg.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs::html {
namespace {

std::string stroke(const Pen& pen) {
  if (pen.width == 0) return "";
  return fmt::format(" stroke='{}' stroke-width='{}'", pen.colour, pen.width) +
         (pen.dashes != nullptr ? fmt::format(" stroke-dasharray='{}'", pen.dashes) : "");
}

std::string path_data(const std::vector<Spot>& spots) {
  std::string data;
  for (const auto& [x, y] : spots)
    data += fmt::format("{}{:.1f},{:.1f}", data.empty() ? 'M' : 'L', x, y);
  return data;
}

std::vector<std::string_view> characters(std::string_view text) {
  std::vector<std::string_view> found;
  while (!text.empty()) {
    std::size_t length = 1;
    while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
    found.push_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return found;
}

double ems(std::string_view character) {
  if (character.size() > 1) return display_width(character) > 1 ? 1.05 : 0.8;
  const auto among = [&](std::string_view list) {
    return list.find(character[0]) != std::string_view::npos;
  };
  if (among(" .,:;'|!ijlIJ/")) return 0.34;
  if (among("frt()[]-")) return 0.42;
  if (among("mwMW%@")) return 1;
  return is_digit(character[0]) || (character[0] >= 'a' && character[0] <= 'z') ? 0.64 : 0.8;
}

}  // namespace

std::string escaped(std::string_view text) {
  // XML forbids these two characters, as it does the controls.
  const std::string clean =
      replace_all(replace_all(printable(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
  std::string safe;
  for (const char c : clean) {
    switch (c) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      case '\'': safe += "&#39;"; break;
      default: safe += c;
    }
  }
  return safe;
}

double text_width(std::string_view text, double size) {
  double width = 0;
  for (const std::string_view character : characters(text)) width += ems(character);
  return width * size;
}

// Names that are alike tend to differ at one end, so both ends stay.
std::string shortened(std::string_view text, double width, double size) {
  if (text_width(text, size) <= width) return std::string(text);
  const std::vector<std::string_view> all = characters(text);
  std::string head;
  std::string tail;
  double room = width / size - 1;
  for (std::size_t i = 0; i < all.size() / 2; ++i) {
    const std::string_view last = all[all.size() - 1 - i];
    room -= ems(all[i]) + ems(last);
    if (room < 0) break;
    head += all[i];
    tail.insert(0, last);
  }
  return head + "…" + tail;
}

std::string typeset_number(std::string_view number) {
  return replace_all(number, "-", "−");
}

void Svg::line(const std::vector<Spot>& spots, const Pen& pen) {
  if (spots.size() < 2 || pen.width == 0) return;
  body_ += fmt::format("<path d='{}' fill='none'{}/>\n", path_data(spots), stroke(pen));
}

void Svg::area(const std::vector<Spot>& spots, const char* fill, const Pen& pen) {
  if (spots.size() < 3) return;
  body_ += fmt::format("<path d='{}Z' fill='{}'{}/>\n", path_data(spots), fill, stroke(pen));
}

void Svg::box(Spot corner, Spot opposite, const char* fill, const Pen& pen) {
  area({corner, {opposite.x, corner.y}, opposite, {corner.x, opposite.y}}, fill, pen);
}

void Svg::marker(Spot at, const Marker& marker, const char* colour) {
  const char* fill = marker.filled ? colour : kWhite;
  const Pen pen{colour, marker.radius < 2 ? 0.6 : 1.3};
  const auto [x, y] = at;
  const double r = marker.radius;
  const double up = marker.shape == Shape::triangle ? r : -r;
  switch (marker.shape) {
    case Shape::none: return;
    case Shape::circle:
      body_ += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{:.1f}' fill='{}'{}/>\n", x, y, r,
                           fill, stroke(pen));
      return;
    case Shape::square:
      return box({x - 0.9 * r, y - 0.9 * r}, {x + 0.9 * r, y + 0.9 * r}, fill, pen);
    case Shape::diamond:
      return area({{x, y - 1.3 * r}, {x + 1.3 * r, y}, {x, y + 1.3 * r}, {x - 1.3 * r, y}}, fill,
                  pen);
    default:
      return area({{x, y - 1.2 * up}, {x + 1.1 * r, y + 0.7 * up}, {x - 1.1 * r, y + 0.7 * up}},
                  fill, pen);
  }
}

void Svg::text(Spot at, std::string_view text, const Lettering& lettering) {
  if (text.empty()) return;
  // Word processors ignore dominant-baseline.
  const double drop = 0.35 * lettering.size;
  body_ += lettering.upwards ? fmt::format("<text transform='translate({:.1f},{:.1f}) rotate(-90)'",
                                           at.x + drop, at.y)
                             : fmt::format("<text x='{:.1f}' y='{:.1f}'", at.x, at.y + drop);
  body_ += fmt::format(" text-anchor='{}'", lettering.anchor);
  if (lettering.size != kFontSize) body_ += fmt::format(" font-size='{:.1f}'", lettering.size);
  if (std::string_view(lettering.colour) != kBlack)
    body_ += fmt::format(" fill='{}'", lettering.colour);
  body_ += fmt::format(">{}</text>\n", escaped(text));
}

std::string Svg::element(std::string_view title) const {
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0:.0f}' height='{1:.0f}' "
      "viewBox='0 0 {0:.0f} {1:.0f}' role='img' font-size='{2}' "
      "font-family='Helvetica,Arial,sans-serif'>\n<title>{3}</title>\n"
      "<rect width='{0:.0f}' height='{1:.0f}' fill='#fff'/>\n{4}</svg>\n",
      width_, height_, kFontSize, escaped(title), body_);
}

}  // namespace gumshoe::jobs::html
