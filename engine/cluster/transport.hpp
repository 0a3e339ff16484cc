#pragma once

#include <functional>
#include <string>

namespace gumshoe::engine {

/// Messages between ranks. MPI implements it in a module that a plain run never loads.
class Transport {
 public:
  virtual ~Transport() = default;
  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int to, const std::string& bytes) = 0;
  virtual std::string receive(int from) = 0;
};

/// What the module exports as gumshoe_start_mpi. `on_abort` is called if MPI is about to end the
/// process because it cannot start.
using StartMpi = Transport*(const std::function<void()>& on_abort);

}  // namespace gumshoe::engine
