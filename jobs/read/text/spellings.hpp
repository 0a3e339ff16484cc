#pragma once

#include <functional>
#include <map>
#include <string>

namespace gumshoe::jobs {

/// Gives all names that share a name_key() the spelling that came first, so that they can be
/// compared byte by byte. They are not simply normalised, because a name selects random streams:
/// one that is always spelt alike must keep its bytes.
class Spellings {
 public:
  void unify(std::string& name);

 private:
  std::map<std::string, std::string, std::less<>> first_;
};

}  // namespace gumshoe::jobs
