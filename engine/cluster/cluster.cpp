#include "engine/cluster/cluster.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "engine/cluster/launcher.hpp"
#include "engine/store/bytes.hpp"

namespace gumshoe::engine {
namespace {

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
  bool last = false;

  [[nodiscard]] std::string encoded() const {
    return ByteWriter().word(outcome.status).text(outcome.message).text(bytes).flag(last).take();
  }
  static Message decoded(std::string_view encoded) {
    ByteReader in(encoded);
    return {
        {static_cast<int>(in.word()), std::string(in.text())}, std::string(in.text()), in.flag()};
  }
};

}  // namespace

Cluster Cluster::join(const std::function<bool()>& needs_all,
                      const std::function<void(const std::string&)>& end) {
  const std::optional<Launcher> launcher = Launcher::find();
  if (!launcher || (!launcher->offers_mpi && !needs_all())) return {};
  if (!launcher->offers_mpi)
    throw InputError(
        launcher->complaint("it was started without PMIx, so it cannot reach the others"));
  auto* start = reinterpret_cast<StartMpi*>(dlsym(load_mpi_module(), "gumshoe_start_mpi"));
  Cluster cluster(std::unique_ptr<Transport>(
      start([&] { end(launcher->complaint("MPI could not start under it")); })));
  if (cluster.size() == launcher->tasks.value_or(cluster.size())) return cluster;
  if (cluster.size() == 1 && !needs_all()) return cluster;
  throw InputError(launcher->complaint(fmt::format("MPI finds {}", cluster.size())));
}

// Up a binomial tree to rank 0, and down again. A failure takes the place of the data, so a rank
// that has failed can meet the others wherever they are.
std::string Cluster::exchange(std::string bytes, const Combine& combine, const Outcome& own,
                              bool last) {
  Message message{own, std::move(bytes), last};
  int distance = 1;
  for (; distance < size() && rank() % (2 * distance) == 0; distance *= 2) {
    if (rank() + distance >= size()) continue;
    Message higher = Message::decoded(transport_->receive(rank() + distance));
    if (message.outcome.status != 0) continue;
    if (higher.outcome.status != 0) {
      message = std::move(higher);
      continue;
    }
    if (higher.last != message.last) {
      message = {{2, "the ranks were not given the same run: one has ended, and another has not"}};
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
  if (!failure_ && size() > 1) bytes = exchange(std::move(bytes), combine, {}, false);
  if (failure_) throw RunError(failure_->message);
  return bytes;
}

std::string Cluster::from_first(std::string bytes) {
  return all_reduce(std::move(bytes),
                    [](const std::string& lower, const std::string&) { return lower; });
}

Outcome Cluster::finish(const Outcome& own) {
  if (size() == 1) return own;
  const auto nothing = [](const std::string&, const std::string&) { return std::string(); };
  if (!failure_) exchange({}, nothing, own, true);
  return failure_.value_or(own);
}

}  // namespace gumshoe::engine
