#pragma once

#include <string>

#include "jobs/read/table/header.hpp"

namespace gumshoe::jobs {

/// Brings the uncertainties in `column` to the unit of the values where the conversion is certain,
/// and refuses them where it is not. Returns a remark for the notes, or "".
std::string adopt_value_unit(const Header& header, const Heading& heading, std::size_t column,
                             Table& table);

}  // namespace gumshoe::jobs
