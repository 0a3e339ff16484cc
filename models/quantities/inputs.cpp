#include "models/quantities/inputs.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace gumshoe::models {
namespace {

// The partner of each of the first's sources, or nothing if the budgets are not in proportion.
std::vector<const ErrorSource*> partners(const Error& first, const Error& second, double ratio) {
  if (first.size() != second.size()) return {};
  std::vector<const ErrorSource*> found;
  for (const ErrorSource& source : first) {
    const auto partner = std::find_if(second.begin(), second.end(), [&](const ErrorSource& other) {
      return other.name == source.name && std::abs(other.u - ratio * source.u) <= 1e-9 * other.u;
    });
    if (partner == second.end()) return {};
    found.push_back(&*partner);
  }
  return found;
}

}  // namespace

double standard_uncertainty(const Error& error) {
  double u = 0;
  for (const ErrorSource& source : error) u = std::hypot(u, source.u);
  return u;
}

void correlate(Model& model, const Error& first, const Error& second, double r) {
  if (r == 0 || first.empty() || second.empty()) return;
  const double u_first = standard_uncertainty(first);
  const double u_second = standard_uncertainty(second);
  const std::vector<const ErrorSource*> paired = partners(first, second, u_second / u_first);
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!paired.empty()) {
      model.correlate(first[i].input, paired[i]->input, r);
      continue;
    }
    for (const ErrorSource& other : second) {
      model.correlate(first[i].input, other.input,
                      r * (first[i].u / u_first) * (other.u / u_second));
    }
  }
}

void check_uncertainty(double u, const std::string& what, const std::string& place,
                       const Refuser& refuse) {
  if (!(u > 0) || std::isinf(u)) {
    refuse(fmt::format("{} is {}, but it must be a positive number", what, u), place);
  }
  if (u < 1e-70 || u > 1e70) {
    refuse(
        fmt::format("{} is {}, but it must lie between 1e-70 and 1e70: use another unit", what, u),
        place);
  }
}

void check_symmetric(const Distribution& distribution, const std::string& what,
                     const std::string& place, const Refuser& refuse) {
  using Shape = Distribution::Shape;
  const Shape shape = distribution.shape();
  if (shape == Shape::lognormal || shape == Shape::gamma || shape == Shape::exponential) {
    refuse(fmt::format("{} has a {} distribution, but it needs a symmetric one", what,
                       distribution.shape_name()),
           place);
  }
}

void check_budget(const std::vector<Component>& budget, const std::string& lab,
                  const std::string& place, const Refuser& refuse) {
  constexpr double kLeastDof = 0.2;
  std::set<std::string> names;
  double u = 0;
  for (const auto& [name, distribution] : budget) {
    const std::string what = fmt::format("component '{}' of '{}'", name, lab);
    if (!names.insert(name).second) refuse(what + " is given twice", place);
    check_symmetric(distribution, what, place, refuse);
    if (distribution.dof() < kLeastDof) {
      refuse(fmt::format("dof of {} is {}, but it must be at least {}", what, distribution.dof(),
                         kLeastDof),
             place);
    }
    u = std::hypot(u, distribution.u());
  }
  check_uncertainty(u, fmt::format("the combined uncertainty of '{}'", lab), place, refuse);
}

void check_joint_distribution(const Model& model, const Refuser& refuse) {
  try {
    model.check_correlations();
  } catch (const InputError& error) {
    refuse(error.what());
  }
}

void SharedEstimates::join(const std::string& estimate, double dof, const Quantity& input,
                           double own_dof) {
  if (std::isinf(dof)) return;
  const auto [pool, is_new] = pools_.try_emplace(estimate, Pool{dof, own_dof != dof});
  if (!is_new) pool->second.needed = true;
  pool->second.inputs.push_back(input);
}

void SharedEstimates::close(Model& model) const {
  for (const auto& [estimate, pool] : pools_) {
    if (pool.needed) model.share_dof(pool.inputs, pool.dof);
  }
}

}  // namespace gumshoe::models
