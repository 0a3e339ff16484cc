#include "models/link/shared_errors.hpp"

#include <fmt/core.h>

#include "models/link/linking_labs.hpp"

namespace gumshoe::models {
namespace {

// Correlated components of one name and ν have their uncertainty from one estimate.
void share_estimates(Error& first, const Error& second, double r, const Link& link) {
  for (ErrorSource& source : first) {
    if (r == 0 && !contains(link.common_components, source.name)) continue;
    for (const ErrorSource& other : second) {
      if (other.name == source.name && other.dof == source.dof) source.estimate = other.estimate;
    }
  }
}

void correlate_errors(const Link& link, EntryGraph& one, const EntryGraph& other, Model& model,
                      SharedError& shared) {
  const double r = stated_correlation(link, shared.lab).value_or(0);
  share_estimates(one.own, other.own, r, link);
  Error first = one.own;
  Error second = other.own;
  for (const std::string& name : link.common_components) {
    const auto named = [&](const ErrorSource& source) { return source.name == name; };
    const auto a = std::find_if(first.begin(), first.end(), named);
    const auto b = std::find_if(second.begin(), second.end(), named);
    if (a == first.end() || b == second.end()) continue;
    model.correlate(a->input, b->input, 1);
    shared.common += a->u * b->u;
    shared.common_components.push_back(name);
    first.erase(a);
    second.erase(b);
  }
  correlate(model, first, second, r * one.correlation_scale * other.correlation_scale);
  shared.correlated = one.correlation_scale * standard_uncertainty(first) *
                      other.correlation_scale * standard_uncertainty(second);
}

}  // namespace

std::vector<SharedError> correlate_across(const Link& link, ComparisonGraph& first,
                                          ComparisonGraph& second, Model& model) {
  std::vector<SharedError> shared;
  for (const LabResult& lab : second.result().labs) {
    const std::optional<std::size_t> partner = first.participants().find_lab(lab.lab);
    if (!partner) continue;
    for (const std::size_t i : first.result().labs[*partner].entries) {
      for (const std::size_t j : lab.entries) {
        correlate_errors(link, first.entry(i), second.entry(j), model,
                         shared.emplace_back(SharedError{lab.lab, i, j}));
      }
    }
  }
  return shared;
}

void check_common_components(const Link& link, const std::vector<SharedError>& shared,
                             const Refuser& refuse) {
  for (const std::string& name : link.common_components) {
    const auto has_it = [&](const SharedError& one) {
      return contains(one.common_components, name);
    };
    if (std::any_of(shared.begin(), shared.end(), has_it)) continue;
    refuse(fmt::format(
        "'{}' is to be the same error in both comparisons, but no laboratory has a component "
        "of that name in both",
        name));
  }
}

}  // namespace gumshoe::models
