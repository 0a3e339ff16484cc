#include "jobs/result/claim_words.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/read/text/printed_number.hpp"
#include "jobs/result/names.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {

std::string claim_scope_text(const Json& claim) {
  std::string text;
  for (const std::string& key : scope_keys()) {
    const std::string name = text_at(claim, key);
    if (!name.empty()) text += (text.empty() ? "" : ", ") + name;
  }
  return text;
}

std::string claim_computed_text(const Json& claim) {
  const Json& computed = json_at(claim, "computed");
  if (computed.is_null()) return "inf";
  if (!computed.is_number()) return computed.is_string() ? text_at(computed) : computed.dump();
  // One digit more than was published, and two where rounding up would hide a truncation.
  const int digits = json_at(claim, "truncated") == true ? 3 : 2;
  const double last_digit =
      2 * number_at(claim, "tolerance_parts.last_digit").value_or(0) /
      power_of_ten(static_cast<int>(number_at(claim, "placeholder_zeros").value_or(0)));
  return Rounding(last_digit, digits)(number_at(computed));
}

std::string claim_figure_text(const Json& claim) {
  const double times = number_at(claim, "times").value_or(1);
  return (times == 1 ? "" : fmt::format("{:g} × ", times)) + text_at(claim, "figure");
}

}  // namespace gumshoe::jobs
