#include "app/serve/http/job_process.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <utility>

#include "app/serve/http/connection.hpp"

namespace gumshoe::app::serve {
namespace {

constexpr std::size_t kMostAnswerMebibytes = 128;

class JobProcess {
 public:
  explicit JobProcess(std::vector<std::string> command) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return;
    channel_ = ends[0];
    std::vector<char*> arguments(command.size() + 1);
    for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const int stream : {0, 1}) posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    if (posix_spawn(&id_, "/proc/self/exe", &actions, nullptr, arguments.data(), environ) != 0)
      id_ = 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
  }
  JobProcess(const JobProcess&) = delete;
  JobProcess& operator=(const JobProcess&) = delete;
  ~JobProcess() {
    if (running() && kill(id_, SIGKILL) == 0) wait();
    close(channel_);
  }

  [[nodiscard]] bool running() const { return id_ > 0; }
  [[nodiscard]] int channel() const { return channel_; }
  /// The exit status, or -1 after a signal.
  int wait() {
    int status = -1;
    waitpid(std::exchange(id_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  pid_t id_ = 0;
  int channel_ = -1;
};

Refusal ending_of(int status, const Site& site) {
  if (status == kAnswered) return {200};
  if (status == kRefused) return {400};
  if (status == kBroke) return {500};
  // A thread that finds no memory cannot report it.
  return {500, fmt::format("the job ended abruptly. It may have needed more memory than this "
                           "server's limit of {} MiB",
                           site.max_memory)};
}

}  // namespace

Refusal run_in_process(const Site& site, const std::string& call, std::string_view request,
                       int client, const std::function<bool(std::string_view)>& pass_on) {
  const auto deadline = Clock::now() + std::chrono::seconds(site.max_seconds);
  std::vector<std::string> command = site.worker;
  command.push_back(call);
  JobProcess process(command);
  if (!process.running()) return {503, "the server could not start a process for the job"};
  // The process reads all of it before it does anything else.
  send(process.channel(), request.data(), request.size(), MSG_NOSIGNAL);
  shutdown(process.channel(), SHUT_WR);

  std::array<char, 1U << 16U> bytes{};
  std::size_t written = 0;
  while (Clock::now() < deadline) {
    std::array<pollfd, 2> watched{{{process.channel(), POLLIN, 0}, {client, POLLRDHUP, 0}}};
    if (poll(watched.data(), watched.size(), milliseconds_until(deadline)) <= 0) continue;
    if (watched[1].revents != 0) return {400, "the job was cancelled"};
    const ssize_t size = read(process.channel(), bytes.data(), bytes.size());
    if (size <= 0) return ending_of(process.wait(), site);
    written += size;
    if (written > kMostAnswerMebibytes << 20U) {
      return {400, fmt::format("the result is larger than this server's limit of {} MiB",
                               kMostAnswerMebibytes)};
    }
    if (!pass_on({bytes.data(), static_cast<std::size_t>(size)}))
      return {400, "the job was cancelled"};
  }
  return {400, fmt::format("the job took longer than this server's limit of {} s. The gumshoe "
                           "command has no such limit",
                           site.max_seconds)};
}

}  // namespace gumshoe::app::serve
