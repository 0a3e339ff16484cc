#include <array>
#include <utility>

#include "engine/distributions/shape.hpp"
#include "engine/random/variates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/distributions/table.cpp"
#include <hwy/foreach_target.h>

#include "engine/distributions/define-inl.hpp"

HWY_BEFORE_NAMESPACE();
// The build lists every file under shapes/ in here.
#include "generated/shape_definitions.hpp"

namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

using Indices = std::make_index_sequence<GUMSHOE_DEFINITION_COUNT>;
template <std::size_t index>
using Nth = DefineShape<static_cast<Shape>(index)>;

template <std::size_t... i>
constexpr std::array<Generator, sizeof...(i)> generators(std::index_sequence<i...> /*all*/) {
  return {Nth<i>::draw...};
}

template <std::size_t... i>
constexpr std::array<ShapeDefinition, sizeof...(i)> table(std::index_sequence<i...> /*all*/) {
  return {ShapeDefinition{Nth<i>::kFacts, static_cast<Shape>(i), Nth<i>::figures, Nth<i>::support,
                          Nth<i>::moments, Nth<i>::quantile, Nth<i>::characteristic,
                          Nth<i>::envelope}...};
}

}  // namespace

Generator find_generator(Shape shape) {
  static constexpr auto kGenerators = generators(Indices());
  return kGenerators.at(static_cast<std::size_t>(shape));
}

// All but the generators come from the code that runs on any processor.
#if HWY_TARGET == HWY_STATIC_TARGET
constexpr auto kShapes = table(Indices());
#endif

void fill_words(const Stream& stream, std::uint64_t* block) {
  HWY_ALIGN double raw[kBlock];
  VectorPcg(stream).fill(raw, kBlock,
                         [](Bits words) GUMSHOE_INLINE_LAMBDA { return from_bits(words); });
  std::memcpy(block, raw, sizeof(raw));
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

std::span<const ShapeDefinition> shape_definitions() {
  return HWY_STATIC_DISPATCH(kShapes);
}

Generator generator_for(Distribution::Shape shape) {
  return GUMSHOE_DISPATCH(find_generator)(shape);
}

void random_words(const Stream& stream, std::uint64_t* block) {
  GUMSHOE_DISPATCH(fill_words)(stream, block);
}

}  // namespace gumshoe::engine
#endif
