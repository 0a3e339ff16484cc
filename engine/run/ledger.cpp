#include "engine/run/ledger.hpp"

#include <fmt/core.h>

#include "engine/run/agreement.hpp"
#include "engine/run/interruption.hpp"
#include "engine/simd/simd.hpp"
#include "engine/store/atomic_file.hpp"
#include "engine/store/sample_set.hpp"

namespace gumshoe::engine {

struct Ledger::Status {
  std::uint64_t signal = 0;
  bool save_due = false;
  Workload::Standing work;

  [[nodiscard]] std::string encoded() const {
    ByteWriter out;
    out.word(signal).flag(save_due).word(work.left).word(work.not_begun).flag(work.running_out);
    return out.take();
  }
  static Status decoded(std::string_view bytes) {
    ByteReader in(bytes);
    return {in.word(), in.flag(), {in.word(), in.word(), in.flag()}};
  }
  static std::string combine(const std::string& lower, const std::string& higher) {
    const Status a = decoded(lower);
    const Status b = decoded(higher);
    const Workload::Standing work{a.work.left + b.work.left, a.work.not_begun + b.work.not_begun,
                                  a.work.running_out || b.work.running_out};
    return Status{std::max(a.signal, b.signal), a.save_due, work}.encoded();
  }
};

namespace {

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
    if (is_stream(*path))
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
  if (cluster.size() > 1) check_same_run(options, plan_, cluster);
  if (is_first_rank()) {
    check_plan(plan_);
    lock_files();
    checkpoint_ = take_up(options);
  }
  if (cluster.size() > 1) {
    if (!plan_.samples.empty()) check_same_folder(plan_.samples, cluster);
    checkpoint_ = decode_checkpoint(cluster.from_first(is_first_rank() ? encode(checkpoint_) : ""));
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

void Ledger::lock_files() {
  const auto lock = [&](std::optional<FileLock>& held, const std::filesystem::path& path,
                        std::string_view noun, FileLock::Sharing sharing) {
    if (path.empty() || held.emplace(path, noun, sharing).is_held()) return;
    warnings_.push_back(fmt::format(
        "the file system of '{}' has no locks, so nothing stops two runs from writing it at once",
        path.string()));
  };
  using enum FileLock::Sharing;
  lock(checkpoint_lock_, plan_.checkpoint, "checkpoint", alone);
  lock(samples_lock_, plan_.samples, "samples", plan_.shard ? among_shards : alone);
}

Checkpoint Ledger::take_up(const RunOptions& options) const {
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
    // Only a checkpoint of this run may be replaced. Its token finds the parts that it leaves.
    if (std::filesystem::exists(plan_.checkpoint)) {
      const Checkpoint replaced = read_checkpoint(plan_.checkpoint, identity);
      if (replaced.shard_count == 1) saved.run_token = replaced.run_token;
    }
    saved.trials = whole.trials;
    saved.work = std::move(whole.work);
  } else if (std::filesystem::exists(plan_.checkpoint)) {
    saved = read_checkpoint(plan_.checkpoint, identity, plan_.hash_at_trials);
    check_resumable(saved, options);
  }
  files_of_work(plan_.samples, saved.work);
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

Ledger::Status Ledger::meet(const Status& own) {
  return Status::decoded(cluster_.all_reduce(own.encoded(), Status::combine));
}

void Ledger::work_through(const Ranges& done, std::uint64_t count, Task task, Progress progress,
                          std::uint64_t unit) {
  const bool saves = !plan_.checkpoint.empty();
  if (plan_.work_at_stake && (saves || writer_)) plan_.work_at_stake();
  progress_ = std::move(progress);
  unit_ = unit;
  first_meeting_.reset();
  const Ranges shard = Ranges({0, count}).share(checkpoint_.shard - 1, checkpoint_.shard_count);
  const Ranges missing = shard.empty() ? shard : done.missing_from(shard.list()[0]);
  Workload workload(missing.share(cluster_.rank(), cluster_.size()), std::move(task), cluster_);
  while (true) {
    const Workload::Standing own = workload.advance();
    const std::chrono::duration<double> unsaved = Clock::now() - last_save_;
    const Status all = meet({static_cast<std::uint64_t>(stop_cause(stop_)),
                             saves && unsaved.count() >= plan_.checkpoint_seconds, own});
    report(all.work.left);
    const bool save_now = saves && (all.save_due || all.signal != 0);
    if (save_now || (all.work.left == 0 && all.signal == 0)) {
      workload.collect_and([&] { save_now ? save() : pool(); });
    }
    if (all.signal != 0) interrupt(all.signal);
    if (all.work.left == 0) return;
    if (cluster_.size() > 1 && all.work.running_out && all.work.not_begun > 0)
      workload.deal_again();
  }
}

void Ledger::interrupt(std::uint64_t signal) {
  interruption_ =
      interruption_message(static_cast<int>(signal)) +
      (plan_.checkpoint.empty()
           ? "; with --checkpoint a run can be resumed"
           : fmt::format(
                 "; the work is saved in the checkpoint '{}', and the same command resumes it",
                 plan_.checkpoint.string()));
  throw Interrupted(*interruption_);
}

// Any other rank is on its way to a meeting: in its next stretch, or in close().
void Ledger::stop() {
  if (interruption_) throw Interrupted(*interruption_);
  const int cause = stop_cause(stop_);
  const Status all =
      meet({static_cast<std::uint64_t>(cause != 0 ? cause : StopRequest::kNoSignal)});
  if (!plan_.checkpoint.empty()) save();
  interrupt(all.signal);
}

void Ledger::retire(std::uint64_t position) {
  KeptTally& tally = pooled().simulations[position].tally;
  if (plan_.checkpoint.empty() || !is_first_rank()) tally = {};
  tally.put_away();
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
  const std::uint64_t signal = meet({}).signal;
  checkpoint_.finished = signal == 0;
  if (signal == 0 || !plan_.checkpoint.empty()) save();
  if (signal != 0) interrupt(signal);
}

}  // namespace gumshoe::engine
