#pragma once

#include <httplib.h>

#include <array>
#include <chrono>

namespace gumshoe::app::serve {

using Clock = std::chrono::steady_clock;

/// For poll(): never negative.
int milliseconds_until(Clock::time_point deadline);

/// One client's socket, for one request. httplib would read headers and chunks without end, and
/// wait afresh for each byte; here each part of a request has its bytes and its time.
class Connection : public httplib::Stream {
 public:
  explicit Connection(int socket) : socket_(socket) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  /// For all that is read from here on.
  void allow(std::size_t bytes, std::chrono::seconds time);
  [[nodiscard]] bool exhausted() const { return allowance_ == 0; }

  ssize_t read(char* bytes, std::size_t size) override;
  ssize_t write(const char* bytes, std::size_t size) override;
  [[nodiscard]] bool is_readable() const override { return true; }
  [[nodiscard]] bool is_writable() const override { return true; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] socket_t socket() const override { return socket_; }

 private:
  ssize_t receive();

  int socket_;
  std::size_t allowance_ = 0;
  Clock::time_point deadline_;
  Clock::duration time_to_write_ = std::chrono::minutes(2);
  std::array<char, 1U << 16U> buffer_{};
  std::string_view unread_;
};

}  // namespace gumshoe::app::serve
