#pragma once

#include <mutex>
#include <vector>

#include "models/definition.hpp"

namespace gumshoe::models {

/// Lends each call of a step the memory of an earlier call, which is quicker than making it anew.
class Workspaces {
 public:
  /// Calls use(workspace), which fills the workspace if it is empty.
  template <class Use>
  void lend(Use use) {
    KernelPointer workspace = take();
    use(workspace);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(workspace));
  }

 private:
  KernelPointer take() {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return nullptr;
    KernelPointer last = std::move(idle_.back());
    idle_.pop_back();
    return last;
  }

  std::mutex mutex_;
  std::vector<KernelPointer> idle_;
};

}  // namespace gumshoe::models
