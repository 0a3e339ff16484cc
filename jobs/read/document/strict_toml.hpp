#pragma once

#include <string>
#include <string_view>

namespace gumshoe::jobs {

/// What people type, as TOML 1.0 and line for line: keys such as ρ_air get their quotes, and
/// the Unicode minus and no-break spaces become ASCII. Throws InputError for any other character
/// beyond ASCII outside texts and comments, and for keys nested past the limit.
std::string strict_toml(std::string_view text, const std::string& file);

}  // namespace gumshoe::jobs
