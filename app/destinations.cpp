#include "app/destinations.hpp"

#include "app/terminal.hpp"

namespace gumshoe::app {

Destinations::Destinations(const Arguments& arguments, const Control& control,
                           const Outline& outline)
    : arguments_(&arguments),
      files_({arguments.json_to_stdout() ? "" : arguments.json, arguments.html, arguments.csv},
             control, outline) {}

void Destinations::deliver(const Report& report) const {
  std::string failure;
  try {
    arguments_->json_to_stdout() ? print_verbatim(report.json())
                                 : print(report.text(arguments_->full));
  } catch (const std::runtime_error& error) {
    failure = error.what();
  }
  const std::string unwritten = files_.write(report);
  for (const Warning& warning : report.warnings()) print_message("warning", warning.text);
  if (!failure.empty() || !unwritten.empty()) throw RunError(failure.empty() ? unwritten : failure);
  confirm_printed();
}

}  // namespace gumshoe::app
