#pragma once

#include <string>
#include <string_view>

#include "gumshoe/job.hpp"
#include "jobs/result/json.hpp"

// Each throws InputError for a request that is not as docs/page.md describes it.
namespace gumshoe::jobs::service {

Json read_request(std::string_view text);

/// "files": { NAME: BASE64 }
Files files_of(const Json& request);

/// The job that runs the text "scenario", under its "name", on the request's files alone.
Job job_of(const Json& request);

}  // namespace gumshoe::jobs::service
