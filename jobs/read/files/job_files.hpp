#pragma once

#include <filesystem>

#include "gumshoe/files.hpp"
#include "jobs/read/text/source_file.hpp"

namespace gumshoe::jobs {

/// The one way in which a job reads a file. Throws InputError.
SourceFile read_job_file(const Files& files, const std::filesystem::path& name);

bool has_job_file(const Files& files, const std::filesystem::path& name);

/// Where that file is on the disk; empty if it is in memory, or if the job has no folder.
std::filesystem::path path_on_disk(const Files& files, const std::filesystem::path& name);

}  // namespace gumshoe::jobs
