#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace gumshoe::jobs {

/// A heading, a paragraph or a table, before it is laid out.
struct Passage {
  enum class Role { heading, paragraph, table };

  Role role;
  std::string words;
  /// Of a table: 'l' or 'r' for each column, and its rows, of which the first is the header.
  std::string alignment;
  std::vector<std::vector<std::string>> rows;
  /// The row and column of each cell that reports a failure.
  std::set<std::pair<std::size_t, std::size_t>> marked;
};

/// Terminal output that remembers its passages, so that a page can lay them out in its own way.
class Text {
 public:
  Text() = default;
  /// What only a terminal shows, such as a blank line or a hint at a flag.
  Text(std::string terminal) : terminal_(std::move(terminal)) {}
  Text(const char* terminal) : terminal_(terminal) {}
  Text(std::string terminal, Passage passage) : terminal_(std::move(terminal)) {
    passages_.push_back(std::move(passage));
  }

  Text& operator+=(Text more) {
    terminal_ += more.terminal_;
    for (Passage& passage : more.passages_) passages_.push_back(std::move(passage));
    return *this;
  }
  friend Text operator+(Text text, Text more) { return std::move(text += std::move(more)); }

  [[nodiscard]] bool empty() const { return terminal_.empty(); }
  [[nodiscard]] const std::string& terminal() const { return terminal_; }
  [[nodiscard]] const std::vector<Passage>& passages() const { return passages_; }

 private:
  std::string terminal_;
  std::vector<Passage> passages_;
};

}  // namespace gumshoe::jobs
