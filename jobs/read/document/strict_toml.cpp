#include "jobs/read/document/strict_toml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

// toml++ limits the nesting of brackets, but follows dotted keys until the stack ends.
constexpr std::size_t kMostKeyParts = 16;

constexpr std::array<std::pair<std::string_view, char>, 4> kLookalikes = {
    {{"\u2212", '-'}, {"\u00a0", ' '}, {"\u2009", ' '}, {"\u202f", ' '}}};

bool beyond_ascii(char c) {
  return static_cast<unsigned char>(c) >= 0x80;
}

bool in_word(char c) {
  return beyond_ascii(c) || std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' ||
         c == '-';
}

class Rewriter {
 public:
  Rewriter(std::string_view text, const std::string& file) : rest_(text), file_(&file) {}

  std::string rewritten() {
    while (!rest_.empty()) {
      const char c = rest_[0];
      if (c == '#') {
        copy(rest_.find('\n'));
      } else if (c == '"' || c == '\'') {
        copy(text_length());
      } else if (const auto* pair = lookalike(rest_)) {
        out_ += pair->second;
        rest_.remove_prefix(pair->first.size());
      } else if (in_word(c)) {
        word();
      } else {
        punctuation(c);
      }
    }
    return std::move(out_);
  }

 private:
  static const std::pair<std::string_view, char>* lookalike(std::string_view text) {
    for (const auto& pair : kLookalikes) {
      if (text.starts_with(pair.first)) return &pair;
    }
    return nullptr;
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    const auto line = static_cast<std::size_t>(std::ranges::count(out_, '\n')) + 1;
    throw InputError(fmt::format("{}:{}: {}", *file_, line, problem), {*file_, line});
  }

  void copy(std::size_t length) {
    length = std::min(length, rest_.size());
    out_ += rest_.substr(0, length);
    rest_.remove_prefix(length);
  }

  [[nodiscard]] std::size_t text_length() const {
    const char quote = rest_[0];
    const std::string triple(3, quote);
    const bool multiline = rest_.starts_with(triple);
    for (std::size_t at = multiline ? 3 : 1; at < rest_.size(); ++at) {
      if (quote == '"' && rest_[at] == '\\') {
        ++at;
      } else if (!multiline && (rest_[at] == quote || rest_[at] == '\n')) {
        return rest_[at] == quote ? at + 1 : at;
      } else if (rest_.substr(at).starts_with(triple)) {
        return rest_.find_first_not_of(quote, at);
      }
    }
    return rest_.size();
  }

  void word() {
    std::size_t length = 0;
    while (length < rest_.size() && in_word(rest_[length]) && !lookalike(rest_.substr(length))) {
      ++length;
    }
    const std::string_view found = rest_.substr(0, length);
    if (std::none_of(found.begin(), found.end(), beyond_ascii)) return copy(length);
    if (!in_key_) {
      refuse(fmt::format("cannot read {}: a text needs straight quotes (\") around it",
                         found.substr(0, 60)));
    }
    out_ += '"';
    copy(length);
    out_ += '"';
  }

  void punctuation(char c) {
    if (c == '.' && in_key_ && ++key_parts_ >= kMostKeyParts) {
      refuse(fmt::format("a key has more than {} parts, the limit", kMostKeyParts));
    }
    if (c == '=') in_key_ = false;
    if (c == '{' || (c == '[' && !in_key_)) open_ += c;
    if ((c == '}' || c == ']') && !open_.empty()) {
      open_.pop_back();
      in_key_ = false;
    }
    const bool in_braces = !open_.empty() && open_.back() == '{';
    if (c == '\n' && in_braces) {
      refuse(
          "a table in { } must close on the line where it opens; for more room, use a [heading]");
    }
    if (c == '{' || (c == ',' && in_braces) || (c == '\n' && open_.empty())) {
      in_key_ = true;
      key_parts_ = 0;
    }
    copy(1);
  }

  std::string_view rest_;
  const std::string* file_;
  std::string out_;
  std::string open_;  // the brackets of the value being read
  bool in_key_ = true;
  std::size_t key_parts_ = 0;
};

}  // namespace

std::string strict_toml(std::string_view text, const std::string& file) {
  return Rewriter(text, file).rewritten();
}

}  // namespace gumshoe::jobs
