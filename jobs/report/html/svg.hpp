#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::jobs::html {

/// Any bytes as text that is safe in HTML and in XML, between tags and in a quoted attribute.
std::string escaped(std::string_view text);

// From the palette of Okabe and Ito, which the colour-blind can tell apart. No figure relies on
// colour alone.
inline constexpr const char* kBlack = "#000";
inline constexpr const char* kWhite = "#fff";
inline constexpr const char* kGrey = "#777";
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kPaleBlue = "#cfe3f1";
inline constexpr const char* kVermilion = "#d55e00";

inline constexpr double kFontSize = 13;

/// In pixels from the top left corner.
struct Spot {
  double x = 0;
  double y = 0;
};

struct Pen {
  const char* colour = kBlack;
  double width = 1;  ///< zero draws no line
  const char* dashes = nullptr;
};

enum class Shape { none, circle, square, diamond, triangle, nabla };

struct Marker {
  Shape shape = Shape::none;
  bool filled = true;
  double radius = 4;
};

struct Lettering {
  const char* anchor = "start";  ///< or "middle", "end"
  bool upwards = false;
  double size = kFontSize;
  const char* colour = kBlack;
};

/// An estimate that holds for a wide font, since the reader's fonts are not known.
double text_width(std::string_view text, double size = kFontSize);
/// With "…" for its middle if it is wider than `width`.
std::string shortened(std::string_view text, double width, double size = kFontSize);
/// With true minus signs.
std::string typeset_number(std::string_view number);

/// A picture with no style sheet, so that it looks the same in a page and as a file.
class Svg {
 public:
  Svg(double width, double height) : width_(width), height_(height) {}

  void line(const std::vector<Spot>& spots, const Pen& pen);
  void area(const std::vector<Spot>& spots, const char* fill, const Pen& pen = {.width = 0});
  void box(Spot corner, Spot opposite, const char* fill, const Pen& pen = {.width = 0});
  void marker(Spot at, const Marker& marker, const char* colour);
  /// Plain text, centred on `at` across its line.
  void text(Spot at, std::string_view text, const Lettering& lettering = {});

  [[nodiscard]] double width() const { return width_; }
  /// The <svg> element. `title` is what a screen reader says.
  [[nodiscard]] std::string element(std::string_view title) const;

 private:
  double width_;
  double height_;
  std::string body_;
};

}  // namespace gumshoe::jobs::html
