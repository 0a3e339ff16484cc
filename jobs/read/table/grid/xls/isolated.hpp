#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

struct Allowance {
  std::size_t bytes = 0;  ///< of further memory
  unsigned seconds = 0;   ///< of processor time
};

/// Runs `work` in a child process, so that a crash or an endless loop in it ends nothing else.
/// `work` gets a path at which it can open `input`, which never reaches the disk. Returns what
/// `work` returns, or nothing if it did not finish. It may be started more than once.
/// Throws RunError if no process can be started, or none gets on with the work.
std::optional<std::string> run_isolated(std::string_view input, const Allowance& allowance,
                                        const std::function<std::string(const char* path)>& work);

}  // namespace gumshoe::jobs
