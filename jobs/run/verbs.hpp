#pragma once

#include <chrono>
#include <filesystem>
#include <vector>

#include "gumshoe/job.hpp"
#include "jobs/options/options.hpp"
#include "jobs/report/csv/csv.hpp"

namespace gumshoe::jobs {

/// For the verbs run, compare and link.
Report run_scenario(const Job& job, const GivenOptions& given, const Control& control);
Report run_check(const Job& job, const GivenOptions& given, const Control& control);
Report stored_report(const Job& job, const Control& control);
Report pack_samples(const Job& job, const Control& control);

/// Calls Control::start, if there is one. `names` are those of the files read.
void announce(const Job& job, const Control& control,
              const std::vector<std::filesystem::path>& names, const std::vector<CsvTable>& tables);

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace gumshoe::jobs
