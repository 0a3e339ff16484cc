#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "engine/run/ranges.hpp"
#include "engine/store/bytes.hpp"
#include "engine/summary/tally.hpp"

namespace gumshoe::engine {

/// One finished file of a set of samples. It lies beside the named file.
struct Part {
  std::string name;
  std::uint64_t token = 0;
  std::uint64_t bytes = 0;
};

/// Batches that one part holds.
struct Segment {
  std::uint64_t token = 0;
  Range batches;
};

/// A tally that can be put away as the bytes of a checkpoint, which take a fraction of the room.
class KeptTally {
 public:
  Tally& open();
  void put_away();
  void write(ByteWriter& out) const;
  static KeptTally read(ByteReader& in);

 private:
  Tally tally_;
  std::string bytes_;  ///< empty unless it is put away
};

/// The whole batches that one simulation has done.
struct SimulationWork {
  std::uint64_t fingerprint = 0;
  std::uint64_t stage = 0;  ///< the number of trials that it is working towards
  Ranges done;
  KeptTally tally;
  std::vector<Segment> segments;
  std::vector<std::uint64_t> settled;  ///< outputs that an adaptive run tallies no further
};

/// Work that is done: by one rank since the ranks last met, by a shard, or by a whole run.
struct Work {
  std::map<std::uint64_t, SimulationWork> simulations;  ///< by position in the scenario
  std::map<std::uint64_t, std::string> rows;            ///< of a study, by variant
  std::vector<Part> parts;

  /// Throws InputError if the two overlap or do not belong together.
  void merge(Work other);
  void write(ByteWriter& out) const;
  static Work read(ByteReader& in);
};

}  // namespace gumshoe::engine
