#pragma once

#include <string>
#include <vector>

#include "jobs/report/html/plots.hpp"

namespace gumshoe::jobs::html {

/// A laboratory's figure, with its expanded uncertainty.
struct Bar {
  std::string lab;
  double value;
  double expanded;
  bool excluded = false;
  bool linking = false;
};

/// A figure that the bars are held against, with its expanded uncertainty.
struct Band {
  std::string label;
  double value;
  double expanded;
};

struct BarChart {
  std::string name;  ///< as Plot::name
  Naming naming;
  std::vector<Bar> bars;
  /// The first is shaded and a second outlined. With none, the bars are held against zero.
  std::vector<Band> bands;
  bool whole = false;  ///< no bar may lie off the scale
};

Plots bar_chart(BarChart chart);

}  // namespace gumshoe::jobs::html
