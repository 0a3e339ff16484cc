#include "jobs/read/text/spellings.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// utf8proc sorts the accents of a letter in quadratic time. No word comes near this length.
constexpr std::size_t kLongestPiece = 1024;

// Text that is not UTF-8 is returned as it is.
std::string mapped(std::string_view text, unsigned options) {
  std::string result;
  while (!text.empty()) {
    std::size_t size = std::min(text.size(), kLongestPiece);
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) ++size;
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t length = utf8proc_map(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(size),
        &bytes, static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
    result += length < 0 ? text.substr(0, size)
                         : std::string_view(reinterpret_cast<const char*>(bytes), length);
    text.remove_prefix(size);
  }
  return result;
}

}  // namespace

std::string name_key(std::string_view name) {
  if (std::ranges::all_of(name, is_ascii)) return std::string(name);
  // The compatibility forms would also make one name of the points 10² and 102.
  return replace_all(mapped(name, 0), "\u00B5", "\u03BC");
}

std::string fold(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii)) return lower_case(text);
  // A raised capital comes out of the decomposition unfolded.
  return lower_case(mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK));
}

void Spellings::unify(std::string& name) {
  if (name.size() > limits::kNameBytes || std::ranges::all_of(name, is_ascii)) return;
  std::string key = name_key(name);
  // The kelvin sign is a K, and names in ASCII are not on record.
  name = std::ranges::all_of(key, is_ascii)
             ? key
             : first_.try_emplace(std::move(key), name).first->second;
}

}  // namespace gumshoe::jobs
