#include <fcntl.h>
#include <fmt/core.h>

#include <atomic>

#include "app/serve/http/connection.hpp"
#include "app/serve/http/job_process.hpp"

namespace gumshoe::app::serve {
namespace {

using httplib::Request;
using httplib::Response;
using namespace std::chrono_literals;

constexpr std::size_t kHeaderBytes = 32U << 10U;
// Beside those of the jobs: for the page's files, for refusals, and for a browser's idle sockets.
constexpr int kSpareThreads = 64;
constexpr const char* kJson = "application/json";
constexpr const char* kPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

// httplib gives a handler no way to its connection.
thread_local Connection* current_connection = nullptr;

void refuse(const Request& request, Response& response, const Refusal& refusal) {
  response.status = refusal.status;
  if (refusal.status == 401) response.set_header("WWW-Authenticate", "Bearer");
  if (refusal.status == 429) response.set_header("Retry-After", "1");
  if (request.path == "/") {
    response.set_content("gumshoe: " + refusal.message + ".\n", "text/plain; charset=utf-8");
  } else {
    response.set_content(refusal.json(), kJson);
  }
}

class PageServer : public httplib::Server {
 public:
  explicit PageServer(const Site& site) : site_(&site) {
    new_task_queue = [&site] { return new httplib::ThreadPool(site.max_jobs + kSpareThreads); };
    set_tcp_nodelay(true);
    // httplib's own choice, SO_REUSEPORT, would let a second server share the port unnoticed.
    set_socket_options([](int listener) {
      const int on = 1;
      setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
      fcntl(listener, F_SETFD, FD_CLOEXEC);
    });
    set_default_headers({{"Content-Security-Policy", kPolicy},
                         {"X-Content-Type-Options", "nosniff"},
                         {"Referrer-Policy", "no-referrer"},
                         {"Cross-Origin-Resource-Policy", "same-origin"},
                         {"Cache-Control", "no-store"}});
    set_pre_routing_handler([this](const auto& in, auto& out) { return admit(in, out); });
    Post("/api/([a-z]{1,20})", [this](const Request& in, Response& out) { call(in, out); });
    set_error_handler(Handler([this](const auto& in, auto& out) { explain(in, out); }));
  }

  void serve() {
    errno = 0;
    if (!bind_to_port(site_->host, site_->port)) {
      throw std::runtime_error(fmt::format("cannot listen on {}, port {}: {}", site_->host,
                                           site_->port,
                                           errno != 0 ? std::strerror(errno) : "no such address"));
    }
    ::listen(svr_sock_, SOMAXCONN);  // httplib's queue of 5 would keep a sixth client waiting
    guard_ = std::make_unique<Guard>(*site_, svr_sock_);
    site_->listening(guard_->address(), guard_->on_loopback());
    listen_after_bind();
  }

 private:
  bool process_and_close_socket(socket_t socket) override {
    Connection connection(socket);
    connection.allow(kHeaderBytes, 10s);
    current_connection = &connection;
    bool closed = false;
    const bool served = process_request(connection, true, closed, [](Request& request) {
      // Every body is JSON. An answer goes whole, and plain: Brotli takes longer than most jobs.
      for (const char* name : {"Content-Type", "Accept-Encoding"}) request.headers.erase(name);
      request.ranges.clear();
    });
    current_connection = nullptr;
    return served;
  }

  HandlerResponse admit(const Request& request, Response& response) const {
    if (const auto refusal = guard_->check(request)) {
      refuse(request, response, *refusal);
    } else if (request.method != "POST") {
      send_page(request, response);
    } else {
      current_connection->allow((site_->max_body << 20U) + 1, 120s);
      return HandlerResponse::Unhandled;
    }
    return HandlerResponse::Handled;
  }

  void send_page(const Request& request, Response& response) const {
    const std::string& path = request.path;
    const auto page = site_->pages.find(path.size() < 2 ? "index.html" : path.substr(1));
    if (page == site_->pages.end()) return refuse(request, response, {404, "no such address"});
    const char* type = path.ends_with(".js")    ? "javascript"
                       : path.ends_with(".css") ? "css"
                                                : "html";
    response.set_content(page->second, fmt::format("text/{}; charset=utf-8", type));
  }

  // For what httplib refuses by itself.
  void explain(const Request& request, Response& response) const {
    if (!response.body.empty()) return;
    Refusal refusal{response.status,
                    response.status == 404 ? "no such address" : "the request cannot be read"};
    if (current_connection->exhausted()) refusal = guard_->too_large();
    if (current_connection->exhausted() && !request.has_header("REMOTE_ADDR"))
      refusal = {431, "the request's headers are too large"};
    refuse(request, response, refusal);
  }

  void call(const Request& request, Response& response) {
    const bool has_room = jobs_++ < site_->max_jobs;
    const std::shared_ptr<void> place(nullptr, [this](void*) { --jobs_; });
    if (!has_room) {
      return refuse(request, response,
                    {429, fmt::format("the server is at its limit of jobs at once, which is {}. "
                                      "Try again in a moment",
                                      site_->max_jobs)});
    }
    const std::string name = request.matches[1];
    const int client = current_connection->socket();
    if (name != "evaluate") return answer_whole(name, request, client, response);
    // The status is sent before the job runs, so its last line tells how it ended.
    response.set_chunked_content_provider(
        "application/x-ndjson",
        [this, name, client, place, &request](std::size_t, httplib::DataSink& sink) {
          const auto pass_on = [&](std::string_view bytes) {
            return sink.write(bytes.data(), bytes.size());
          };
          const Refusal ending = run_in_process(*site_, name, request.body, client, pass_on);
          if (!ending.message.empty()) pass_on('\n' + ending.json());
          sink.done();
          return true;
        });
  }

  void answer_whole(const std::string& name, const Request& request, int client,
                    Response& response) const {
    const Refusal ending =
        run_in_process(*site_, name, request.body, client, [&](std::string_view bytes) {
          response.body += bytes;
          return true;
        });
    if (!ending.message.empty()) return refuse(request, response, ending);
    response.status = ending.status;
    const bool is_archive = name == "archive" && ending.status == 200;
    response.set_header("Content-Type", is_archive ? "application/zip" : kJson);
  }

  const Site* site_;
  std::unique_ptr<Guard> guard_;
  std::atomic<int> jobs_ = 0;
};

}  // namespace

extern "C" ServeHttp gumshoe_serve_http;

void gumshoe_serve_http(const Site& site, std::string& failure) {
  try {
    // Jobs share the cores, so a thread that waits must not spin.
    setenv("OMP_WAIT_POLICY", "passive", 0);
    PageServer(site).serve();
    failure = "the server can take no more connections";
  } catch (const std::exception& error) {
    failure = error.what();
  }
}

}  // namespace gumshoe::app::serve
