#include "jobs/kinds/comparison/simulated.hpp"

#include <fmt/core.h>

#include "jobs/kinds/comparison/rows.hpp"

namespace gumshoe::jobs {
namespace {

// One figure for all laboratories, or a list with one for each.
const Setting& figure_of(const Setting& figures, std::size_t lab, std::size_t labs) {
  if (figures.type != Setting::Type::list) return figures;
  if (figures.items().size() != labs) {
    figures.fail(fmt::format("it has {} entries, but there are {} laboratories",
                             figures.items().size(), labs));
  }
  return figures.items()[lab];
}

double positive_figure(const Setting& figure) {
  if (!(figure.number() > 0)) figure.must_be("positive");
  return figure.number();
}

}  // namespace

std::vector<Measurement> simulated_measurements(const Setting& simulated) {
  simulated.allow_keys({"labs", "u", "dof", "bias"});
  const std::size_t labs = simulated.at("labs").whole_number(2, kMostLabs);
  std::vector<Measurement> measurements;
  for (std::size_t i = 0; i < labs; ++i) {
    Measurement lab{.lab = fmt::format("L{}", i + 1), .u = 1, .place = place_of(simulated)};
    if (const Setting* u = simulated.find("u")) lab.u = positive_figure(figure_of(*u, i, labs));
    if (const Setting* dof = simulated.find("dof"))
      lab.dof = positive_figure(figure_of(*dof, i, labs));
    // The same bias in all would only move the true value, so one figure is the first's alone.
    const Setting* bias = simulated.find("bias");
    if (bias != nullptr && (i == 0 || bias->type == Setting::Type::list)) {
      lab.bias = figure_of(*bias, i, labs).finite_number();
    }
    measurements.push_back(std::move(lab));
  }
  return measurements;
}

}  // namespace gumshoe::jobs
