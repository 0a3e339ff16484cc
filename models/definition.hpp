#pragma once

#include <concepts>
#include <memory>
#include <utility>

namespace gumshoe::models {

/// A member without a default: a definition that leaves it out does not compile.
template <class T>
class Required {
 public:
  template <std::convertible_to<T> From>
  Required(From value) : value_(std::move(value)) {}

  const T& operator*() const { return value_; }

 private:
  T value_;
};

/// Highway compiles the vector code once for each instruction set, as unrelated classes. Code that
/// is compiled once passes their objects on by this base.
class VectorObject {
 public:
  VectorObject() = default;
  VectorObject(const VectorObject&) = delete;
  VectorObject& operator=(const VectorObject&) = delete;
  virtual ~VectorObject() = default;
};

using KernelPointer = std::unique_ptr<VectorObject>;

}  // namespace gumshoe::models
