#pragma once

#include <map>
#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/sheet/number_format.hpp"

namespace gumshoe::jobs {

/// The number formats among the children of `lists`, by their names.
std::map<std::string_view, NumberFormat> read_data_styles(const std::vector<pugi::xml_node>& lists);

}  // namespace gumshoe::jobs
