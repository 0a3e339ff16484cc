#include "app/table_verb.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "app/terminal.hpp"
#include "jobs/run/table_run.hpp"

namespace gumshoe::app {

void show_table(const Arguments& arguments) {
  if (!arguments.json.empty() && !arguments.json_to_stdout()) {
    throw InputError("'gumshoe table' writes to standard output only: give --json -");
  }
  const jobs::TableView view = jobs::view_table(arguments.job);
  if (arguments.json_to_stdout()) print_verbatim(jobs::view_json_text(view));
  if (view.refusal) throw InputError(*view.refusal);
  if (!view.table) return;
  for (const Warning& warning : view.table->warnings) print_message("warning", warning.text);
  if (!arguments.json_to_stdout()) print_verbatim(jobs::csv_text(jobs::tidy_table(*view.table)));
}

void read_standard_input(Job& job) {
  const auto uses =
      std::ranges::count(job.inputs, "-") +
      std::ranges::count_if(job.options, [](const auto& option) {
        return option.second == "-" && (option.first == "budgets" || option.first == "covariance");
      });
  if (uses == 0 || job.verb == Verb::report) return;
  if (uses > 1) throw InputError("- is standard input, which can stand for one file only");
  std::string& bytes = job.files.memory["-"];
  std::array<char, 1U << 16U> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stdin)) {
    bytes.append(block.data(), size);
    jobs::check_file_size("-", bytes.size());
  }
  if (std::ferror(stdin) != 0) throw InputError("-: cannot read standard input", {"-"});
}

}  // namespace gumshoe::app
