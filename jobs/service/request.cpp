#include "jobs/service/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/read/files/job_files.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs::service {
namespace {

constexpr int kDeepestRequest = 8;
// A look-up in an object is linear, so reading many keys takes quadratic time.
constexpr std::size_t kMostRequestKeys = 2000;

std::string from_base64(const Json& encoded, const std::string& name) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto refuse = [&] {
    throw InputError(fmt::format("the file {} is not in base64", in_quotes(name)), {name});
  };
  if (!encoded.is_string()) refuse();
  std::string_view text = encoded.get_ref<const std::string&>();
  text = text.substr(0, text.find_last_not_of("=\r\n") + 1);
  std::string bytes;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char c : text) {
    if (c == '\n' || c == '\r') continue;
    const std::size_t digit = kDigits.find(c);
    if (digit == kNowhere) refuse();
    bits = bits << 6U | static_cast<unsigned>(digit);
    held += 6;
    if (held < 8) continue;
    held -= 8;
    bytes += static_cast<char>(bits >> held);
  }
  if (held == 6) refuse();
  return bytes;
}

}  // namespace

Json read_request(std::string_view text) {
  std::size_t keys = 0;
  const auto modest = [&](int depth, Json::parse_event_t event, const Json&) {
    if (depth > kDeepestRequest) throw InputError("the request is nested too deeply");
    if (event == Json::parse_event_t::key && ++keys > kMostRequestKeys)
      throw InputError(fmt::format("the request has more than {} keys", kMostRequestKeys));
    return true;
  };
  Json request = Json::parse(text, modest, false);
  if (!request.is_object()) throw InputError("the request is not a JSON object in UTF-8");
  return request;
}

Files files_of(const Json& request) {
  Files files;
  const auto sent = request.find("files");
  if (sent == request.end() || sent->is_null()) return files;
  if (!sent->is_object())
    throw InputError("the request's 'files' must give each file's bytes in base64, by its name");
  for (const auto& [name, encoded] : sent->items()) {
    if (has_job_file(files, name))
      throw InputError(fmt::format("the request has two files {}", in_quotes(name)), {name});
    files.memory[name] = from_base64(encoded, name);
  }
  return files;
}

Job job_of(const Json& request) {
  const std::vector<std::string> known = {"scenario", "files", "name"};
  for (const auto& [key, value] : request.items()) {
    if (std::ranges::count(known, key) > 0) continue;
    throw InputError(
        fmt::format("{} is no key of a request.{}", in_quotes(key), suggestion(key, known)));
  }
  const Json scenario = request.value("scenario", Json());
  const Json name = request.value("name", Json("scenario.toml"));
  if (!scenario.is_string()) throw InputError("the request needs 'scenario': its TOML, as a text");
  if (!name.is_string()) throw InputError("the request's 'name' must be a text");
  Job job{.inputs = {name.get<std::string>()}, .files = files_of(request)};
  const std::string& path = job.inputs[0];
  if (has_job_file(job.files, path) && read_job_file(job.files, path).bytes != text_at(scenario))
    throw InputError(fmt::format("a file has the scenario's own name, {}", in_quotes(path)),
                     {path});
  job.files.memory[path] = text_at(scenario);
  return job;
}

}  // namespace gumshoe::jobs::service
