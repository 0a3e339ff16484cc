#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace gumshoe {

/// Where in the user's input something stands, so that a front end can point at it.
struct Place {
  std::string file;      ///< as the job or the scenario names it; empty for an option
  std::size_t line = 0;  ///< from 1, and the row in a workbook; 0 if no one line is meant
  std::string key;       ///< such as "inputs.rho.half_width" or "--pilot"; may be empty

  bool operator==(const Place&) const = default;
};

/// Something that did not stop the run, and that its user should read.
struct Warning {
  std::string text;  ///< complete in itself: it names the place too
  Place place;

  bool operator==(const Warning&) const = default;
};

/// What the caller supplied breaks a rule. The message says where, which input, what value and
/// what rule: "input 'rho': half_width is -0.1, but it must not be negative".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const std::string& message, Place place)
      : std::runtime_error(message), place_(std::make_shared<const Place>(std::move(place))) {}

  /// The place that the message names, as fields. Empty for a model that was built in code.
  [[nodiscard]] Place place() const { return place_ ? *place_ : Place(); }

 private:
  std::shared_ptr<const Place> place_;  // copying an exception must not throw
};

/// The input was sound but the run did not finish: a failed write, an interruption.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The run ended because a StopRequest asked it to. A checkpoint, if it has one, is saved.
class Interrupted : public RunError {
 public:
  using RunError::RunError;
};

}  // namespace gumshoe
