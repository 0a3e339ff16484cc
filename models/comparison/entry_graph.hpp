#pragma once

#include <string>
#include <vector>

#include "models/comparison/participants.hpp"
#include "models/procedure/plan.hpp"
#include "models/quantities/outputs.hpp"

namespace gumshoe::models {

/// An entry's value as a quantity of the graph.
struct EntryGraph {
  Error own;
  /// Times the laboratory correlation r, the correlation of this mean with a single reading.
  double correlation_scale = 1;
  /// The value less the centre of its loop, which keeps the digits that differ.
  Quantity deviation;
  std::vector<EstimatedVariance> estimated;
};

struct EntryGraphs {
  std::vector<EntryGraph> entries;
  std::vector<double> centres;
};

/// Adds each entry's inputs, whose names open with `tag`, and fills in u_lab and u_correction.
/// The laboratories' own errors are left uncorrelated, and out of the shared estimates.
EntryGraphs build_entries(const Comparison& comparison, const Participants& participants,
                          const std::string& tag, Workspace& workspace, ComparisonResult& result);

/// The pilot with itself across loops, and laboratories with one another.
void correlate_entries(const Comparison& comparison, const Participants& participants,
                       const std::vector<EntryGraph>& entries, const ComparisonResult& result,
                       const Refuser& refuse, Model& model);

}  // namespace gumshoe::models
