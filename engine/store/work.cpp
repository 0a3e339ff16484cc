#include "engine/store/work.hpp"

#include <algorithm>

namespace gumshoe::engine {
namespace {

void write_range(const Range& range, ByteWriter& out) {
  out.word(range.first).word(range.end);
}

Range read_range(ByteReader& in) {
  return {in.word(), in.word()};
}

void write_simulation(const SimulationWork& work, ByteWriter& out) {
  out.word(work.fingerprint).word(work.stage).word(work.done.list().size());
  for (const Range& range : work.done.list()) write_range(range, out);
  work.tally.write(out);
  out.word(work.segments.size());
  for (const Segment& segment : work.segments)
    write_range(segment.batches, out.word(segment.token));
  out.word(work.settled.size());
  for (const std::uint64_t output : work.settled) out.word(output);
}

SimulationWork read_simulation(ByteReader& in) {
  SimulationWork work{in.word(), in.word()};
  for (std::size_t left = in.count(); left > 0; --left) work.done.add(read_range(in));
  work.tally = KeptTally::read(in);
  work.segments.resize(in.count());
  for (Segment& segment : work.segments) segment = {in.word(), read_range(in)};
  work.settled.resize(in.count());
  for (std::uint64_t& output : work.settled) output = in.word();
  return work;
}

}  // namespace

Tally& KeptTally::open() {
  if (bytes_.empty()) return tally_;
  ByteReader in(bytes_);
  tally_.sums.resize(in.count());
  for (std::uint64_t& sum : tally_.sums) sum = in.word();
  tally_.minima.resize(in.count());
  for (double& least : tally_.minima) least = in.number();
  std::string().swap(bytes_);
  return tally_;
}

void KeptTally::put_away() {
  if (!bytes_.empty()) return;
  ByteWriter out;
  write(out);
  bytes_ = out.take();
  bytes_.shrink_to_fit();
  tally_ = {};
}

void KeptTally::write(ByteWriter& out) const {
  out.encoded(bytes_);
  if (!bytes_.empty()) return;
  out.word(tally_.sums.size());
  for (const std::uint64_t sum : tally_.sums) out.word(sum);
  out.word(tally_.minima.size());
  for (const double least : tally_.minima) out.number(least);
}

KeptTally KeptTally::read(ByteReader& in) {
  const std::string_view start = in.rest();
  for (int list = 0; list < 2; ++list) {
    for (std::size_t left = in.count(); left > 0; --left) in.word();
  }
  KeptTally kept;
  kept.bytes_ = start.substr(0, start.size() - in.rest().size());
  return kept;
}

void Work::merge(Work other) {
  for (auto& [position, theirs] : other.simulations) {
    const auto [entry, is_new] = simulations.try_emplace(position);
    SimulationWork& ours = entry->second;
    if (is_new) {
      ours = std::move(theirs);
      continue;
    }
    if (ours.fingerprint != theirs.fingerprint) {
      throw InputError(
          "the trials of two processes differ, so they do not share one model, one version of "
          "gumshoe and one kind of processor");
    }
    ours.stage = std::max(ours.stage, theirs.stage);
    ours.done.add(theirs.done);
    ours.tally.open().merge(theirs.tally.open());
    theirs.tally = {};
    if (other.simulations.size() > 1) ours.tally.put_away();  // a shard brings all at once
    ours.segments.insert(ours.segments.end(), theirs.segments.begin(), theirs.segments.end());
  }
  rows.merge(other.rows);
  if (!other.rows.empty()) throw InputError("the same variants are saved twice");
  parts.insert(parts.end(), other.parts.begin(), other.parts.end());
}

void Work::write(ByteWriter& out) const {
  out.word(simulations.size());
  for (const auto& [position, work] : simulations) write_simulation(work, out.word(position));
  out.word(rows.size());
  for (const auto& [variant, row] : rows) out.word(variant).text(row);
  out.word(parts.size());
  for (const Part& part : parts) out.text(part.name).word(part.token).word(part.bytes);
}

Work Work::read(ByteReader& in) {
  Work work;
  for (std::size_t left = in.count(); left > 0; --left) {
    SimulationWork& simulation = work.simulations[in.word()];
    simulation = read_simulation(in);
  }
  for (std::size_t left = in.count(); left > 0; --left) {
    std::string& row = work.rows[in.word()];
    row = in.text();
  }
  work.parts.resize(in.count());
  for (Part& part : work.parts) part = {std::string(in.text()), in.word(), in.word()};
  return work;
}

}  // namespace gumshoe::engine
