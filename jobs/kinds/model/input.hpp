#pragma once

#include <string>
#include <vector>

#include "gumshoe/distribution.hpp"
#include "jobs/kinds/context.hpp"
#include "jobs/read/units/width_text.hpp"

namespace gumshoe::jobs {

/// What an input's own table does not say, and what reading it has to tell.
struct InputSurroundings {
  /// Of the quantity that it is a component of, to which relative widths then refer.
  std::optional<double> whole_value;
  /// Its readings, if the caller has them already.
  const std::vector<double>* readings = nullptr;
  std::vector<Warning> remarks;
};

/// The distribution that a table such as { value = 1.234, U = 0.040, k = 2 } states. It may also
/// hold `other_keys`, which are left to the caller.
Distribution read_distribution(const Setting& input, const Context& context,
                               const std::vector<std::string>& other_keys = {});
Distribution read_distribution(const Setting& input, const Context& context,
                               const std::vector<std::string>& other_keys,
                               InputSurroundings& surroundings);

/// A number, or a text such as "0.01 % + 0.3 mA".
double read_width(const Setting& width, const WidthOwner& owner, const Context& context,
                  std::vector<Warning>& remarks);

/// The keys that an input of this shape may have.
std::vector<std::string> keys_of(const engine::ShapeDefinition& shape);

}  // namespace gumshoe::jobs
