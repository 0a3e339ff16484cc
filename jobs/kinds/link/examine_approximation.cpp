#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/kinds/link/examination.hpp"

namespace gumshoe::jobs {
namespace {

constexpr const char* kUsePublished =
    "Give the CIPM degrees of equivalence as 'published' under [cipm], with 'reference_u'";

// The figure `direction` is −1 where U is too small, and 1 where it is too large.
Finding approximate(double direction, std::string text) {
  return {Level::caution, "link-approximate", std::move(text), {{"direction", direction}}};
}

double result_u(const Json& point, const std::string& name) {
  for (const Json* lab : items_at(point, "labs")) {
    if (text_at(*lab, "lab") == name) return number_at(*lab, "results.0.u").value_or(0);
  }
  return 0;
}

// A given reference leaves out the covariances of a KCRV that is a weighted mean. This is what they
// would add to the variance of a linked DoE, in units of u²(KCRV), to first order.
double missing_variance(const Json& point, const Json& cipm) {
  const JsonList labs = items_at(point, "link.labs");
  const bool exact = number_at(cipm, "references.0.u") == 0;
  const bool are_does = exact && number_at(cipm, "references.0.value") == 0;
  double sum = exact ? -1 : -2;
  for (const Json* lab : labs) {
    const std::string name = text_at(*lab, "lab");
    const double g = number_at(*lab, "weight").value_or(1 / static_cast<double>(labs.size()));
    const double r = json_at(point, "link.lab_correlations").value(name, 0.0);
    const double slope = r * result_u(point, name) / result_u(cipm, name);
    sum += 2 * g * slope + (are_does ? g * g * (1 - slope) : 0);
  }
  return sum;
}

Finding given_cipm_reference(const Json& point, const Json& cipm) {
  const double missing = missing_variance(point, cipm);
  const bool slight = std::abs(missing) < 1e-9;
  return approximate(
      slight ? 0 : -std::copysign(1.0, missing),
      fmt::format("The CIPM reference value is taken as independent of the linking laboratories' "
                  "results. If it is a mean that includes them, U of the linked reference and of "
                  "the linked degrees of equivalence is {}. {}.",
                  slight        ? "right only for the r that is stated"
                  : missing > 0 ? "too small"
                                : "too large",
                  kUsePublished));
}

Finding given_link(const Json& point) {
  if (text_at(point, "method.reference") == "given") {
    return approximate(
        1, fmt::format("The given link is taken as independent of the linking laboratories' "
                       "results, which it rests on. So their linked U is too large. {}, and the "
                       "link is worked out with every covariance.",
                       kUsePublished));
  }
  return approximate(
      -1, fmt::format("The given link is taken as independent of the regional results, which it "
                      "rests on. So U of the linked degrees of equivalence is as a rule too small, "
                      "most for the best laboratories; that of the linking laboratories and of the "
                      "linked reference is too large. {}, and the link is worked out with every "
                      "covariance.",
                      kUsePublished));
}

Finding stated_differences() {
  return approximate(
      -1, fmt::format("The stated differences are taken as independent of both comparisons. Unless "
                      "their budgets hold the uncertainties of both reference values, and more, U "
                      "of the linked degrees of equivalence is too small. {}, in place of "
                      "'differences'.",
                      kUsePublished));
}

Finding taken_as_exact(const Json& point) {
  const double expanded = number_at(point, "link.U").value_or(0);
  return {Level::caution,
          "link-taken-as-exact",
          fmt::format("The linked degrees of equivalence leave out the link's own U = {}, so their "
                      "U is as a rule too small. Remove link_uncertainty = false to carry it.",
                      significant(expanded, 2)),
          {{"U", expanded}}};
}

}  // namespace

void examine_approximation(const Json& point, const Json& cipm, Examination& examination) {
  const Json& link = json_at(point, "link");
  if (!flag_at(link, "applied") || items_at(point, "labs").empty()) return;
  if (!flag_at(link, "link_uncertainty")) {
    if (number_at(link, "U") > 0)
      examination.add(point, taken_as_exact(point), number_at(link, "U").value_or(0));
  } else if (text_at(link, "method") == "given") {
    examination.add(point, given_link(point));
  } else if (!number_at(link, "labs.0.u_transfer")) {
    examination.add(point, stated_differences());
  } else if (text_at(cipm, "method.reference") == "given" && !flag_at(cipm, "published")) {
    examination.add(point, given_cipm_reference(point, cipm));
  }
}

}  // namespace gumshoe::jobs
