#pragma once

#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "models/comparison/comparison_graph.hpp"

// Which laboratories link the comparisons.
namespace gumshoe::models {

/// Whether the ℓₖ are worked out from the two comparisons, rather than stated.
inline bool from_comparisons(const Link& link) {
  return link.method != LinkMethod::given && link.differences.empty();
}

inline bool has_cipm(const Link& link) {
  return link.cipm || link.published;
}

/// The r that is stated for a laboratory, if any.
std::optional<double> stated_correlation(const Link& link, const std::string& lab);

/// Throws for what is wrong in the link's own settings and stated differences.
void check_settings(const Link& link, const Refuser& refuse);

/// In the order of the regional table.
std::vector<std::string> choose_linking_labs(const Link& link, const ComparisonResult& cipm,
                                             const ComparisonResult& regional,
                                             const Refuser& refuse,
                                             std::vector<std::string>& warnings);

/// Applies the settings that choose laboratories to the stated differences.
std::vector<const StatedDifference*> choose_differences(const Link& link, const Refuser& refuse);

}  // namespace gumshoe::models
