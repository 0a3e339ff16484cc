#include "app/serve/http/connection.hpp"

#include <poll.h>

#include <algorithm>

namespace gumshoe::app::serve {
namespace {

bool becomes_ready(int socket, short event, Clock::time_point deadline) {
  pollfd wanted{socket, event, 0};
  return Clock::now() < deadline && poll(&wanted, 1, milliseconds_until(deadline)) > 0;
}

}  // namespace

int milliseconds_until(Clock::time_point deadline) {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
  return std::max(0, static_cast<int>(left.count()));
}

// Closing on unread bytes resets the connection, and a client that is still sending would never
// learn why it was refused.
Connection::~Connection() {
  shutdown(socket_, SHUT_WR);
  deadline_ = Clock::now() + std::chrono::seconds(2);
  while (receive() > 0) {
  }
  close(socket_);
}

void Connection::allow(std::size_t bytes, std::chrono::seconds time) {
  allowance_ = bytes;
  deadline_ = Clock::now() + time;
}

ssize_t Connection::receive() {
  if (!becomes_ready(socket_, POLLIN, deadline_)) return -1;
  return recv(socket_, buffer_.data(), buffer_.size(), MSG_DONTWAIT);
}

ssize_t Connection::read(char* bytes, std::size_t size) {
  if (exhausted()) return -1;
  if (unread_.empty()) {
    const ssize_t received = receive();
    if (received <= 0) return received;
    unread_ = {buffer_.data(), static_cast<std::size_t>(received)};
  }
  const std::size_t taken = unread_.copy(bytes, std::min(size, allowance_));
  unread_.remove_prefix(taken);
  allowance_ -= taken;
  return static_cast<ssize_t>(taken);
}

ssize_t Connection::write(const char* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const auto start = Clock::now();
    if (!becomes_ready(socket_, POLLOUT, start + time_to_write_)) return -1;
    time_to_write_ -= Clock::now() - start;
    const ssize_t sent = send(socket_, bytes + done, size - done, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN) return -1;
    done += std::max<ssize_t>(sent, 0);
  }
  return static_cast<ssize_t>(size);
}

}  // namespace gumshoe::app::serve
