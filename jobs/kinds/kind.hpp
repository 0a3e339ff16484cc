#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jobs/kinds/context.hpp"
#include "jobs/result/finding.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// A column of a study's table: `figure` is addressed as a claim's is.
struct StudyColumn {
  std::string name;
  std::string figure;
};

/// One kind of scenario. Everything that is printed or written comes from the JSON result alone.
struct Kind {
  /// The result's "kind", and the table that marks a scenario as one of this kind.
  std::string name;
  /// Its top-level keys, beside title, description, format_version, run, claims, check and study.
  std::vector<std::string> keys;
  /// The kind's own part of the result, such as {"points": [...]}. A pure function of its
  /// arguments. It is called first without sampling, to find bad input.
  Json (*evaluate)(const Setting& document, Context& context);
  /// The conclusions, from the whole result and from what Context::find() was given.
  Findings (*findings)(const Json& result, Findings of_inputs);
  /// What a study lists unless it chooses: figures of each point, or else of the whole result.
  std::vector<StudyColumn> (*study_columns)(const Json& result);
  /// The scenario that the verb of this kind stands for. `flags` has the list `files`, and each
  /// flag that was given, with underscores: `lab_correlation`. Null if there is no such verb.
  Setting (*from_flags)(const Setting& flags) = nullptr;
  /// Gives a result that an earlier release stored the keys that `findings` and the reports read.
  void (*upgrade)(Json& result) = nullptr;
  /// Whether a scenario reads no files and samples once, so that it finds bad input in time without
  /// that first call.
  bool (*self_contained)(const Setting& document) = nullptr;
  /// Adds to a whole result, new or stored, the judgements that `findings` and the reports read.
  void (*complete)(Json& result, const Findings& of_inputs) = nullptr;
};

const Kind& model_kind();
const Kind& comparison_kind();
const Kind& link_kind();

/// Throws InputError for a name that no kind has.
const Kind& kind_named(std::string_view name);
/// Whether a scenario of some kind may have the key at its top level.
bool is_scenario_key(std::string_view key);
/// Also refuses unknown top-level keys.
const Kind& kind_of(const Setting& document);

}  // namespace gumshoe::jobs
