#include "jobs/options/options.hpp"

namespace gumshoe::jobs {

std::vector<Option> run_options() {
  using enum Option::Takes;
  const std::vector sampling{Verb::run, Verb::compare, Verb::link, Verb::check};
  // clang-format off
  return {
      {"trials", number, "N", "Such as 1e7; without it, the run stops once it is stable", sampling},
      {"max-trials", number, "N", "Where such an adaptive run gives up (1e9, or less for a large model)", sampling},
      {"seed", number, "N", "Selects the random numbers (1)", sampling},
      {"threads", number, "N", "The results do not depend on it (every core)", sampling},
      {"coverage", number, "P", "The coverage probability (0.95)", sampling},
      {"digits", number, "N", "The significant digits of u that matter (2)", sampling},
      {"sensitivity", nothing, "", "Add the Monte Carlo budget: Sobol indices of the inputs", sampling},
      {"certificate-k", number, "K", "Fixes the k of a model's line for the certificate", {Verb::run}}};
  // clang-format on
}

}  // namespace gumshoe::jobs
