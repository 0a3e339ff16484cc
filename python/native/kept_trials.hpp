#pragma once

#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include "gumshoe/trial_sink.hpp"

namespace gumshoe::python {

/// Keeps a job's trials in memory, and refuses a stage that would pass `most_bytes`.
class KeptTrials : public TrialSink {
 public:
  struct Free {
    void operator()(void* values) const noexcept { std::free(values); }
  };
  struct Column {
    std::string name;  ///< "SIMULATION/NAME", or the name alone in a model
    bool is_input = false;
    /// From realloc, which grows a large block without a second copy of it.
    std::unique_ptr<double, Free> values;
    std::size_t size = 0;
  };

  explicit KeptTrials(double most_bytes) : most_bytes_(most_bytes) {}

  void begin_simulation(const std::string& name, const std::vector<std::string>& outputs,
                        const std::vector<std::string>& inputs) override;
  void begin_stage(std::uint64_t trials) override;
  void write(std::size_t column, std::uint64_t first, std::span<const double> values) override;

  std::vector<Column> take() { return std::move(columns_); }

 private:
  double most_bytes_;
  std::vector<Column> columns_;
  std::size_t first_open_ = 0;  ///< the first column of the running simulation
};

}  // namespace gumshoe::python
