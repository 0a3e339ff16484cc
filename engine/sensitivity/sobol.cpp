#include "engine/sensitivity/sobol.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/evaluation/warnings.hpp"
#include "engine/evaluation/work.hpp"
#include "engine/random/hash.hpp"
#include "engine/run/interruption.hpp"
#include "engine/run/parallel.hpp"
#include "engine/sampler/tape.hpp"
#include "engine/sensitivity/redrawn.hpp"
#include "engine/simd/simd.hpp"

namespace gumshoe::engine {
namespace {

// Each strand sums its own blocks in their order, so the threads cannot change a bit. The scatter
// of the strands gives the standard errors.
constexpr std::size_t kStrands = 128;
constexpr std::uint64_t kRound = kStrands * kBlock;
constexpr std::uint64_t kMostRounds = 64;
constexpr std::uint64_t kMostRoundsUnasked = 4;
// In the operations of RunOptions::max_work.
constexpr double kModestWork = 2e9;
constexpr double kOperationsPerTap = 8;
// Of one pass over the trials.
constexpr std::size_t kMostTaps = 2048;
constexpr std::size_t kMostCopiedNodes = kMostNodes / 8;
constexpr double kMostLostShare = 1e-3;

// Sums over trials. A and B are independent trials, and C is A with one factor taken from B; each
// is counted from the output's mean, in units of its u.
struct PickFreezeSums {
  double count = 0;
  double values = 0;       // (A + B)/2
  double squares = 0;      // (A² + B²)/2
  double first_order = 0;  // B·(C − A), Saltelli and others (2010)
  double total = 0;        // (C − A)²/2, Jansen (1999)

  void add_block(const double* a, const double* b, const double* c) {
    for (std::size_t i = 0; i < kBlock; ++i) {
      if (!std::isfinite(a[i] + b[i] + c[i])) continue;
      const double change = c[i] - a[i];
      count += 1;
      values += (a[i] + b[i]) / 2;
      squares += (a[i] * a[i] + b[i] * b[i]) / 2;
      first_order += b[i] * change;
      total += change * change / 2;
    }
  }
};
using Strands = std::array<PickFreezeSums, kStrands>;

// A ratio of two sums, with its standard error by the delta method.
Estimate part_of_variance(const Strands& strands, double PickFreezeSums::*part, bool with_se) {
  const auto sum_of = [&](double PickFreezeSums::*member) {
    double sum = 0;
    for (const PickFreezeSums& strand : strands) sum += strand.*member;
    return sum;
  };
  const double mean = sum_of(&PickFreezeSums::values) / sum_of(&PickFreezeSums::count);
  const double spread = sum_of(&PickFreezeSums::squares) - mean * sum_of(&PickFreezeSums::values);
  if (!(spread > 0)) return {};
  const double ratio = sum_of(part) / spread;
  double scatter = 0;
  for (const PickFreezeSums& strand : strands) {
    const double own = strand.squares - mean * (2 * strand.values - mean * strand.count);
    scatter += std::pow(strand.*part - ratio * own, 2);
  }
  const double se = std::sqrt(scatter * kStrands / (kStrands - 1)) / spread;
  return {ratio + 0.0, with_se ? std::optional(se) : std::nullopt};
}

// The outputs whose budgets are wanted, and the trials that they get.
class SobolRun {
 public:
  SobolRun(const Graph& graph, std::vector<std::size_t> outputs, ModelResult& result)
      : graph_(graph), outputs_(std::move(outputs)), result_(result) {
    for (const std::size_t output : outputs_) nodes_.push_back(graph.outputs[output].node);
    factors_ = factors_of(graph, nodes_);
  }

  [[nodiscard]] double work_of_a_round() const {
    const double taps = kOperationsPerTap * static_cast<double>(outputs_.size());
    return static_cast<double>(kRound * (factors_.size() + 2)) *
           (operations_per_trial(graph_, {}, 0) + taps);
  }

  void run(std::uint64_t rounds, std::uint64_t seed, const RunOptions& options) {
    const std::size_t at_once = std::max<std::size_t>(
        1, std::min(kMostTaps / outputs_.size(), kMostCopiedNodes / graph_.nodes.size()));
    for (std::size_t first = 0; first < factors_.size(); first += at_once) {
      run_pass(std::span(factors_).subspan(first, std::min(at_once, factors_.size() - first)),
               rounds, seed, options);
    }
  }

 private:
  // One output with one factor drawn again.
  struct Pick {
    std::size_t output;  // into outputs_
    const Factor* factor;
    Strands strands{};
  };

  void run_pass(std::span<const Factor> factors, std::uint64_t rounds, std::uint64_t seed,
                const RunOptions& options) {
    const std::size_t count = outputs_.size();
    RedrawnGraph redrawn(graph_, nodes_);
    Factor every_input;
    for (const Factor& factor : factors_)
      every_input.insert(every_input.end(), factor.begin(), factor.end());
    // The taps are A and B of each output, then C of each pick.
    std::vector<NodeId> taps = nodes_;
    for (const NodeId node : redrawn.redraw(every_input)) taps.push_back(node);
    std::vector<Pick> picks;
    for (const Factor& factor : factors) {
      const std::vector<NodeId> nodes = redrawn.redraw(factor);
      for (std::size_t output = 0; output < count; ++output) {
        if (nodes[output] == nodes_[output]) continue;
        picks.push_back({output, &factor});
        taps.push_back(nodes[output]);
      }
    }
    const Tape tape(lower(redrawn.graph(), joint_distributions(redrawn.graph()), taps, seed));
    for_each_index(kStrands, thread_count(options.threads), [&](std::size_t strand, int) {
      if (stop_cause(options.stop) == 0) run_strand(tape, strand, rounds, picks);
    });
    throw_if_stopped(options.stop);
    for (const Pick& pick : picks) add_line(pick);
  }

  void run_strand(const Tape& tape, std::size_t strand, std::uint64_t rounds,
                  std::vector<Pick>& picks) const {
    const std::size_t count = outputs_.size();
    Tape::Workspace workspace(tape);
    std::vector<double> blocks((2 * count + picks.size()) * kBlock);
    const Tape::Sink standardise = [&](std::size_t tap, const double* values) {
      const std::size_t output = tap < 2 * count ? tap % count : picks[tap - 2 * count].output;
      const MonteCarloResult& mc = result_.outputs[outputs_[output]].mc;
      std::transform(values, values + kBlock, &blocks[tap * kBlock],
                     [mean = *mc.mean.value, per_u = 1 / *mc.u.value](double value) {
                       return (value - mean) * per_u;
                     });
    };
    for (std::uint64_t round = 0; round < rounds; ++round) {
      tape.run(round * kStrands + strand, workspace, standardise);
      for (std::size_t i = 0; i < picks.size(); ++i) {
        const std::size_t output = picks[i].output;
        picks[i].strands[strand].add_block(&blocks[output * kBlock],
                                           &blocks[(count + output) * kBlock],
                                           &blocks[(2 * count + i) * kBlock]);
      }
    }
  }

  void add_line(const Pick& pick) {
    MonteCarloResult& mc = result_.outputs[outputs_[pick.output]].mc;
    const bool with_se = mc.u.se.has_value();
    SobolLine& line = mc.budget.emplace_back();
    const std::vector<NodeId> used =
        pick.factor->size() > 1 ? ancestry_.of({&nodes_[pick.output], 1}) : std::vector<NodeId>();
    for (const std::uint32_t index : *pick.factor) {
      const Input& input = graph_.inputs[index];
      if (used.empty() || std::ranges::binary_search(used, input.node))
        line.inputs.push_back(input.name);
    }
    line.first_order = part_of_variance(pick.strands, &PickFreezeSums::first_order, with_se);
    line.total = part_of_variance(pick.strands, &PickFreezeSums::total, with_se);
  }

  const Graph& graph_;
  Ancestry ancestry_{graph_};
  std::vector<std::size_t> outputs_;
  ModelResult& result_;
  std::vector<NodeId> nodes_;
  std::vector<Factor> factors_;
};

// Why an output's variance cannot be shared out, or nothing.
std::string obstacle(const MonteCarloResult& mc, std::uint64_t trials) {
  if (!mc.u.value || !mc.mean.value) return "it has no variance to share out";
  const bool lossy =
      static_cast<double>(mc.non_finite) > kMostLostShare * static_cast<double>(trials);
  return lossy ? "too many trials are not finite" : "";
}

}  // namespace

void add_sobol_indices(const Graph& graph, const Request& request, const RunOptions& options,
                       ModelResult& result) {
  const bool asked = options.sensitivity;
  if (!request.gum || !(asked || request.explains_verdicts)) return;
  const std::uint64_t trials = result.simulation.trials;
  Warnings warnings;
  std::vector<std::size_t> outputs;
  for (std::size_t i = 0; i < std::min(result.outputs.size(), request.budgeted_outputs); ++i) {
    const QuantityResult& output = result.outputs[i];
    if (output.mc.u.value == 0 || !(asked || output.validation.verdict == Verdict::not_validated))
      continue;
    const std::string why = obstacle(output.mc, trials);
    if (why.empty()) outputs.push_back(i);
    if (asked && !why.empty()) warnings.add(output.name, "no Monte Carlo budget, because " + why);
  }
  warnings.append_to(result.warnings);
  if (outputs.empty()) return;

  SobolRun sobol(graph, std::move(outputs), result);
  const double affordable = (asked ? options.max_work : kModestWork) / sobol.work_of_a_round();
  // The graph is copied twice over, beside a twin for each input.
  if (affordable < 1 || graph.nodes.size() > kMostNodes / 5) {
    if (asked) result.warnings.emplace_back("the model is too large for a Monte Carlo budget");
    return;
  }
  const std::uint64_t wanted =
      std::min((trials + kRound - 1) / kRound, asked ? kMostRounds : kMostRoundsUnasked);
  sobol.run(static_cast<std::uint64_t>(std::min(static_cast<double>(wanted), affordable)),
            Hash().word(options.seed).text(request.name).text("\nsobol").value(), options);
}

}  // namespace gumshoe::engine
