#include "gumshoe/job.hpp"

#include "engine/simd/simd.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/run/verbs.hpp"

namespace gumshoe {

void jobs::announce(const Job& job, const Control& control,
                    const std::vector<std::filesystem::path>& names,
                    const std::vector<CsvTable>& tables) {
  if (!control.start) return;
  Outline outline;
  for (const std::filesystem::path& name : names) {
    const std::filesystem::path path = path_on_disk(job.files, name);
    if (!path.empty()) outline.files.push_back(path);
  }
  for (const CsvTable& table : tables) {
    outline.tables.push_back(table.name);
    outline.headings.push_back(csv_text({table.name, table.header}));
  }
  control.start(outline);
}

Report run(const Job& job, const Control& control) {
  const jobs::GivenOptions given = jobs::read_options(job);
  // Refuses a wrong GUMSHOE_SIMD before any work.
  engine::active_simd();
  if (job.verb == Verb::pack) return jobs::pack_samples(job, control);
  if (job.verb != Verb::check && job.verb != Verb::report)
    return jobs::run_scenario(job, given, control);
  if (!control.samples.empty() || control.trials != nullptr || !control.checkpoint.empty() ||
      !control.merge.empty())
    throw InputError("a check or a report has no samples and no checkpoint");
  return job.verb == Verb::check ? jobs::run_check(job, given, control)
                                 : jobs::stored_report(job, control);
}

}  // namespace gumshoe
