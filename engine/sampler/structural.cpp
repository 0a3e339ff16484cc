#include <algorithm>
#include <cmath>

#include "engine/sampler/draw_cache.hpp"
#include "engine/sampler/instruction.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/sampler/structural.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

void draw(const Instruction& instruction, Frame& frame) {
  const Draw& input = *instruction.operation->draw;
  KeptDraws* kept = instruction.operation->kept;
  double* block = frame.memory + instruction.results[0].offset;
  if (kept != nullptr && kept->copy(frame.block, block)) return;
  instruction.generator(input.key.block(frame.block), input.distribution, block);
  if (kept != nullptr) kept->offer(frame.block, block);
}

void score_map(const Instruction& instruction, Frame& frame) {
  instruction.operation->map->apply({frame.memory + instruction.arguments[0].offset, kBlock},
                                    frame.memory + instruction.results[0].offset);
}

template <std::size_t kTerms>
void linear(const Instruction& instruction, Frame& frame) {
  const double* start = frame.memory + instruction.arguments[0].offset;
  const std::size_t step = instruction.arguments[0].stride * kLanes;
  const double* terms[kTerms];
  V weights[kTerms];
  for (std::size_t j = 0; j < kTerms; ++j) {
    terms[j] = frame.memory + instruction.arguments[j + 1].offset;
    weights[j] = all(instruction.operation->numbers[j]);
  }
  double* out = frame.memory + instruction.results[0].offset;
  for (std::size_t i = 0; i < kBlock; i += kLanes, start += step) {
    V sum = load(start);
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kTerms; ++j) sum = hn::MulAdd(weights[j], load(terms[j] + i), sum);
    store(sum, out + i);
  }
}

// The columns' trials are copied side by side, where they stay in cache while all panels pass over
// them. That also leaves the results free to overwrite the columns.
template <std::size_t kRows, std::size_t kTile>
HWY_INLINE void matrix_tile(const Instruction& instruction, double* trials, double* packed) {
  constexpr std::size_t kSize = kTile * kLanes;
  static_assert(kSize <= kScratchPerArgument);
  const Operation& operation = *instruction.operation;
  for (std::size_t column = 0; column < operation.arguments.size(); ++column) {
    const double* x = trials + instruction.arguments[column].offset;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kSize; k += kLanes) store(load(x + k), packed + column * kSize + k);
  }
  const double* weights = operation.numbers.data();
  std::size_t first_row = 0;
  for (const std::uint32_t width : operation.indices) {
    V sums[kRows * kTile];
#pragma GCC unroll 24
    for (std::size_t k = 0; k < kRows * kTile; ++k) sums[k] = all(weights[k / kTile]);
    weights += kPanelRows;
    for (const double* x = packed; x < packed + width * kSize; x += kSize, weights += kPanelRows) {
#pragma GCC unroll 24
      for (std::size_t k = 0; k < kRows * kTile; ++k) {
        sums[k] = hn::MulAdd(all(weights[k / kTile]), load(x + k % kTile * kLanes), sums[k]);
      }
    }
#pragma GCC unroll 24
    for (std::size_t k = 0; k < kRows * kTile; ++k) {
      const std::size_t row = first_row + k / kTile;
      if (row >= operation.result_count) continue;
      store(sums[k], trials + instruction.results[row].offset + k % kTile * kLanes);
    }
    first_row += kPanelRows;
  }
}

// It works out the first kRows of each panel. Two correlated inputs are common, and need no more.
template <std::size_t kRows>
void matrix(const Instruction& instruction, Frame& frame) {
  constexpr std::size_t kTile = kLanes == 8 ? 3 : kPanelRows / kRows;  // as the registers allow
  std::size_t i = 0;
  for (; i + kTile * kLanes <= kBlock; i += kTile * kLanes) {
    matrix_tile<kRows, kTile>(instruction, frame.memory + i, frame.scratch);
  }
  for (; i < kBlock; i += kLanes)
    matrix_tile<kRows, 1>(instruction, frame.memory + i, frame.scratch);
}

void median(const Instruction& instruction, Frame& frame) {
  const std::size_t n = instruction.operation->arguments.size();
  const std::vector<std::uint32_t>& network = instruction.operation->indices;
  const auto slot = [scratch = frame.scratch](std::size_t j) { return scratch + j * kLanes; };
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    Mask defined = hn::FirstN(Doubles(), kLanes);
    for (std::size_t j = 0; j < n; ++j) {
      const V x = load(frame.memory + instruction.arguments[j].offset + i);
      defined = hn::And(defined, x == x);
      store(x, slot(j));
    }
    for (std::size_t k = 0; k < network.size(); k += 2) {
      const V a = load(slot(network[k]));
      const V b = load(slot(network[k + 1]));
      store(hn::Min(a, b), slot(network[k]));
      store(hn::Max(a, b), slot(network[k + 1]));
    }
    V middle = load(slot(n / 2));
    if (n % 2 == 0) middle = (load(slot(n / 2 - 1)) + middle) * all(0.5);
    store(hn::IfThenElse(defined, middle, all(NAN)),
          frame.memory + instruction.results[0].offset + i);
  }
}

void step(const Instruction& instruction, Frame& frame) {
  const Operation& operation = *instruction.operation;
  frame.step_arguments.resize(operation.arguments.size());
  frame.step_results.resize(operation.result_count);
  for (std::size_t i = 0; i < operation.arguments.size(); ++i) {
    frame.step_arguments[i] = frame.memory + instruction.arguments[i].offset;
  }
  for (std::size_t i = 0; i < operation.result_count; ++i) {
    frame.step_results[i] = frame.memory + instruction.results[i].offset;
  }
  operation.step->evaluate(frame.step_arguments, frame.step_results, kBlock);
}

}  // namespace

Kernel find_structural(const Operation& operation) {
  static constexpr Kernel kLinear[kLinearTerms] = {linear<1>, linear<2>, linear<3>, linear<4>,
                                                   linear<5>, linear<6>, linear<7>, linear<8>};
  switch (operation.kind) {
    case Kind::draw: return draw;
    case Kind::score_map: return score_map;
    case Kind::linear: return kLinear[operation.numbers.size() - 1];
    case Kind::matrix: return operation.result_count == 2 ? matrix<2> : matrix<kPanelRows>;
    case Kind::median: return median;
    case Kind::step: return step;
    default: return nullptr;
  }
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

Kernel structural_kernel(const Operation& operation) {
  return GUMSHOE_DISPATCH(find_structural)(operation);
}

}  // namespace gumshoe::engine
#endif
