#include "jobs/kinds/comparison/findings.hpp"

namespace gumshoe::jobs {

Findings comparison_findings(const Json& /*result*/, Findings of_inputs) {
  return of_inputs;
}

}  // namespace gumshoe::jobs
