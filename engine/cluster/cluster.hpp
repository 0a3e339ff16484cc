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
  /// Throws InputError if MPI does not join all of the launcher's tasks, and `needs_all`.
  /// Some failures of MPI cannot be returned from: `end` then gets the message, and must not
  /// return.
  static Cluster join(const std::function<bool()>& needs_all,
                      const std::function<void(const std::string&)>& end);

  [[nodiscard]] int rank() const { return transport_ ? transport_->rank() : 0; }
  [[nodiscard]] int size() const { return transport_ ? transport_->size() : 1; }

  using Combine = std::function<std::string(const std::string& lower, const std::string& higher)>;
  /// Every rank gets the combination of all ranks' bytes. Throws RunError if a rank has failed.
  std::string all_reduce(std::string bytes, const Combine& combine);
  /// Every rank gets the bytes of rank 0, once all have called it.
  std::string from_first(std::string bytes);

  /// Each rank calls this once, last, also after an error. All get the first failure, if any.
  Outcome finish(const Outcome& own);

 private:
  std::string exchange(std::string bytes, const Combine& combine, const Outcome& own, bool last);

  std::unique_ptr<Transport> transport_;
  std::optional<Outcome> failure_;
};

}  // namespace gumshoe::engine
