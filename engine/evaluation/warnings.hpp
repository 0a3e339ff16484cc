#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::engine {

/// How a warning of moments that do not exist ends, so that those of several runs can be folded.
constexpr std::string_view kMissingMomentsEnding = "; the coverage intervals still hold";

/// Gathers the outputs that one warning concerns, so that it is given once.
class Warnings {
 public:
  /// "'y': <remark>"
  void add(const std::string& subject, const std::string& remark);
  void append_to(std::vector<std::string>& warnings) const;

 private:
  struct Entry {
    std::string remark;
    std::vector<std::string> subjects;
  };
  std::vector<Entry> entries_;
};

}  // namespace gumshoe::engine
