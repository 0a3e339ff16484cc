#include "engine/run/simulation.hpp"

#include <fmt/core.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>

#include "engine/graph/plain.hpp"
#include "engine/gum/derivatives.hpp"
#include "engine/run/interruption.hpp"
#include "engine/run/parallel.hpp"
#include "engine/sampler/draw_cache.hpp"
#include "engine/summary/accumulator.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::uint64_t kBlocksPerBatch = kBatch / kBlock;

std::vector<NodeId> input_nodes(const Graph& graph) {
  std::vector<NodeId> nodes;
  nodes.reserve(graph.inputs.size());
  for (const Input& input : graph.inputs) nodes.push_back(input.node);
  return nodes;
}

struct CountedEvent {
  NodeId tap;
  Threshold threshold;
};

// A comparison with a number is made as its trials are counted, which saves a pass over them.
CountedEvent counted(const Graph& graph, const NamedNode& event) {
  const Node& node = graph.nodes[event.node];
  for (std::size_t side = 0; node.op == Op::less && side < 2; ++side) {
    const Node& other = graph.nodes[node.arguments[1 - side]];
    if (other.op == Op::constant && !std::isnan(other.constant))
      return {node.arguments[side], {other.constant, side == 0}};
  }
  return {event.node, {}};
}

std::vector<NodeId> taps_of(const Graph& graph, const TailAnalysis& tails, bool with_inputs) {
  std::vector<NodeId> taps;
  taps.reserve(graph.outputs.size() + graph.events.size());
  for (const NamedNode& output : graph.outputs) taps.push_back(output.node);
  for (const NamedNode& event : graph.events) taps.push_back(counted(graph, event).tap);
  taps.insert(taps.end(), tails.watches().begin(), tails.watches().end());
  for (const Input& input : graph.inputs) {
    if (with_inputs) taps.push_back(input.node);
  }
  return taps;
}

void keep_finite_sorted(std::vector<double>& values) {
  std::erase_if(values, [](double x) { return !std::isfinite(x); });
  for (double& x : values) x += 0.0;  // −0 and 0 would sort either way
  hwy::Sorter()(values.data(), values.size(), hwy::SortAscending());
}

Watched first_look(std::vector<double>& values) {
  keep_finite_sorted(values);
  if (values.empty()) return {};
  const double median = values[values.size() / 2];
  for (double& x : values) x = std::abs(x);
  keep_finite_sorted(values);
  return {{}, median, values[values.size() * 9 / 10]};
}

}  // namespace

struct Simulation::Worker {
  Worker(const Tape& tape, const Layout& layout, std::span<const Threshold> thresholds,
         std::size_t columns)
      : accumulator(layout, thresholds), workspace(tape), stored(columns * kBatch) {}

  Accumulator accumulator;
  Tape::Workspace workspace;
  AlignedVector<double> stored;
};

Simulation::Simulation(const Graph& graph, const Request& request, const RunOptions& options,
                       Storage storage, DrawCache* cache)
    : graph_(graph),
      seed_(Hash().word(options.seed).text(request.name).value()),
      threads_(thread_count(options.threads)),
      shares_batches_(request.few_slow_trials),
      stop_(options.stop),
      storage_(std::move(storage)),
      cache_(cache),
      cache_user_(cache != nullptr ? cache->new_user() : 0),
      joint_(joint_distributions(graph)),
      tails_(graph),
      taps_(taps_of(graph, tails_, storage_.inputs)),
      tape_(tape_for(taps_)),
      workers_(threads_) {
  for (const NamedNode& event : graph.events)
    thresholds_.push_back(counted(graph, event).threshold);
  run_pilot(request, options.coverage);
  open_taps_.resize(taps_.size());
  std::iota(open_taps_.begin(), open_taps_.end(), 0);
}

Simulation::~Simulation() = default;

std::unique_ptr<Tape> Simulation::tape_for(std::span<const NodeId> taps) const {
  Program program = lower(graph_, joint_, taps, seed_);
  if (cache_ != nullptr) cache_->attach(program, cache_user_);
  return std::make_unique<Tape>(std::move(program));
}

std::vector<std::vector<double>> Simulation::trials_on_threads(
    std::uint64_t first_block, std::span<const std::size_t> lengths) const {
  std::vector<std::vector<double>> trials;
  std::size_t blocks = 0;
  for (const std::size_t length : lengths) {
    const std::size_t own = (length + kBlock - 1) / kBlock;
    trials.emplace_back(own * kBlock);
    blocks = std::max(blocks, own);
  }
  std::vector<std::optional<Tape::Workspace>> workspaces(threads_);
  for_each_index(blocks, threads_, [&](std::size_t block, int thread) {
    if (!workspaces[thread]) workspaces[thread].emplace(*tape_);
    tape_->run(first_block + block, *workspaces[thread],
               [&](std::size_t tap, const double* values) {
                 if (tap >= trials.size() || block * kBlock >= trials[tap].size()) return;
                 std::copy_n(values, kBlock, &trials[tap][block * kBlock]);
               });
  });
  return trials;
}

void Simulation::run_pilot(const Request& request, double coverage) {
  const std::size_t outputs = graph_.outputs.size();
  const std::size_t first_watch = outputs + graph_.events.size();
  const std::size_t watches = tails_.watches().size();
  std::vector<std::size_t> lengths(first_watch + watches, kBlock);
  if (!request.few_slow_trials)
    std::fill_n(lengths.begin(), outputs, outputs > 1024 ? kBatch / 4 : kBatch);
  std::vector<std::vector<double>> pilot = trials_on_threads(0, lengths);

  Hash hash;
  hash.word(seed_).word(graph_.nodes.size()).word(pilot.size());
  for (std::size_t tap = outputs; tap < first_watch; ++tap) {
    for (const double x : pilot[tap]) hash.word(thresholds_[tap - outputs].is_met(x) ? 1 : 0);
  }
  std::vector<Bins> bins(outputs);
  pilot_watches_.resize(watches);
  for_each_index(pilot.size(), threads_, [&](std::size_t tap, int /*thread*/) {
    std::vector<double> values = std::move(pilot[tap]);
    if (tap >= first_watch) pilot_watches_[tap - first_watch] = first_look(values);
    if (tap >= outputs) return;
    keep_finite_sorted(values);
    bins[tap] = Bins(values, outputs > 32 ? 2048 : 4096, (1 - coverage) / 2);
  });
  for (const Bins& one : bins) one.add_to(hash);
  const bool pairs =
      (request.correlations || request.regions) && outputs > 1 && outputs <= kMostJointOutputs;
  fingerprint_ = hash.word(pairs ? 1 : 0).value();
  layout_ = Layout(std::move(bins), graph_.events.size(), watches, pairs);
}

void Simulation::settle(std::vector<std::uint64_t> outputs) {
  if (outputs == settled_) return;
  settled_ = std::move(outputs);
  std::erase_if(open_taps_, [&](std::size_t tap) {
    return std::binary_search(settled_.begin(), settled_.end(), tap);
  });
  std::vector<NodeId> nodes;
  nodes.reserve(open_taps_.size());
  for (const std::size_t tap : open_taps_) nodes.push_back(taps_[tap]);
  tape_ = tape_for(nodes);
  for (const auto& one : workers_) {
    if (one) one->workspace = Tape::Workspace(*tape_);
  }
}

Simulation::Worker& Simulation::worker(int thread) {
  const std::size_t columns = storage_.outputs + (storage_.inputs ? graph_.inputs.size() : 0);
  if (!workers_[thread])
    workers_[thread] = std::make_unique<Worker>(*tape_, layout_, thresholds_, columns);
  return *workers_[thread];
}

void Simulation::run_batch(Worker& worker, std::uint64_t batch, std::uint64_t trials, bool store) {
  std::size_t done = 0;
  const std::size_t tallied = layout_.taps();
  const Tape::Sink sink = [&](std::size_t open_tap, const double* values) {
    const std::size_t tap = open_taps_[open_tap];
    if (tap < tallied) worker.accumulator.add(tap, values);
    if (tap >= storage_.outputs && tap < tallied) return;
    const std::size_t column = tap < tallied ? tap : storage_.outputs + tap - tallied;
    std::copy_n(values, kBlock, &worker.stored[column * kBatch + done]);
  };
  std::vector<std::vector<double>> shared;
  if (shares_batches_)
    shared = trials_on_threads(batch * kBlocksPerBatch,
                               std::vector<std::size_t>(open_taps_.size(), trials));
  for (std::uint64_t block = batch * kBlocksPerBatch; done < trials; ++block, done += kBlock) {
    worker.accumulator.begin_block(block, std::min<std::size_t>(kBlock, trials - done));
    if (!shares_batches_) tape_->run(block, worker.workspace, sink);
    for (std::size_t tap = 0; tap < shared.size(); ++tap) sink(tap, &shared[tap][done]);
    worker.accumulator.end_block();
  }
  worker.accumulator.end_batch();
  for (std::size_t column = 0; store && column * kBatch < worker.stored.size(); ++column) {
    double* values = &worker.stored[column * kBatch];
    std::fill(values + trials, values + kBatch, NAN);
    storage_.sink(column, batch, {values, kBatch});
  }
}

Range Simulation::sample(Range wanted, Clock::time_point deadline) {
  std::atomic<std::uint64_t> next = wanted.first;
  on_threads(wanted.size() > 1 && !shares_batches_ ? threads_ : 1, [&](int thread) {
    for (std::uint64_t batch = next++; batch < wanted.end; batch = next++) {
      run_batch(worker(thread), batch, kBatch, true);
      if (Clock::now() >= deadline || stop_cause(stop_) != 0) break;
    }
  });
  return {wanted.first, std::min(next.load(), wanted.end)};
}

Tally Simulation::take() {
  Tally total = worker(0).accumulator.take();
  for (std::size_t thread = 1; thread < workers_.size(); ++thread) {
    if (workers_[thread]) total.merge(workers_[thread]->accumulator.take());
  }
  return total;
}

Tally Simulation::remainder(std::uint64_t trials, bool store) {
  if (trials % kBatch == 0) return {};
  run_batch(worker(0), trials / kBatch, trials % kBatch, store);
  return worker(0).accumulator.take();
}

std::vector<Watched> Simulation::watched(const Tally& tally) const {
  std::vector<Watched> seen = pilot_watches_;
  for (std::size_t i = 0; i < seen.size(); ++i) {
    const std::size_t tap = layout_.outputs() + layout_.events() + i;
    seen[i].range = {tally.minima[Layout::least(tap)], -tally.minima[Layout::greatest(tap)]};
  }
  return seen;
}

std::string Simulation::non_finite_causes(std::size_t tap, const Tally& tally) const {
  constexpr std::size_t kTrialsTraced = 16;
  const Tape tape(lower(graph_, joint_, input_nodes(graph_), seed_));
  const NodeId tapped =
      tap < layout_.outputs() ? taps_[tap] : graph_.events[tap - layout_.outputs()].node;
  const Tape own(lower(graph_, joint_, {&tapped, 1}, seed_));
  const auto block = static_cast<std::uint64_t>(tally.minima[Layout::first_bad_block(tap)]);
  std::vector<std::size_t> bad;
  Tape::Workspace own_workspace(own);
  own.run(block, own_workspace, [&](std::size_t /*tap*/, const double* values) {
    for (std::size_t i = 0; i < kBlock && bad.size() < kTrialsTraced; ++i) {
      if (!std::isfinite(values[i])) bad.push_back(i);
    }
  });
  std::vector<std::vector<double>> inputs(bad.size(), std::vector<double>(graph_.inputs.size()));
  Tape::Workspace workspace(tape);
  tape.run(block, workspace, [&](std::size_t input, const double* values) {
    for (std::size_t i = 0; i < bad.size(); ++i) inputs[i][input] = values[bad[i]];
  });
  std::set<std::string> causes;
  for (const std::vector<double>& trial : inputs) {
    const NodeId origin = origin_of_non_finite(graph_, evaluate_plainly(graph_, trial), tapped);
    const Node& node = graph_.nodes[origin];
    causes.insert(fmt::format(
        "{} in {}",
        is_root(node) ? "an equation with no root in its bracket" : operation_name(node.op),
        graph_.place(origin)));
  }
  std::string listed;
  for (const std::string& cause : causes) listed += (listed.empty() ? "" : " and ") + cause;
  return listed;
}

}  // namespace gumshoe::engine
