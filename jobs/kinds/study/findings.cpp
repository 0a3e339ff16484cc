#include "jobs/kinds/study/findings.hpp"

namespace gumshoe::jobs {

Findings study_findings(const Json& /*result*/, Findings of_inputs) {
  return of_inputs;
}

}  // namespace gumshoe::jobs
