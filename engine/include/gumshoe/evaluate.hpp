#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "gumshoe/error.hpp"
#include "gumshoe/model.hpp"
#include "gumshoe/result.hpp"
#include "gumshoe/stop.hpp"

namespace gumshoe {

struct RunOptions {
  /// From 100 to 10¹⁵. Without it the run is adaptive (JCGM 101, 7.9).
  std::optional<std::uint64_t> trials;
  /// Where an adaptive run gives up.
  std::uint64_t max_trials = 1'000'000'000;
  std::uint64_t seed = 1;
  /// 0 takes every core. The results do not depend on it.
  int threads = 0;
  /// The coverage probability, between 0 and 1.
  double coverage = 0.95;
  /// The significant digits of u that matter, from 1 to 6. They set the tolerance δ.
  int digits = 2;
  /// Watched while the run lasts, if given. It must outlive the run.
  const StopRequest* stop = nullptr;

  /// Throws InputError for a setting outside its range.
  void check() const;
};

/// The GUM result and the Monte Carlo result of every output, and whether they agree.
/// Throws InputError before any sampling, or RunError.
ModelResult evaluate(const Model& model, const RunOptions& options = {});

std::string_view version();

}  // namespace gumshoe
