#pragma once

#include <string>
#include <vector>

#include "jobs/report/html/svg.hpp"
#include "jobs/report/text/layout.hpp"

// Each function gives no plot if the result has nothing to draw.
namespace gumshoe::jobs::html {

struct Plot {
  std::string name;  ///< of its file; never a name from the user
  std::string caption;
  Svg svg;
};
using Plots = std::vector<Plot>;

/// What a quantity is called on an axis and in a caption.
struct Naming {
  std::string symbol;
  std::string unit;
  std::string phrase;
};

/// The Monte Carlo histogram under the GUM's curve, with both coverage intervals.
Plots histogram_plot(const Json& quantity, const Naming& naming, const Json& result);
Plots budget_plot(const Json& quantity, const Naming& naming);
/// The points of a fit with its curve and band, and then their residuals.
Plots fit_plots(const Json& fit, const std::string& name, const Json& result);
/// The simulated distribution of the Birge ratio in a test of consistency, and the observed value.
Plots birge_plot(const Json& consistency, const std::string& subject);

/// For each loop, every result with its bar, and the reference value with its band.
Plots results_plots(const Json& point, const std::string& unit);
/// The same for the linking laboratories' differences, and the link.
Plots linking_labs_plot(const Json& point, const std::string& unit);
/// For each loop, the value and U by every reference, against the one in use, and its real
/// coverage.
Plots alternatives_plots(const Json& point, const std::string& unit, double coverage);
/// `doe` is "doe", "doe_left_out" or "linked_doe".
Plots equivalence_plot(const Json& point, const std::string& doe, const Naming& naming);
/// The Eₙ of each pair. `mirrored` if rows and columns are the same laboratories.
Plots bilateral_plot(const JsonList& pairs, bool mirrored, const std::string& subject);
/// The pilot's readings in one loop, with the line through them.
Plots drift_plot(const Json& reference, const Naming& naming);

/// The link's U against the stated r, and its coverage against the true one.
Plots correlation_plots(const Json& point, const Json& result);
/// The graph of equivalence over all the comparisons of a link, and the Eₙ of each pair.
Plots equivalence_table_plots(const Json& point);

/// How far each published figure lies from the computed one, in units of its tolerance.
Plots claims_plot(const Json& result);

/// Each column of figures against the swept setting that has the most values.
Plots study_plots(const Json& result);

}  // namespace gumshoe::jobs::html
