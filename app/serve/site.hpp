#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace gumshoe::app::serve {

/// How the process of a job ends once it has written its whole answer.
enum WorkerStatus { kAnswered = 0, kRefused = 2, kBroke = 3 };

/// All that the program tells the HTTP module, which knows nothing of jobs.
struct Site {
  std::string host = "127.0.0.1";
  int port = 0;
  std::vector<std::string> allowed_hosts;
  std::size_t max_body = 32;      ///< MiB
  std::size_t max_memory = 1024;  ///< MiB, for each job
  int max_seconds = 300;
  int max_jobs = 12;

  std::map<std::string, std::string> pages;  ///< by their names
  /// The arguments of this program that answer a call, whose name is added to them.
  std::vector<std::string> worker;
  /// Called with the page's address once connections are taken.
  std::function<void(const std::string& address, bool on_loopback)> listening;
};

/// The module's one entry. It serves until the process ends, or says why it cannot.
using ServeHttp = void(const Site& site, std::string& failure);

}  // namespace gumshoe::app::serve
