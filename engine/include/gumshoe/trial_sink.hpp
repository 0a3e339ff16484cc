#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace gumshoe {

/// Receives the trials that a samples file would hold (docs/files.md), one simulation after
/// another. A member may throw to call the run off.
class TrialSink {
 public:
  virtual ~TrialSink() = default;

  /// The columns are the outputs, then the inputs. A model's only simulation has no name.
  virtual void begin_simulation(const std::string& name, const std::vector<std::string>& outputs,
                                const std::vector<std::string>& inputs) = 0;
  /// Each column is to hold this many trials. An adaptive run raises the number in stages.
  virtual void begin_stage(std::uint64_t trials) = 0;
  /// The trials from number `first`, counted from 0. Several threads call it at once.
  virtual void write(std::size_t column, std::uint64_t first, std::span<const double> values) = 0;
};

}  // namespace gumshoe
