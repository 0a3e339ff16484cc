#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engine/cluster/transport.hpp"

namespace gumshoe::engine {

/// How a process ended: its exit status, and why if that is not zero.
struct Outcome {
  int status = 0;
  std::string message;
};

/// The processes that share a run. Only rank 0 prints and writes reports.
class Cluster {
 public:
  /// One process.
  Cluster() = default;
  explicit Cluster(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}
  /// Loads and starts MPI if a launcher started this process, and is one process otherwise.
  /// Throws InputError if there are several ranks and this build has no MPI.
  static Cluster join();

  [[nodiscard]] int rank() const { return transport_ ? transport_->rank() : 0; }
  [[nodiscard]] int size() const { return transport_ ? transport_->size() : 1; }

  using Combine = std::function<std::string(const std::string& lower, const std::string& higher)>;
  /// Every rank gets the combination of all ranks' bytes. Throws RunError if a rank has failed.
  std::string all_reduce(std::string bytes, const Combine& combine);

  /// Each rank calls this once, last, also after an error. All get the first failure, if any.
  Outcome finish(const Outcome& own);

 private:
  std::string exchange(std::string bytes, const Combine& combine, const Outcome& own);

  std::unique_ptr<Transport> transport_;
  std::optional<Outcome> failure_;
};

}  // namespace gumshoe::engine
