#pragma once

#include <string>
#include <vector>

#include "jobs/report/html/page.hpp"

// What each kind of result puts on its page. A link counts as a comparison.
namespace gumshoe::jobs::html {

Conclusions model_conclusions(const Json& result);
void add_model(Page& page, const Json& result);

Conclusions comparison_conclusions(const Json& result);
void add_comparison(Page& page, const Json& result);

Conclusions study_conclusions(const Json& result);
void add_study(Page& page, const Json& result);

Conclusions check_conclusions(const Json& result);
void add_check(Page& page, const Json& result);

struct NamedQuantity {
  std::string name;
  std::string unit;
  const Json* quantity;
};

/// Whether the GUM result of one quantity holds, by how much, and what to report.
Conclusion verdict_of(const NamedQuantity& named, const Json& result);
/// How many of `quantities` are validated, and how far off the worst is. `plural` names them.
Conclusion tally_of(const std::vector<NamedQuantity>& quantities, const std::string& plural);

/// One conclusion for each sort of quantity in a comparison or a link.
Conclusions comparison_verdicts(const Json& result);

/// "0.25 mg"
std::string with_unit(const std::string& figure, const std::string& unit);
/// The digits of u that figures are printed to.
int shown_digits(const Json& result);

}  // namespace gumshoe::jobs::html
