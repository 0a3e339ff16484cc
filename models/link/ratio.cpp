#include "models/link/ratio.hpp"

#include <fmt/core.h>

#include <cmath>

namespace gumshoe::models {

void check_ratio(const ComparisonGraph& cipm, const ComparisonGraph& regional, const Basis& basis,
                 const Refuser& refuse) {
  for (const ComparisonGraph* graph : {&cipm, &regional}) {
    const ComparisonResult& result = graph->result();
    for (std::size_t i = 0; i < result.entries.size(); ++i) {
      const EntryResult& entry = result.entries[i];
      const std::string& place = graph->participants().entries[i].place();
      if (entry.loop != result.entries[0].loop) {
        refuse(fmt::format("'{}' is in a second loop, '{}', but a ratio links one travelling "
                           "standard to one other: link each loop as a comparison of its own",
                           entry.lab, entry.loop),
               place);
      }
      if (entry.value > 0) continue;
      refuse(fmt::format("the value of '{}' is {}, but a link by a ratio needs positive values: "
                         "give the results themselves and not their deviations, or link by the "
                         "difference",
                         entry.lab, entry.value),
             place);
    }
  }
  if (const double kcrv = basis.value(cipm.reference(0)); !(kcrv > 0)) {
    refuse(fmt::format("the CIPM reference value is {}, but a link by a ratio needs a positive one",
                       kcrv));
  }
}

LinearForm logarithm(const LinearForm& form, Basis& basis) {
  const double value = basis.value(form);
  LinearForm element = basis.add(log(basis.quantity(form) / value), 0);
  element.offset = std::log(value);
  return element;
}

LinearForm times_exp(const LinearForm& form, const LinearForm& exponent, Basis& basis) {
  const double value = basis.value(form);
  const double factor = std::exp(basis.value(exponent));
  if (exponent.terms.empty()) return LinearForm().add(factor, form);
  const Quantity growth = exp(basis.quantity(exponent));
  return basis.add(basis.quantity(form) * growth, value * factor,
                   basis.has_derivative(form) ? std::nullopt : std::optional(value * growth));
}

}  // namespace gumshoe::models
