#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/words/coverage.hpp"
#include "jobs/read/table/words/senses.hpp"

namespace gumshoe::jobs {

/// What a title, a footnote or a remark says that could bear on a figure.
struct Statement {
  StatedCoverage coverage;
  Senses senses;
  std::vector<std::string> units;  ///< those that follow no number: "in mV", but not "at 53 Hz"

  bool scales = false;                 ///< "× 1000"
  bool qualifies_uncertainty = false;  ///< "Uncertainties in …", with words that are not known
  bool correlates = false;             ///< it speaks of a correlation
  bool sets_a_number =
      false;  ///< one without a unit, which is no k and numbers nothing: "Factor: 2"

  [[nodiscard]] bool of_uncertainty() const { return senses.has(Sense::uncertainty); }
  [[nodiscard]] bool says_expanded() const;
  [[nodiscard]] bool says_standard() const;
  [[nodiscard]] bool excludes() const;
};

Statement read_statement(std::string_view text);

/// Whether a note on a laboratory calls it the pilot or a link, which changes no figure.
bool speaks_of_a_role(std::string_view text);

}  // namespace gumshoe::jobs
