#include "engine/sampler/builder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/graph/plain.hpp"

namespace gumshoe::engine {
namespace {

template <class T>
void append_bytes(std::string& key, const std::vector<T>& items) {
  key.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
}

// Batcher's merge exchange (Knuth, TAOCP 5.2.2 M), less what cannot reach the middle.
std::vector<std::uint32_t> median_network(std::uint32_t n) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  const std::uint32_t top = std::bit_ceil(n) / 2;
  for (std::uint32_t p = top; p > 0; p /= 2) {
    for (std::uint32_t q = top, r = 0, d = p;; d = q - p, q /= 2, r = p) {
      for (std::uint32_t i = 0; i + d < n; ++i) {
        if ((i & p) == r) pairs.emplace_back(i, i + d);
      }
      if (q == p) break;
    }
  }
  std::vector<bool> needed(n);
  needed[(n - 1) / 2] = needed[n / 2] = true;
  std::vector<std::uint32_t> kept;
  for (auto pair = pairs.rbegin(); pair != pairs.rend(); ++pair) {
    if (!needed[pair->first] && !needed[pair->second]) continue;
    needed[pair->first] = needed[pair->second] = true;
    kept.insert(kept.end(), {pair->second, pair->first});
  }
  std::reverse(kept.begin(), kept.end());
  return kept;
}

}  // namespace

ValueId Builder::append(Operation operation) {
  operations_.push_back(std::move(operation));
  return static_cast<ValueId>(operations_.size() - 1);
}

ValueId Builder::shared(Operation operation) {
  std::string key = {static_cast<char>(operation.kind), static_cast<char>(operation.op)};
  append_bytes(key, operation.arguments);
  append_bytes(key, operation.numbers);
  const auto [entry, is_new] = known_.try_emplace(std::move(key));
  if (is_new) entry->second = append(std::move(operation));
  return entry->second;
}

ValueId Builder::with_results(Operation operation) {
  const std::size_t count = operation.result_count;
  const ValueId source = append(std::move(operation));
  for (std::uint32_t index = 0; index < count; ++index) {
    append({.kind = Kind::result, .arguments = {source}, .indices = {index}});
  }
  return source + 1;
}

ValueId Builder::constant(double value) {
  return shared({.numbers = {value}});
}

ValueId Builder::block_of(ValueId value) {
  return is_constant(value) ? shared({.kind = Kind::fill, .arguments = {value}}) : value;
}

ValueId Builder::draw(const Distribution& distribution, const StreamKey& key) {
  return append({.kind = Kind::draw, .draw = std::make_shared<Draw>(Draw{distribution, key})});
}

ValueId Builder::score_map(std::shared_ptr<const NormalScoreMap> map, ValueId score) {
  return append({.kind = Kind::score_map, .arguments = {score}, .map = std::move(map)});
}

ValueId Builder::elementwise(Op op, const std::vector<ValueId>& arguments) {
  return shared({.kind = Kind::elementwise, .op = op, .arguments = arguments});
}

ValueId Builder::formula(const Node& node, const std::vector<ValueId>& arguments) {
  if (std::all_of(arguments.begin(), arguments.end(), [&](ValueId a) { return is_constant(a); })) {
    std::vector<double> values;
    values.reserve(arguments.size());
    for (const ValueId argument : arguments) values.push_back(operations_[argument].numbers[0]);
    return constant(engine::apply(node, values));
  }
  if (node.op == Op::linear) return linear(node.constant, node.weights, arguments);
  if (node.op == Op::power) return power(arguments[0], arguments[1]);
  if (node.op != Op::median) return elementwise(node.op, arguments);
  Operation median{.kind = Kind::median,
                   .indices = median_network(static_cast<std::uint32_t>(arguments.size()))};
  for (const ValueId argument : arguments) median.arguments.push_back(block_of(argument));
  return shared(std::move(median));
}

// Small whole and half powers cost a few products, not a logarithm and an exponential.
ValueId Builder::power(ValueId base, ValueId exponent) {
  constexpr double kLargestByProducts = 16;
  const double p = is_constant(exponent) ? operations_[exponent].numbers[0] : 0;
  if (p == 0 || !(std::abs(p) <= kLargestByProducts) || 2 * p != std::round(2 * p)) {
    return elementwise(Op::power, {base, exponent});
  }
  std::optional<ValueId> product;
  if (p != std::round(p)) product = elementwise(Op::sqrt, {base});
  ValueId square = base;
  for (auto rest = static_cast<unsigned>(std::abs(p)); rest > 0; rest /= 2) {
    if (rest % 2 == 1) product = product ? elementwise(Op::multiply, {*product, square}) : square;
    if (rest > 1) square = elementwise(Op::multiply, {square, square});
  }
  return p > 0 ? *product : elementwise(Op::divide, {constant(1), *product});
}

ValueId Builder::linear(double offset, std::span<const double> weights,
                        std::span<const ValueId> terms) {
  std::vector<std::size_t> varying;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (is_constant(terms[i])) {
      offset = std::fma(weights[i], operations_[terms[i]].numbers[0], offset);
    } else {
      varying.push_back(i);
    }
  }
  if (varying.size() == 1 && offset == 0 && weights[varying[0]] == 1) return terms[varying[0]];
  ValueId sum = constant(offset);
  for (std::size_t first = 0; first < varying.size(); first += kLinearTerms) {
    Operation chunk{.kind = Kind::linear, .arguments = {sum}};
    for (std::size_t i = first; i < std::min(varying.size(), first + kLinearTerms); ++i) {
      chunk.arguments.push_back(terms[varying[i]]);
      chunk.numbers.push_back(weights[varying[i]]);
    }
    sum = shared(std::move(chunk));
  }
  return sum;
}

ValueId Builder::matrix(const std::vector<std::vector<double>>& rows,
                        std::span<const double> offsets, const std::vector<ValueId>& columns) {
  Operation matrix{.kind = Kind::matrix, .arguments = columns, .result_count = rows.size()};
  for (std::size_t first = 0; first < rows.size(); first += kPanelRows) {
    const std::size_t height = std::min(kPanelRows, rows.size() - first);
    std::size_t width = 0;
    for (std::size_t i = 0; i < height; ++i) width = std::max(width, rows[first + i].size());
    const std::size_t start = matrix.numbers.size();
    matrix.numbers.resize(start + (width + 1) * kPanelRows);
    for (std::size_t i = 0; i < height; ++i) {
      matrix.numbers[start + i] = offsets[first + i];
      for (std::size_t j = 0; j < rows[first + i].size(); ++j) {
        matrix.numbers[start + (j + 1) * kPanelRows + i] = rows[first + i][j];
      }
    }
    matrix.indices.push_back(static_cast<std::uint32_t>(width));
  }
  return with_results(std::move(matrix));
}

ValueId Builder::step(std::shared_ptr<const Step> step, const std::vector<ValueId>& arguments) {
  Operation call{.kind = Kind::step, .result_count = step->result_count()};
  call.step = std::move(step);
  for (const ValueId argument : arguments) call.arguments.push_back(block_of(argument));
  return with_results(std::move(call));
}

}  // namespace gumshoe::engine
