#pragma once

#include <cstddef>
#include <string_view>

namespace gumshoe::jobs {

/// How many figures a text seems to be: 1 for "-1,5" or "2e-3", 2 for "1.5(2)" or "1.5 ± 0.2", and
/// 0 for words. It is a rough look for finding a table, before any number is read.
std::size_t figures_in(std::string_view text);

}  // namespace gumshoe::jobs
