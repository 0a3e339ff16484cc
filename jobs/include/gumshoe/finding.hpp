#pragma once

#include <map>
#include <string>
#include <vector>

namespace gumshoe {

/// One conclusion of a job: what was found, how much it matters, and what to do.
/// docs/findings.md lists every code with its rule.
struct Finding {
  enum class Level {
    problem,  ///< do not report the figures as they stand
    caution,  ///< they can be reported, by someone who has read this
    ok
  };

  Level level = Level::ok;
  std::string code;  ///< such as "inconsistent": what a program should test
  std::string text;  ///< for people; its wording may change between releases
  /// The numbers that the text quotes, unrounded, by name.
  std::map<std::string, double> figures;
  /// The outputs and events of a model that it is about; empty if it names none.
  std::vector<std::string> subjects;
};

using Findings = std::vector<Finding>;

}  // namespace gumshoe
