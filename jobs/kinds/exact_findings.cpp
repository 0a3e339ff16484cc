#include "jobs/kinds/exact_findings.hpp"

#include <fmt/core.h>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

void add_exact_findings(const ModelResult& result, Findings& findings) {
  const std::string& simulation = result.simulation.name;
  Finding finding{Finding::Level::problem, "exact-differs"};
  std::vector<std::string> names;
  for (const QuantityResult& output : result.outputs) {
    if (!output.exact || output.exact->agrees_with_trials) continue;
    names.push_back(in_quotes(output.name));
    // A model's only simulation has no name, and its outputs are the user's own.
    if (simulation.empty()) finding.subjects.push_back(output.name);
  }
  if (names.empty()) return;
  finding.text = fmt::format(
      "The trials and the exact distribution of {}{} differ by more than chance allows, so one of "
      "the two calculations is at fault. Report neither. Run again with another --seed and no "
      "checkpoint, and if they still differ, report it as a fault of gumshoe.",
      short_list(names), simulation.empty() ? "" : " in " + in_quotes(simulation));
  findings.push_back(std::move(finding));
}

}  // namespace gumshoe::jobs
