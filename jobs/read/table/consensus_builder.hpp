#pragma once

#include <optional>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// A NIST Consensus Builder file (.ncb), with its lists laid out as a table of results.
struct ConsensusBuilderFile {
  Grid grid;
  std::string unit;
  std::optional<double> coverage;
};

/// Returns nothing for a file of any other kind.
std::optional<ConsensusBuilderFile> read_consensus_builder(const SourceFile& file,
                                                           const std::string& encoding);

}  // namespace gumshoe::jobs
