#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/study_text.hpp"

namespace gumshoe::jobs::html {

Plots study_picture(const Json& result) {
  Plots plots = study_plots(result);
  if (!plots.empty()) plots.erase(plots.begin() + 1, plots.end());
  return plots;
}

void add_study(Page& page, const Json& result) {
  constexpr std::size_t kMostRows = 2000;
  if (Plots plots = study_plots(result); plots.size() > 1) {
    plots.erase(plots.begin());
    page.chapter("More curves");
    page.add(std::move(plots));
  }
  page.chapter("Table");
  page.add(study_text(result, items_at(result, "study.rows").size() <= kMostRows));
}

}  // namespace gumshoe::jobs::html
