#pragma once

#include "gumshoe/job.hpp"
#include "jobs/service/service.hpp"

namespace gumshoe::jobs::service {

/// Refuses a scenario that states more trials than the limit. Throws InputError.
void check_trials(const Job& job, const Limits& limits);

/// As run(), but it throws InputError as soon as the progress shows that the time will not do.
Report limited_run(Job job, const Limits& limits,
                   const std::function<void(const Progress&)>& progress = {});
/// The same for a first look: see GivenOptions::draft.
Report limited_draft(Job job, const Limits& limits);

}  // namespace gumshoe::jobs::service
