#include "app/serve/http/guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gumshoe::app::serve {
namespace {

std::string random_token() {
  std::array<unsigned char, 24> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0)
    throw std::runtime_error("the system gives no random bytes for the token");
  std::string token;
  for (const unsigned char byte : bytes) token += fmt::format("{:02x}", byte);
  return token;
}

// In a time that does not tell how much of a guess was right.
bool is_same_secret(std::string_view given, std::string_view secret) {
  if (given.size() != secret.size()) return false;
  int difference = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) difference |= given[i] ^ secret[i];
  return difference == 0;
}

// Without its port, which a tunnel changes.
std::string host_name(std::string authority) {
  const std::size_t last = authority.find_last_not_of("0123456789");
  if (last != std::string::npos && authority[last] == ':') authority.erase(last);
  for (char& c : authority) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return authority;
}

bool is_numeric_address(const std::string& name) {
  in6_addr ignored{};
  if (!name.starts_with('[')) return inet_pton(AF_INET, name.c_str(), &ignored) == 1;
  return name.ends_with(']') &&
         inet_pton(AF_INET6, name.substr(1, name.size() - 2).c_str(), &ignored) == 1;
}

}  // namespace

std::string Refusal::json() const {
  return R"({"error":{"message":")" + message + "\",\"file\":null,\"line\":null,\"key\":null}}\n";
}

Guard::Guard(const Site& site, int listener) : max_body_(site.max_body), token_(random_token()) {
  sockaddr_storage bound{};
  socklen_t size = sizeof bound;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getsockname(listener, reinterpret_cast<sockaddr*>(&bound), &size);
  getnameinfo(reinterpret_cast<sockaddr*>(&bound), size, host.data(), host.size(), port.data(),
              port.size(), NI_NUMERICHOST | NI_NUMERICSERV);
  const std::string numeric = host.data();
  on_loopback_ = numeric.starts_with("127.") || numeric == "::1";
  std::string shown = site.host.find(':') == std::string::npos ? site.host : '[' + site.host + ']';
  if (numeric == "0.0.0.0" || numeric == "::") shown = numeric == "::" ? "[::1]" : "127.0.0.1";
  address_ = fmt::format("http://{}:{}/?token={}", shown, port.data(), token_);

  own_names_.push_back(host_name(shown));
  if (!on_loopback_ && gethostname(host.data(), host.size() - 1) == 0)
    own_names_.push_back(host_name(host.data()));
  for (const std::string& name : site.allowed_hosts) proxy_names_.push_back(host_name(name));
}

// A foreign site can point its own name at this machine; it cannot do that with a number.
bool Guard::is_own_name(const std::string& name) const {
  return std::ranges::count(own_names_, name) + std::ranges::count(proxy_names_, name) > 0 ||
         (!on_loopback_ && is_numeric_address(name));
}

bool Guard::is_own_origin(const httplib::Request& request) const {
  if (!request.has_header("Origin")) return true;
  const std::string origin = request.get_header_value("Origin");
  if (!origin.starts_with("http://") && !origin.starts_with("https://")) return false;
  const std::string authority = origin.substr(origin.find('/') + 2);
  return authority == request.get_header_value("Host") ||
         std::ranges::count(proxy_names_, host_name(authority)) > 0;
}

bool Guard::has_token(const httplib::Request& request) const {
  return is_same_secret(request.get_header_value("Authorization"), "Bearer " + token_) ||
         (request.path == "/" && is_same_secret(request.get_param_value("token"), token_));
}

Refusal Guard::too_large() const {
  return {413, fmt::format("the request is larger than this server's limit of {} MiB", max_body_)};
}

std::optional<Refusal> Guard::check(const httplib::Request& request) const {
  if (request.get_header_value_count("Host") != 1 ||
      !is_own_name(host_name(request.get_header_value("Host"))))
    return Refusal{403, "this server is not known by that name; --allow-host adds one"};
  if (!is_own_origin(request)) return Refusal{403, "another site's page may not call this server"};
  const bool reads = request.method == "GET" || request.method == "HEAD";
  // Scripts and styles are the same for everyone, and a browser sends no token for them.
  if (reads && (request.path.ends_with(".js") || request.path.ends_with(".css"))) return {};
  if (!has_token(request)) {
    return Refusal{401,
                   "the token is missing or wrong. Open the whole address that 'gumshoe serve' "
                   "printed; it is new at each start"};
  }
  if (reads) return {};
  if (request.method != "POST") return Refusal{405, "only GET and POST are served"};
  if (request.has_header("Content-Encoding"))
    return Refusal{415, "a request must not be compressed"};
  if (!request.has_header("Content-Length") && !request.has_header("Transfer-Encoding"))
    return Refusal{411, "a request must state its length"};
  if (request.get_header_value<std::uint64_t>("Content-Length") > max_body_ << 20U)
    return too_large();
  return {};
}

}  // namespace gumshoe::app::serve
