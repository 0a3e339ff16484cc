#include "engine/run/ledger.hpp"

#include <fmt/core.h>

#include "engine/run/interruption.hpp"
#include "engine/simd/simd.hpp"
#include "engine/store/atomic_file.hpp"
#include "engine/store/sample_format.hpp"

namespace gumshoe::engine {
namespace {

struct Status {
  std::uint64_t left;
  std::uint64_t signal;
  bool save_due;

  [[nodiscard]] std::string encoded() const {
    return ByteWriter().word(left).word(signal).flag(save_due).take();
  }
  static Status decoded(std::string_view bytes) {
    ByteReader in(bytes);
    return {in.word(), in.word(), in.flag()};
  }
  static std::string combine(const std::string& lower, const std::string& higher) {
    const Status a = decoded(lower);
    const Status b = decoded(higher);
    return Status{a.left + b.left, std::max(a.signal, b.signal), a.save_due}.encoded();
  }
};

std::string encoded(const Work& work) {
  ByteWriter out;
  work.write(out);
  return out.take();
}

Work decoded_work(std::string_view bytes) {
  ByteReader in(bytes);
  return Work::read(in);
}

void check_plan(const RunPlan& plan) {
  for (const auto* path : {&plan.samples, &plan.checkpoint}) {
    if (path->empty()) continue;
    check_writable(*path);
    if (is_device(*path))
      throw InputError(
          fmt::format("cannot write '{}': it must be an ordinary file", path->string()));
  }
  if (!(plan.checkpoint_seconds >= 0))
    throw InputError("the time between checkpoints must not be negative");
  if (!plan.shard) return;
  if (plan.shard->number < 1 || plan.shard->number > plan.shard->count) {
    throw InputError(fmt::format("there is no shard {0}/{1}: they run from 1/{1} to {1}/{1}",
                                 plan.shard->number, plan.shard->count));
  }
  if (plan.checkpoint.empty())
    throw InputError("a shard needs --checkpoint, the file that it is saved in");
  if (!plan.merge.empty()) throw InputError("a run is either a shard or a merge, not both");
}

}  // namespace

Ledger::Ledger(RunOptions& options, RunPlan plan, Cluster& cluster)
    : plan_(std::move(plan)), cluster_(cluster), stop_(options.stop) {
  if (is_first_rank()) checkpoint_ = take_up(options);
  if (cluster.size() > 1) {
    const auto first = [](const std::string& lower, const std::string&) { return lower; };
    checkpoint_ =
        decode_checkpoint(cluster.all_reduce(is_first_rank() ? encode(checkpoint_) : "", first));
  }
  if (checkpoint_.trials > 0) options.trials = checkpoint_.trials;
  if (plan_.samples.empty()) return;
  // A killed writer leaves an unreadable file, so whatever may be resumed goes into parts.
  const bool in_parts = cluster.size() > 1 || !plan_.checkpoint.empty() || !plan_.merge.empty();
  writer_ = std::make_unique<SampleWriter>(
      plan_.samples, in_parts ? std::optional(checkpoint_.run_token) : std::nullopt);
  if (plan_.checkpoint.empty()) return;
  if (is_first_rank()) writer_->remove_strays(pooled().parts);
  save();  // so that the run's token outlives a kill
}

Checkpoint Ledger::take_up(const RunOptions& options) const {
  check_plan(plan_);
  const RunIdentity identity{plan_.scenario_hash,
                             options.seed,
                             options.coverage,
                             static_cast<std::uint64_t>(options.digits),
                             active_simd() == Simd::scalar,
                             !plan_.samples.empty(),
                             !plan_.samples.empty() && plan_.sample_inputs};
  const Shard shard = plan_.shard.value_or(Shard{});
  Checkpoint saved{identity, fresh_token(), options.trials.value_or(0), shard.number, shard.count};
  if (!plan_.merge.empty()) {
    Checkpoint whole = merge_shards(plan_.merge, identity);
    if (options.trials && whole.trials != *options.trials) {
      throw InputError(fmt::format("cannot merge: the shards are of {} trials, not {}",
                                   whole.trials, *options.trials));
    }
    // Only a checkpoint of this run may be replaced.
    if (std::filesystem::exists(plan_.checkpoint)) read_checkpoint(plan_.checkpoint, identity);
    saved.trials = whole.trials;
    saved.work = std::move(whole.work);
  } else if (std::filesystem::exists(plan_.checkpoint)) {
    saved = read_checkpoint(plan_.checkpoint, identity);
    check_resumable(saved, options);
  }
  check_parts(plan_.samples, saved.work.parts);
  return saved;
}

void Ledger::check_resumable(Checkpoint& saved, const RunOptions& options) const {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(
        fmt::format("cannot use the checkpoint '{}': {}", plan_.checkpoint.string(), cause));
  };
  const Shard shard = plan_.shard.value_or(Shard{});
  if (saved.shard != shard.number || saved.shard_count != shard.count) {
    refuse(fmt::format("it holds shard {}/{}, and this run is {}/{}", saved.shard,
                       saved.shard_count, shard.number, shard.count));
  }
  const std::uint64_t trials = options.trials.value_or(0);
  if (trials != saved.trials && shard.count > 1)
    refuse("a shard cannot change its number of trials; merge first");
  if (trials < saved.trials && !saved.work.rows.empty())
    refuse(fmt::format("its variants have {} trials each", saved.trials));
  if (trials != saved.trials) saved.work.rows.clear();  // a study keeps results, not tallies
  for (const auto& [position, simulation] : saved.work.simulations) {
    if (simulation.done.end() * kBatch <= options.trials.value_or(options.max_trials)) continue;
    refuse(fmt::format("it already holds trials up to {}, more than this run asks for",
                       simulation.done.end() * kBatch));
  }
  saved.trials = trials;
  saved.finished = false;
}

Ranges Ledger::own_share(const Ranges& done, std::uint64_t count) const {
  const Ranges shard = Ranges({0, count}).share(checkpoint_.shard - 1, checkpoint_.shard_count);
  if (shard.list().empty()) return {};
  return done.missing_from(shard.list()[0]).share(cluster_.rank(), cluster_.size());
}

void Ledger::begin(std::string name, std::uint64_t total, std::uint64_t unit) {
  progress_ = {std::move(name), 0, total, 0};
  unit_ = unit;
  first_meeting_.reset();
}

void Ledger::report(std::uint64_t left) {
  if (!plan_.progress || !is_first_rank()) return;
  if (!first_meeting_) first_meeting_ = {Clock::now(), left};
  const auto [start, left_then] = *first_meeting_;
  if (left == left_then && left > 0) return;  // no rate yet
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  progress_.done = progress_.total - left * unit_;
  progress_.seconds_left =
      left == 0 ? 0 : seconds * static_cast<double>(left) / static_cast<double>(left_then - left);
  plan_.progress(progress_);
}

bool Ledger::meet(std::uint64_t own_left, const std::function<void()>& collect) {
  const bool saves = !plan_.checkpoint.empty();
  const std::chrono::duration<double> unsaved = Clock::now() - last_save_;
  const Status own{own_left, static_cast<std::uint64_t>(stop_cause(stop_)),
                   saves && unsaved.count() >= plan_.checkpoint_seconds};
  const Status all = Status::decoded(cluster_.all_reduce(own.encoded(), Status::combine));
  report(all.left);
  const bool save_now = saves && (all.save_due || all.signal != 0);
  if (save_now || all.left == 0) {
    collect();
    save_now ? save() : pool();
  }
  if (all.signal == 0) return all.left == 0;
  throw Interrupted(
      interruption_message(static_cast<int>(all.signal)) +
      (saves ? fmt::format(
                   "; the work is saved in the checkpoint '{}', and the same command resumes it",
                   plan_.checkpoint.string())
             : "; with --checkpoint a run can be resumed"));
}

void Ledger::pool() {
  if (cluster_.size() > 1) {
    own_ = decoded_work(
        cluster_.all_reduce(encoded(own_), [](const std::string& lower, const std::string& higher) {
          Work work = decoded_work(lower);
          work.merge(decoded_work(higher));
          return encoded(work);
        }));
  }
  pooled().merge(std::exchange(own_, {}));
}

void Ledger::save() {
  if (auto part = writer_ ? writer_->close_part() : std::nullopt)
    own_.parts.push_back(std::move(*part));
  pool();
  if (is_first_rank() && !plan_.checkpoint.empty())
    write_atomically(plan_.checkpoint, encode(checkpoint_));
  last_save_ = Clock::now();
}

void Ledger::close() {
  checkpoint_.finished = true;
  save();
}

}  // namespace gumshoe::engine
