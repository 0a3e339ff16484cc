#include "engine/cluster/launcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

struct LauncherSign {
  const char* size;
  const char* name;
};

// The innermost first: an mpirun within a job of Slurm inherits the variables of srun.
constexpr auto kLauncherSigns =
    std::to_array<LauncherSign>({{"OMPI_COMM_WORLD_SIZE", "Open MPI's mpirun"},
                                 {"MV2_COMM_WORLD_SIZE", "MVAPICH's launcher"},
                                 {"PMI_SIZE",
                                  "a launcher that speaks PMI (MPICH's, Intel MPI's, "
                                  "or srun --mpi=pmi2)"},
                                 {"SLURM_STEP_NUM_TASKS", "srun"}});

bool is_set(const char* name) {
  return std::getenv(name) != nullptr;
}

}  // namespace

std::optional<Launcher> Launcher::find() {
  const char* given = std::getenv("GUMSHOE_MPI");
  const std::string_view choice = given != nullptr ? given : "";
  if (choice == "off") return std::nullopt;
  if (!choice.empty() && choice != "on")
    throw InputError(fmt::format("GUMSHOE_MPI is '{}', but it must be 'on' or 'off'", choice));
  for (const auto& [variable, name] : kLauncherSigns) {
    const char* size = std::getenv(variable);
    if (size == nullptr) continue;
    const long tasks = std::atol(size);
    if (tasks <= 1) return std::nullopt;
    const bool has_pmi =
        std::ranges::any_of(std::array{"PMIX_RANK", "PMI_RANK", "PMI_FD", "PMI_PORT"}, is_set);
    return Launcher{name, tasks, has_pmi || choice == "on" || std::string_view(name) != "srun"};
  }
  if (is_set("PMIX_RANK") || choice == "on") return Launcher{"a launcher"};
  return std::nullopt;
}

std::string Launcher::complaint(const std::string& cause) const {
  return fmt::format(
      "this is one of {} tasks of {}, but {}. To share one run, start it with 'srun --mpi=pmix', "
      "or "
      "with the mpirun of the MPI that gumshoe was built with. For each task to work alone, set "
      "GUMSHOE_MPI=off",
      tasks ? std::to_string(*tasks) : "several", name, cause);
}

}  // namespace gumshoe::engine
