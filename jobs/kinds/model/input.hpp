#pragma once

#include <string>
#include <vector>

#include "gumshoe/distribution.hpp"
#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

/// The distribution that a table such as { value = 1.234, U = 0.040, k = 2 } states. It may also
/// hold `other_keys`, which are left to the caller.
Distribution read_distribution(const Setting& input, const Context& context,
                               const std::vector<std::string>& other_keys = {});

/// The keys that an input of this shape may have.
std::vector<std::string> keys_of(const engine::ShapeDefinition& shape);

/// Two or more measured numbers.
std::vector<double> read_readings(const Setting& list, const Context& context);

}  // namespace gumshoe::jobs
