#pragma once

#include <string>
#include <vector>

#include "app/output/text.hpp"
#include "app/study/columns.hpp"
#include "app/study/sweep.hpp"
#include "engine/run/runner.hpp"

namespace gumshoe::app {

/// A scenario evaluated once for each variant of its sweep, into one table.
class Study {
 public:
  /// Throws InputError if any variant is bad input. The scenario must outlive the study.
  explicit Study(Scenario& scenario);

  /// Its figures are {"study": ...}. Those of a shard are incomplete.
  [[nodiscard]] Evaluation run(engine::Runner& runner) const;

 private:
  [[nodiscard]] std::string evaluate_variant(std::size_t variant, int threads) const;

  const Scenario* scenario_;
  Sweep sweep_;
  StudyColumns columns_;
};

Text study_text(const Json& result, bool full);
CsvTable study_table(const Json& result);
std::vector<engine::StoredColumn> stored_columns(const CsvTable& table);

}  // namespace gumshoe::app
