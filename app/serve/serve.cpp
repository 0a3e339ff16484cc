#include "app/serve/serve.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <csignal>
#include <filesystem>

#include "app/serve/embedded.hpp"
#include "app/serve/site.hpp"
#include "app/serve/worker.hpp"
#include "app/terminal.hpp"
#include "gumshoe/error.hpp"
#include "jobs/service/service.hpp"

namespace gumshoe::app::serve {
namespace {

std::map<std::string, std::string> embedded_under(std::string_view folder) {
  std::map<std::string, std::string> files;
  for (const auto& [path, bytes] : embedded_files()) {
    if (path.starts_with(folder)) files.emplace(path.substr(folder.size()), bytes);
  }
  return files;
}

ServeHttp* load_http_module() {
  const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::string cause = "libgumshoe_http.so is missing; it is built where cpp-httplib is installed";
  for (const auto& place : {folder, folder / GUMSHOE_MODULE_FOLDER}) {
    const auto path = place / "libgumshoe_http.so";
    if (!std::filesystem::exists(path)) continue;
    if (void* module = dlopen(path.c_str(), RTLD_NOW))
      return reinterpret_cast<ServeHttp*>(dlsym(module, "gumshoe_serve_http"));
    cause = dlerror();
  }
  throw RunError("cannot serve the page: " + cause);
}

void open_browser(std::string address) {
  // Without a desktop, a text browser would take over the terminal.
  if (std::getenv("DISPLAY") == nullptr && std::getenv("WAYLAND_DISPLAY") == nullptr) return;
  std::string opener = "xdg-open";
  const std::array<char*, 3> arguments{opener.data(), address.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {0, 1, 2})
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  // In a group of its own, so that Ctrl-C ends the server and not the browser.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t ignored = 0;
  posix_spawnp(&ignored, opener.c_str(), &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
}

void add_site_flags(CLI::App& parser, Site& site) {
  const auto number = [&](const char* name, auto& value, int least, int most, const char* help) {
    parser.add_option(name, value, fmt::format("{} ({})", help, value))
        ->check(CLI::Range(least, most))
        ->option_text("N");
  };
  number("--port", site.port, 0, 65535, "0 takes a free one");
  parser.add_option("--host", site.host, "Where to listen (127.0.0.1: this machine alone)")
      ->option_text("ADDRESS");
  parser.add_option("--allow-host", site.allowed_hosts, "Another name of the server, as a proxy's")
      ->option_text("NAME");
  number("--max-body", site.max_body, 1, 1024, "MiB in one request");
  number("--max-memory", site.max_memory, 128, 1 << 20, "MiB for one job");
  number("--max-seconds", site.max_seconds, 1, 86400, "For one job");
  number("--max-jobs", site.max_jobs, 1, 256, "At once");
}

}  // namespace

int carry_out(const std::vector<std::string>& command) {
  Site site;
  bool no_browser = false;
  std::string call;
  CLI::App parser(kHelp, "gumshoe serve");
  add_site_flags(parser, site);
  parser.add_flag("--no-browser", no_browser, "Only print the address");
  parser.add_option("--answer", call)->group("");
  try {
    parser.parse(std::vector<std::string>(command.rbegin(), command.rend() - 2));
  } catch (const CLI::CallForHelp&) {
    print(parser.help());
    return 0;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}. See 'gumshoe serve --help'", error.what()));
  }
  if (!call.empty()) return answer_one_call(call, site, embedded_under("scenarios/"));
  if (site.host.empty()) throw InputError("--host needs an address");

  site.pages = embedded_under("app/serve/page/");
  site.pages["report.css"] = jobs::service::report_style();
  site.worker = {command[0], "serve", fmt::format("--max-memory={}", site.max_memory),
                 fmt::format("--max-seconds={}", site.max_seconds), "--answer"};
  site.listening = [&](const std::string& address, bool on_loopback) {
    if (parser.count("--host") > 0) {
      print_message("warning",
                    fmt::format("this server has no TLS: the token and the data travel "
                                "unencrypted. {} can reach it. For use over a network, put a "
                                "proxy that gives TLS in front of it",
                                on_loopback ? "Only this machine" : "Other machines"));
    }
    print(fmt::format("The page is served until Ctrl-C, at {}\n", address));
    if (!no_browser) open_browser(address);
  };
  // Nothing is kept, and the jobs end with their server.
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { std::_Exit(0); });
  std::string failure;
  load_http_module()(site, failure);
  throw RunError(failure);
}

}  // namespace gumshoe::app::serve
