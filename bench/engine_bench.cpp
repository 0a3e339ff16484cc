// The generators, the tape, the tallies and whole runs, on one thread unless stated.
#include <benchmark/benchmark.h>

#include <array>

#include "engine/run/simulation.hpp"
#include "engine/store/work.hpp"
#include "engine/summary/accumulator.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;

Model mass_model() {
  Model model;
  const Quantity m_ref = model.input("m_ref", D::normal(100000, 0.05));
  const Quantity dm_ref = model.input("dm_ref", D::normal(1.234, 0.02));
  const Quantity rho_air = model.input("rho_air", D::rectangular(1.2, 0.1));
  const Quantity rho_w = model.input("rho_w", D::rectangular(8000, 1000));
  const Quantity rho_ref = model.input("rho_ref", D::rectangular(8000, 50));
  model.output("dm", (m_ref + dm_ref) * (1 + (rho_air - 1.2) * (1 / rho_w - 1 / rho_ref)) - 100000);
  return model;
}

void count_items(benchmark::State& state, std::uint64_t each_iteration) {
  using benchmark::Counter;
  state.counters["each"] = Counter(static_cast<double>(each_iteration),
                                   Counter::kIsIterationInvariantRate | Counter::kInvert);
}

void generator(benchmark::State& state, const Distribution& distribution) {
  const Generator generate = generator_for(distribution.shape());
  AlignedVector<double> block(kBlock);
  const StreamKey key = StreamKey::of(1, "x");
  std::uint64_t index = 0;
  while (state.KeepRunning()) generate(key.block(index++), distribution, block.data());
  count_items(state, kBlock);
}
BENCHMARK_CAPTURE(generator, rectangular, D::rectangular(0, 1));
BENCHMARK_CAPTURE(generator, normal, D::normal(0, 1));
BENCHMARK_CAPTURE(generator, student, D::student(0, 1, 5));
BENCHMARK_CAPTURE(generator, arcsine, D::arcsine(0, 1));
BENCHMARK_CAPTURE(generator, trapezoidal, D::trapezoidal(0, 1, 0.5));
BENCHMARK_CAPTURE(generator, curvilinear, D::curvilinear_trapezoid(0, 1, 0.5));
BENCHMARK_CAPTURE(generator, lognormal, D::lognormal(1, 1));
BENCHMARK_CAPTURE(generator, gamma, D::gamma(1, 0.5));
BENCHMARK_CAPTURE(generator, exponential, D::exponential(1));

void time_tape(benchmark::State& state, const Model& model) {
  const Graph& graph = *Access::graph(model);
  const Tape tape(lower(graph, joint_distributions(graph), std::array{graph.outputs[0].node}, 1));
  Tape::Workspace workspace(tape);
  const Tape::Sink sink = [](std::size_t, const double* values) {
    benchmark::DoNotOptimize(values);
  };
  std::uint64_t block = 0;
  while (state.KeepRunning()) tape.run(block++, workspace, sink);
  count_items(state, kBlock);
}

void tape_of_mass_model(benchmark::State& state) {
  time_tape(state, mass_model());
}
BENCHMARK(tape_of_mass_model);

// Includes the rectangular draw.
void tape_of(benchmark::State& state, Quantity (*formula)(const Quantity&)) {
  Model model;
  model.output("y", formula(model.input("x", D::rectangular(2, 1))));
  time_tape(state, model);
}
BENCHMARK_CAPTURE(tape_of, product, [](const Quantity& x) { return x * x; });
BENCHMARK_CAPTURE(tape_of, quotient, [](const Quantity& x) { return 1 / x; });
BENCHMARK_CAPTURE(tape_of, exp, [](const Quantity& x) { return exp(x); });
BENCHMARK_CAPTURE(tape_of, log, [](const Quantity& x) { return log(x); });
BENCHMARK_CAPTURE(tape_of, sin, [](const Quantity& x) { return sin(x); });
BENCHMARK_CAPTURE(tape_of, atan, [](const Quantity& x) { return atan(x); });
BENCHMARK_CAPTURE(tape_of, power, [](const Quantity& x) { return pow(x, x); });

void tally_of_one_output(benchmark::State& state) {
  const Model model = mass_model();
  const Graph& graph = *Access::graph(model);
  const Simulation simulation(graph, {}, {.threads = 1});
  const Tape tape(lower(graph, {}, std::array{graph.outputs[0].node}, 1));
  Tape::Workspace workspace(tape);
  AlignedVector<double> block;
  tape.run(0, workspace,
           [&](std::size_t, const double* values) { block.assign(values, values + kBlock); });
  Accumulator accumulator(simulation.layout(), {});
  while (state.KeepRunning()) accumulator.add(0, block.data());
  count_items(state, kBlock);
}
BENCHMARK(tally_of_one_output);

// What one rank does for each message on the way up the tree, for a run of 10⁹ trials a rank.
void merge_between_ranks(benchmark::State& state) {
  Model model;
  for (std::int64_t i = 0; i < state.range(0); ++i)
    model.output(std::to_string(i), model.input("x", D::normal(0, 1)));
  Simulation simulation(*Access::graph(model), {}, {.threads = 1});
  simulation.sample({0, 128}, Clock::time_point::max());
  Work work;
  Tally& tally = work.simulations[0].tally.open() = simulation.take();
  for (int doubling = 0; doubling < 10; ++doubling) tally.merge(Tally(tally));
  ByteWriter writer;
  work.write(writer);
  const std::string message = writer.take();
  while (state.KeepRunning()) {
    ByteReader lower(message);
    ByteReader higher(message);
    Work merged = Work::read(lower);
    merged.merge(Work::read(higher));
    ByteWriter out;
    merged.write(out);
    benchmark::DoNotOptimize(out.take());
  }
  state.counters["bytes"] = static_cast<double>(message.size());
}
BENCHMARK(merge_between_ranks)->Arg(1)->Arg(255)->Unit(benchmark::kMicrosecond);

void whole_run(benchmark::State& state) {
  const Model model = mass_model();
  const RunOptions options{.trials = state.range(0), .threads = static_cast<int>(state.range(1))};
  while (state.KeepRunning()) benchmark::DoNotOptimize(evaluate(model, options));
  count_items(state, *options.trials);
}
BENCHMARK(whole_run)
    ->ArgNames({"trials", "threads"})
    ->Args({4096, 1})
    ->ArgsProduct({{1'000'000, 10'000'000}, {1, 2}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace gumshoe::engine

BENCHMARK_MAIN();
