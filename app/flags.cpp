#include "app/flags.hpp"

namespace gumshoe::app {

std::vector<jobs::Option> output_flags() {
  using enum jobs::Option::Takes;
  const std::vector all{Verb::run, Verb::compare, Verb::link, Verb::check, Verb::report};
  return {{"json", text, "FILE", "The whole result; - for standard output", all},
          {"html", text, "FILE", "A report on one self-contained page", all},
          {"csv", text, "DIR", "The tables, one file each", all},
          {"full", nothing, "", "Print the full tables", all}};
}

void read_own_flags(const GivenFlags& outputs, const GivenFlags& store, Arguments& arguments) {
  const jobs::Setting flags = jobs::flag_settings(outputs, output_flags());
  arguments.json = flags.text_or("json", "");
  arguments.html = flags.text_or("html", "");
  arguments.csv = flags.text_or("csv", "");
  arguments.full = flags.has("full");
  jobs::read_store_options(store, arguments.control);
  if (arguments.control.shards == 0) return;
  for (const jobs::Setting& output : flags.entries())
    output.fail("a shard has no results: give this flag with --merge");
}

}  // namespace gumshoe::app
