#include "jobs/kinds/model/findings.hpp"

namespace gumshoe::jobs {

Findings model_findings(const Json& /*result*/, Findings of_inputs) {
  return of_inputs;
}

}  // namespace gumshoe::jobs
