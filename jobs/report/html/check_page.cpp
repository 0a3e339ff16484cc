#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/check_text.hpp"

namespace gumshoe::jobs::html {

Plots check_picture(const Json& result) {
  return claims_plot(result);
}

void add_check(Page& page, const Json& result) {
  page.chapter("Published figures");
  page.add(check_text(result));
}

}  // namespace gumshoe::jobs::html
