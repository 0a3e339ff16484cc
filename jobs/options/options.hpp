#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/job.hpp"
#include "jobs/read/document/document.hpp"

namespace gumshoe::jobs {

/// One option of a job, which the command offers as a flag.
struct Option {
  enum class Takes { text, number, nothing, texts };

  std::string name;  ///< without dashes in front: "lab-correlation"
  Takes takes;       ///< `texts` may be given several times, and is read as a list
  std::string placeholder;
  std::string help;
  std::vector<Verb> verbs;  ///< that have it
};

/// Those that stand for the keys of [run].
std::vector<Option> run_options();
/// Those that say how a comparison or a link is evaluated.
std::vector<Option> comparison_options();
/// Those that say how a table is read.
std::vector<Option> reading_options();

struct VerbDefinition {
  Verb verb;
  const char* name;
  const char* inputs;
  std::size_t least_inputs;
  std::size_t most_inputs;
  const char* help;
};
std::span<const VerbDefinition> verbs();

/// A job's options as settings, under keys such as lab_correlation.
struct GivenOptions {
  Setting run;         ///< with the keys of [run]
  Setting table;       ///< for Kind::from_flags
  bool draft = false;  ///< for a first look, which leaves out a slow procedure simulation
};

/// Throws InputError for the wrong number of inputs, an unknown option or a bad value.
GivenOptions read_options(const Job& job);

/// `text` as the value of `flag`, which messages name. Throws InputError.
Setting given_setting(const std::string& text, Option::Takes takes, const std::string& flag);

}  // namespace gumshoe::jobs
