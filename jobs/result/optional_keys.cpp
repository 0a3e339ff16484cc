#include "jobs/result/optional_keys.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace gumshoe::jobs {
namespace {

// One to a line, in alphabetical order.
// clang-format off
constexpr auto kOptionalKeys = std::to_array<std::string_view>({
    "alternatives",
    "basis",
    "birge_histogram",
    "budget",
    "budget_lines_left_out",
    "cipm",
    "description",
    "doe_left_out",
    "doe_left_out_without_tau",
    "doe_without_tau",
    "event",
    "exact",
    "first",
    "fit",
    "fitted",
    "formula",
    "gum",
    "influence_tests",
    "input",
    "lab",
    "link",
    "linked",
    "linked_doe",
    "linked_doe_without_tau",
    "linking",
    "loop",
    "loops_agreement",
    "mc",
    "not_recomputable",
    "output",
    "parameters",
    "placeholder_zeros",
    "point",
    "points",
    "posterior",
    "stated_coverage",
    "tau",
    "tolerance",
    "U_needed",
    "U_p",
    "tolerance_parts",
    "u_without_tau",
    "unit",
    "validation",
});
// clang-format on

}  // namespace

void check_may_be_absent(std::string_view key) {
  static const bool kStrict = std::getenv("GUMSHOE_STRICT_PATHS") != nullptr;
  if (!kStrict || std::ranges::count(kOptionalKeys, key) > 0) return;
  throw std::logic_error("the result has no key '" + std::string(key) + "' here");
}

}  // namespace gumshoe::jobs
