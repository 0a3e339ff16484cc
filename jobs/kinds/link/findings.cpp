#include "jobs/kinds/link/findings.hpp"

namespace gumshoe::jobs {

Findings link_findings(const Json& /*result*/, Findings of_inputs) {
  return of_inputs;
}

}  // namespace gumshoe::jobs
