#pragma once

#include <httplib.h>

#include <optional>

#include "app/serve/site.hpp"

namespace gumshoe::app::serve {

struct Refusal {
  int status = 0;
  std::string message;  ///< the server's own words, which need no escaping

  /// In the form of a job's errors, on one line.
  [[nodiscard]] std::string json() const;
};

/// Decides from its headers alone whether a request is let in.
class Guard {
 public:
  /// `listener` is bound.
  Guard(const Site& site, int listener);

  [[nodiscard]] std::optional<Refusal> check(const httplib::Request& request) const;
  [[nodiscard]] Refusal too_large() const;
  [[nodiscard]] bool on_loopback() const { return on_loopback_; }
  /// Of the page, with the token.
  [[nodiscard]] const std::string& address() const { return address_; }

 private:
  [[nodiscard]] bool is_own_name(const std::string& name) const;
  [[nodiscard]] bool is_own_origin(const httplib::Request& request) const;
  [[nodiscard]] bool has_token(const httplib::Request& request) const;

  std::size_t max_body_;
  std::vector<std::string> own_names_ = {"localhost", "127.0.0.1", "[::1]"};
  std::vector<std::string> proxy_names_;
  std::string token_;
  std::string address_;
  bool on_loopback_ = false;
};

}  // namespace gumshoe::app::serve
