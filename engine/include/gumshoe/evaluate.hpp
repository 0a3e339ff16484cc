#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "gumshoe/error.hpp"
#include "gumshoe/model.hpp"
#include "gumshoe/result.hpp"
#include "gumshoe/stop.hpp"

namespace gumshoe {

/// How the Monte Carlo part of an evaluation runs. Clauses are those of JCGM 101:2008.
struct RunOptions {
  static constexpr std::uint64_t kDefaultMaxTrials = 1'000'000'000;

  /// The number of trials M, from 100 to 10¹⁵. Standard errors fall as 1/√M, and 10⁶ often gives a
  /// 95 % interval to two digits (7.2.1). Without it the run is adaptive (7.9): it goes on until
  /// the figures are stable to `digits`, and each event's probability to 2 % of itself.
  std::optional<std::uint64_t> trials;
  /// Where an adaptive run gives up, from 100 to 10¹⁵. While it has its default, `max_work` may
  /// end the run sooner.
  std::uint64_t max_trials = kDefaultMaxTrials;
  /// One seed and one number of trials give the same figures, bit for bit.
  std::uint64_t seed = 1;
  /// Up to 1024; 0 takes every core. The results do not depend on it.
  int threads = 0;
  /// The coverage probability p, with 0 < p < 1.
  double coverage = 0.95;
  /// The significant digits of u that matter, from 1 to 6. They set the numerical tolerance δ to
  /// half a unit in the last of them (7.9.2): two digits of u = 0.035 give δ = 0.0005. Each further
  /// digit takes a hundred times the trials.
  int digits = 2;
  /// Watched while the run lasts, if given. It must outlive the run.
  const StopRequest* stop = nullptr;
  /// The operations that an adaptive run may spend, where an addition in one trial counts 1. They
  /// are counted from the model and never timed, so the run is the same on every machine.
  /// Positive; infinity leaves `max_trials` as the only limit.
  double max_work = 2e11;
  /// Adds MonteCarloResult::budget. It takes up to 2²² further trials for each input, within
  /// `max_work`, and changes no other figure.
  bool sensitivity = false;

  /// Throws InputError for a setting outside its range.
  void check() const;
};

/// Evaluates every output twice, by the law of propagation of uncertainty (JCGM 100) and by the
/// propagation of distributions (JCGM 101), and tests the first against the second.
///
///     const ModelResult result = evaluate(model, {.seed = 7, .coverage = 0.99});
///     const QuantityResult& r = result.output("R");
///     if (r.validation.verdict == Verdict::validated) report(*r.gum.value, *r.gum.u, *r.gum.k);
///
/// Read ModelResult::warnings too. Throws InputError before any sampling, or RunError.
ModelResult evaluate(const Model& model, const RunOptions& options = {});

/// Of the library, as MAJOR.MINOR.PATCH.
std::string_view version();

}  // namespace gumshoe
