#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "engine/sampler/tape.hpp"
#include "engine/simd/simd.hpp"
#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {

/// One honest figure in two million lies further than this many standard errors from the truth.
constexpr double kSigmas = 5;

inline ::testing::AssertionResult estimates(const Estimate& figure, double truth) {
  if (!figure.value || !figure.se) return ::testing::AssertionFailure() << "there is no figure";
  return ::testing::AssertionResult(std::abs(*figure.value - truth) <= kSigmas * *figure.se)
         << *figure.value << " ± " << *figure.se << " against " << truth;
}

#define EXPECT_ESTIMATES(figure, truth) EXPECT_TRUE(estimates(figure, truth))

inline std::vector<Simd> supported_simds() {
  std::vector<Simd> simds = {Simd::scalar, Simd::avx2, Simd::avx512};
  std::erase_if(simds, [](Simd simd) { return !simd_supported(simd); });
  return simds;
}

class ScopedSimd {
 public:
  explicit ScopedSimd(Simd simd) { use_simd(simd); }
  ScopedSimd(const ScopedSimd&) = delete;
  ScopedSimd& operator=(const ScopedSimd&) = delete;
  ~ScopedSimd() { use_simd(before_); }

 private:
  Simd before_ = active_simd();
};

/// The first blocks of trials of each quantity.
inline std::vector<std::vector<double>> draw(const Model& model,
                                             const std::vector<Quantity>& quantities,
                                             std::size_t blocks, std::uint64_t seed = 1) {
  Graph& graph = *Access::graph(model);
  std::vector<NodeId> taps;
  taps.reserve(quantities.size());
  for (const Quantity& quantity : quantities) taps.push_back(Access::node(graph, quantity));
  const Tape tape(lower(graph, joint_distributions(graph), taps, seed));
  Tape::Workspace workspace(tape);
  std::vector<std::vector<double>> trials(taps.size());
  for (std::size_t block = 0; block < blocks; ++block) {
    tape.run(block, workspace, [&](std::size_t tap, const double* values) {
      trials[tap].insert(trials[tap].end(), values, values + kBlock);
    });
  }
  return trials;
}

inline ModelResult run(Model& model, const Quantity& y, std::uint64_t trials = 1'000'000,
                       std::uint64_t seed = 1) {
  model.output("y", y);
  return evaluate(model, {.trials = trials, .seed = seed});
}

inline bool warns(const ModelResult& result, const std::string& words) {
  return std::any_of(
      result.warnings.begin(), result.warnings.end(),
      [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

#define EXPECT_REFUSED(statement, words) \
  EXPECT_PRED_FORMAT2(::testing::IsSubstring, words, refusal([&] { statement; }))

}  // namespace gumshoe::engine
