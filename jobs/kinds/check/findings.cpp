#include "jobs/kinds/check/findings.hpp"

namespace gumshoe::jobs {

Findings check_findings(const Json& /*result*/, Findings of_inputs) {
  return of_inputs;
}

}  // namespace gumshoe::jobs
