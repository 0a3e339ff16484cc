#pragma once

#include "app/arguments.hpp"

namespace gumshoe::app {

/// Prints a table as it was understood. Throws InputError if it is refused.
void show_table(const Arguments& arguments);

/// Gives the job the bytes of standard input, if it names the file "-".
void read_standard_input(Job& job);

}  // namespace gumshoe::app
