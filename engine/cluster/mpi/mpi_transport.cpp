#include <dlfcn.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "engine/cluster/transport.hpp"

namespace gumshoe::engine {
namespace {

// MPI counts in int, so long messages go in pieces. A short piece is the last.
constexpr std::size_t kPiece = std::size_t{1} << 30U;

const std::function<void()>* on_failed_start = nullptr;

class MpiTransport : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void send(int to, const std::string& bytes) override {
    for (std::size_t at = 0; at <= bytes.size(); at += kPiece) {
      const auto length = static_cast<int>(std::min(kPiece, bytes.size() - at));
      MPI_Send(bytes.data() + at, length, MPI_BYTE, to, 0, MPI_COMM_WORLD);
    }
  }

  std::string receive(int from) override {
    std::string bytes;
    for (int length = kPiece; length == kPiece;) {
      length = wait_for(from);
      bytes.resize(bytes.size() + length);
      MPI_Recv(bytes.data() + bytes.size() - length, length, MPI_BYTE, from, 0, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
    }
    return bytes;
  }

 private:
  // A long wait sleeps, which leaves the core to any rank that shares it.
  static int wait_for(int from) {
    constexpr int kEagerLooks = 2000;
    MPI_Status status;
    for (int looks = 0, arrived = 0; arrived == 0; looks = std::min(looks + 1, kEagerLooks)) {
      if (looks == kEagerLooks) std::this_thread::sleep_for(std::chrono::microseconds(100));
      MPI_Iprobe(from, 0, MPI_COMM_WORLD, &arrived, &status);
    }
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    return length;
  }

  int rank_ = 0;
  int size_ = 1;
};

}  // namespace
}  // namespace gumshoe::engine

extern "C" gumshoe::engine::Transport* gumshoe_start_mpi(const std::function<void()>& on_abort) {
  gumshoe::engine::on_failed_start = &on_abort;
  auto* transport = new gumshoe::engine::MpiTransport();
  gumshoe::engine::on_failed_start = nullptr;
  return transport;
}

#ifdef OPEN_MPI
// No error handler can be set before MPI_Init, and when that fails Open MPI ends the process with
// status 1, which is that of a check that disagrees. It does so through this function, which the
// dynamic linker finds here first.
extern "C" int ompi_mpi_abort(MPI_Comm communicator, int status) {
  if (gumshoe::engine::on_failed_start != nullptr) (*gumshoe::engine::on_failed_start)();
  return reinterpret_cast<int (*)(MPI_Comm, int)>(dlsym(RTLD_NEXT, "ompi_mpi_abort"))(communicator,
                                                                                      status);
}
#endif
