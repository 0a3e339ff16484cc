#pragma once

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

}  // namespace gumshoe::engine
