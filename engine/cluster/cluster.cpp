#include "engine/cluster/cluster.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "engine/store/bytes.hpp"

namespace gumshoe::engine {
namespace {

// The ranks that a launcher says it started: Open MPI's mpirun, MPICH's, or Slurm's srun.
long launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::atol(size);
  }
  if (std::getenv("PMIX_RANK") == nullptr) return 1;
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr ? std::atol(tasks) : 2;
}

// Beside the program in a build tree, and in the library folder once installed.
void* load_mpi_module() {
  std::error_code error;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  std::string cause = "this gumshoe was built without MPI";
  for (const auto& place : {folder, folder / GUMSHOE_MODULE_FOLDER}) {
    const auto path = place / "libgumshoe_mpi.so";
    if (!std::filesystem::exists(path, error)) continue;
    // Open MPI's own plug-ins look its symbols up globally.
    if (void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL)) return module;
    cause = dlerror();
  }
  throw InputError(fmt::format("cannot run on several ranks: {}; use --shard instead", cause));
}

struct Message {
  Outcome outcome;
  std::string bytes;

  [[nodiscard]] std::string encoded() const {
    return ByteWriter().word(outcome.status).text(outcome.message).text(bytes).take();
  }
  static Message decoded(std::string_view encoded) {
    ByteReader in(encoded);
    return {{static_cast<int>(in.word()), std::string(in.text())}, std::string(in.text())};
  }
};

}  // namespace

Cluster Cluster::join() {
  if (launched_ranks() <= 1) return {};
  auto* start = reinterpret_cast<Transport* (*)()>(dlsym(load_mpi_module(), "gumshoe_start_mpi"));
  return Cluster(std::unique_ptr<Transport>(start()));
}

// Up a binomial tree to rank 0, and down again. A failure takes the place of the data, so a rank
// that has failed can meet the others wherever they are.
std::string Cluster::exchange(std::string bytes, const Combine& combine, const Outcome& own) {
  Message message{own, std::move(bytes)};
  int distance = 1;
  for (; distance < size() && rank() % (2 * distance) == 0; distance *= 2) {
    if (rank() + distance >= size()) continue;
    Message higher = Message::decoded(transport_->receive(rank() + distance));
    if (message.outcome.status != 0) continue;
    if (higher.outcome.status != 0) {
      message = std::move(higher);
      continue;
    }
    try {
      message.bytes = combine(message.bytes, higher.bytes);
    } catch (const std::exception& error) {
      message = {{3, error.what()}};
    }
  }
  if (rank() > 0) {
    transport_->send(rank() - distance, message.encoded());
    message = Message::decoded(transport_->receive(rank() - distance));
  }
  const std::string encoded = message.encoded();
  for (distance /= 2; distance > 0; distance /= 2) {
    if (rank() + distance < size()) transport_->send(rank() + distance, encoded);
  }
  if (message.outcome.status != 0) failure_ = message.outcome;
  return std::move(message.bytes);
}

std::string Cluster::all_reduce(std::string bytes, const Combine& combine) {
  if (!failure_ && size() > 1) bytes = exchange(std::move(bytes), combine, {});
  if (failure_) throw RunError(failure_->message);
  return bytes;
}

Outcome Cluster::finish(const Outcome& own) {
  if (size() == 1) return own;
  const auto nothing = [](const std::string&, const std::string&) { return std::string(); };
  if (!failure_) exchange({}, nothing, own);
  return failure_.value_or(own);
}

}  // namespace gumshoe::engine
