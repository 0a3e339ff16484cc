#pragma once

#include "jobs/report/html/page.hpp"

namespace gumshoe::jobs::html {

// What each kind of result puts on its page: the picture beside its findings, and its chapters.
// A link counts as a comparison.
Plots model_picture(const Json& result);
void add_model(Page& page, const Json& result);

Plots comparison_picture(const Json& result);
void add_comparison(Page& page, const Json& result);

Plots study_picture(const Json& result);
void add_study(Page& page, const Json& result);

Plots check_picture(const Json& result);
void add_check(Page& page, const Json& result);

}  // namespace gumshoe::jobs::html
