#include "engine/run/runner.hpp"

#include <fmt/core.h>

#include <mutex>

#include "engine/evaluation/stopping.hpp"
#include "engine/run/interruption.hpp"
#include "engine/run/ledger.hpp"
#include "engine/run/parallel.hpp"
#include "engine/store/atomic_file.hpp"

namespace gumshoe::engine {
namespace {

// With fewer variants than this, each gets all threads in turn.
constexpr std::size_t kManyVariants = 32;

std::vector<std::string> dataset_paths(const Graph& graph, const Request& request,
                                       const Storage& storage) {
  const std::string group = request.name.empty() ? "" : hdf5_name(request.name) + "/";
  std::vector<std::string> paths;
  for (std::size_t i = 0; i < storage.outputs; ++i)
    paths.push_back("/outputs/" + group + hdf5_name(graph.outputs[i].name));
  for (const Input& input : graph.inputs) {
    if (storage.inputs) paths.push_back("/inputs/" + group + hdf5_name(input.name));
  }
  return paths;
}

void begin_simulation(TrialSink& sink, const Graph& graph, const Request& request,
                      const Storage& storage) {
  std::vector<std::string> outputs(storage.outputs);
  std::vector<std::string> inputs(storage.inputs ? graph.inputs.size() : 0);
  for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = graph.outputs[i].name;
  for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = graph.inputs[i].name;
  sink.begin_simulation(request.name, outputs, inputs);
}

}  // namespace

struct Runner::State {
  State(const RunOptions& given, RunPlan plan, Cluster& cluster)
      : options(given), ledger(options, std::move(plan), cluster) {}

  SimulationWork& take_up(Simulation& simulation);
  void run_batches(Simulation& simulation, const std::string& name, std::uint64_t trials);
  Tally tally(Simulation& simulation, const std::string& name, std::uint64_t trials);
  void store(std::size_t column, std::uint64_t batch, std::span<const double> values);
  std::vector<std::string> complete_samples(const RecordWriter& record);

  RunOptions options;
  Ledger ledger;
  std::vector<StoredSimulation> simulations;  ///< the last is the one running
};

SimulationWork& Runner::State::take_up(Simulation& simulation) {
  const std::size_t position = simulations.size() - 1;
  const auto [entry, is_new] = ledger.pooled().simulations.try_emplace(position);
  const bool same = !is_new && entry->second.fingerprint == simulation.fingerprint();
  // A given number of trials is for every output, so a tally that left some out starts afresh.
  if (same && (!options.trials || entry->second.settled.empty())) {
    simulation.settle(entry->second.settled);
    return entry->second;
  }
  if (!is_new && !same && position == 0) {
    throw InputError("cannot use the checkpoint: its trials are not those of this model");
  }
  // A later model may be built on an earlier one's Monte Carlo figures, which more trials change.
  return entry->second = {simulation.fingerprint()};
}

void Runner::State::run_batches(Simulation& simulation, const std::string& name,
                                std::uint64_t trials) {
  const std::size_t position = simulations.size() - 1;
  ledger.pooled().simulations[position].settled = simulation.settled();
  const Ranges& done = ledger.pooled().simulations[position].done;
  SampleWriter* writer = simulations.back().datasets.empty() ? nullptr : ledger.writer();
  if (writer != nullptr) {
    const std::uint64_t shards = ledger.plan().shard.value_or(Shard{}).count;
    const std::uint64_t batches = std::max(trials / kBatch / shards + 1, done.size()) - done.size();
    check_free_space(ledger.plan().samples,
                     static_cast<double>(batches * kBatch * sizeof(double)) *
                         static_cast<double>(simulations.back().datasets.size()));
    writer->begin_stage(trials);
  }
  const auto own = [&]() -> SimulationWork& {
    return ledger.own()
        .simulations.try_emplace(position, SimulationWork{simulation.fingerprint(), trials})
        .first->second;
  };
  const auto sample = [&](Range wanted) {
    const Range batches = simulation.sample(wanted, Clock::now() + kSlice);
    own().done.add(batches);
    if (writer == nullptr) return batches.size();
    std::vector<Segment>& segments = own().segments;
    if (segments.empty() || segments.back().batches.end != batches.first) {
      segments.push_back({writer->token(), batches});
    }
    segments.back().batches.end = batches.end;
    return batches.size();
  };
  ledger.work_through(done, trials / kBatch,
                      {.work = sample,
                       .collect = [&] { own().tally.open() = simulation.take(); },
                       .least_items = static_cast<std::uint64_t>(simulation.threads())},
                      {name, 0, trials, 0}, kBatch);
}

Tally Runner::State::tally(Simulation& simulation, const std::string& name, std::uint64_t trials) {
  simulations.back().trials = trials;
  if (TrialSink* sink = ledger.plan().trials) sink->begin_stage(trials);
  run_batches(simulation, name, trials);
  SimulationWork& work = ledger.pooled().simulations[simulations.size() - 1];
  StoredSimulation& stored = simulations.back();
  stored.segments = work.segments;
  // The last, cut batch is in no checkpoint, so that the run can be extended.
  const bool kept = !stored.datasets.empty() && ledger.is_first_rank() && trials % kBatch != 0;
  Tally total = simulation.remainder(trials, kept);
  if (kept && ledger.writer() != nullptr)
    stored.segments.push_back({ledger.writer()->token(), {trials / kBatch, trials / kBatch + 1}});
  total.merge(work.tally.open());
  return total;
}

void Runner::State::store(std::size_t column, std::uint64_t batch, std::span<const double> values) {
  if (SampleWriter* writer = ledger.writer()) writer->write(column, batch, values);
  if (TrialSink* sink = ledger.plan().trials) {
    const std::uint64_t first = batch * kBatch;
    sink->write(column, first, values.first(std::min(kBatch, simulations.back().trials - first)));
  }
}

std::vector<std::string> Runner::State::complete_samples(const RecordWriter& record) {
  const RunPlan& plan = ledger.plan();
  SampleSet set = set_of_run(plan.samples, ledger.pooled(), simulations);
  const auto keep_parts = [&] {
    try {
      join_parts(plan.samples, set, options.stop);
    } catch (const RunError&) {
      if (!plan.checkpoint.empty()) throw;  // otherwise many parts are better than none
    }
    return set_warning(plan.samples, present_parts(plan.samples, set, record));
  };
  const bool keeps = set.bytes() > plan.keep_parts_above;
  std::string failure;
  try {
    if (keeps) return {keep_parts()};
    pack(plan.samples, set, record, options.stop);
    return {};
  } catch (const RunError& error) {
    if (keeps && plan.checkpoint.empty()) throw;
    failure = error.what();
  }
  failure +=
      !plan.checkpoint.empty()
          ? "; the trials are safe in their parts, and the same command completes the file" +
                std::string(keeps ? "" : ". With --keep-parts it needs far less room")
          : "; the run is stored, and 'gumshoe report' gives its result. For now " + keep_parts();
  if (stop_cause(options.stop) != 0) throw Interrupted(failure);
  throw RunError(failure);
}

Runner::Runner(const RunOptions& options, RunPlan plan, Cluster& cluster) {
  options.check();
  if (plan.trials != nullptr &&
      (!plan.checkpoint.empty() || !plan.merge.empty() || cluster.size() > 1)) {
    throw InputError(
        "the trials of a run with a checkpoint, shards or ranks cannot be kept in "
        "memory: write them to a file");
  }
  state_ = std::make_unique<State>(options, std::move(plan), cluster);
}

Runner::~Runner() = default;

const RunOptions& Runner::options() const {
  return state_->options;
}

int Runner::threads() const {
  return thread_count(options().threads);
}

ModelResult Runner::run(const Model& model, const Request& request) {
  const Graph& graph = *Access::graph(model);
  const RunPlan& plan = state_->ledger.plan();
  if (plan.shard && !options().trials) {
    throw InputError("a shard needs --trials: an adaptive run cannot be split beforehand");
  }
  Storage storage;
  SampleWriter* writer = state_->ledger.writer();
  if (writer != nullptr || plan.trials != nullptr) {
    storage = {std::min(request.stored_outputs, graph.outputs.size()), plan.sample_inputs,
               [this](auto... arguments) { state_->store(arguments...); }};
  }
  state_->simulations.push_back({dataset_paths(graph, request, storage)});
  if (writer != nullptr) writer->begin_simulation(state_->simulations.back().datasets);
  if (plan.trials != nullptr) begin_simulation(*plan.trials, graph, request, storage);
  Simulation simulation(graph, request, options(), storage);
  const std::uint64_t trials = first_stage(request, options(), state_->take_up(simulation).stage);
  if (!plan.shard) {
    ModelResult result = run_to_the_end(
        model, simulation, request, options(), trials,
        [&](std::uint64_t stage) { return state_->tally(simulation, request.name, stage); });
    state_->ledger.retire(state_->simulations.size() - 1);
    return result;
  }
  state_->run_batches(simulation, request.name, trials);
  state_->ledger.retire(state_->simulations.size() - 1);
  // The scenario goes on with figures that every shard has alike.
  RunOptions brief = options();
  brief.trials = std::min(trials, kBatch);
  return LocalSimulator(brief).run(model, request);
}

std::vector<std::string> Runner::map(std::size_t count, const Variant& variant) {
  Ledger& ledger = state_->ledger;
  Ranges done;
  for (const auto& [index, row] : ledger.pooled().rows) done.add({index, index + 1});
  const int side_by_side = count < kManyVariants ? 1 : threads();
  const int threads_each = threads() / side_by_side;
  std::mutex mutex;
  std::map<std::uint64_t, std::string> fresh;
  const auto evaluate = [&](Range one) -> std::uint64_t {
    try {
      throw_if_stopped(options().stop);
      std::string row = variant(one.first, threads_each);
      const std::lock_guard lock(mutex);
      fresh.emplace(one.first, std::move(row));
      return 1;
    } catch (const RunError&) {
      if (stop_cause(options().stop) == 0) throw;
      return 0;
    }
  };
  const auto collect = [&] {
    const std::lock_guard lock(mutex);
    ledger.own().rows.merge(fresh);
  };
  ledger.work_through(done, count, {evaluate, collect, side_by_side}, {"study", 0, count, 0}, 1);
  std::vector<std::string> rows(count);
  for (const auto& [index, row] : ledger.pooled().rows) rows.at(index) = row;
  return rows;
}

std::vector<std::string> Runner::finish(const StoredRun& run) {
  Ledger& ledger = state_->ledger;
  ledger.close();
  std::vector<std::string> warnings = ledger.warnings();
  SampleWriter* writer = ledger.writer();
  if (writer == nullptr || ledger.plan().shard || !ledger.is_first_rank()) return warnings;
  const RecordWriter record = [&](Hdf5File& file) { write_record(file, run, options().seed); };
  if (!writer->writes_parts()) {
    writer->finish(record);
    return warnings;
  }
  for (std::string& text : state_->complete_samples(record)) warnings.push_back(std::move(text));
  return warnings;
}

void Runner::stop() {
  state_->ledger.stop();
}

}  // namespace gumshoe::engine
