#pragma once

#include <string>
#include <vector>

#include "engine/run/runner.hpp"
#include "jobs/kinds/study/columns.hpp"
#include "jobs/kinds/study/sweep.hpp"

namespace gumshoe::jobs {

/// A scenario evaluated once for each variant of its sweep, into one table.
class Study {
 public:
  /// Throws InputError if any variant is bad input. The scenario must outlive the study.
  explicit Study(Scenario& scenario);

  /// Its figures are {"study": ...}. Those of a shard are incomplete.
  [[nodiscard]] Evaluation run(engine::Runner& runner) const;

 private:
  [[nodiscard]] std::string evaluate_variant(std::size_t variant, int threads,
                                             engine::DrawCache& draws) const;

  const Scenario* scenario_;
  Sweep sweep_;
  StudyColumns columns_;
};

}  // namespace gumshoe::jobs
