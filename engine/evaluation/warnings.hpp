#pragma once

#include <string>
#include <vector>

namespace gumshoe::engine {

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
