#include "jobs/read/table/grid/figures.hpp"

#include <algorithm>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

std::size_t figures_in(std::string_view text) {
  for (const std::string_view start : {"<", ">", "±", "+", "-", "\u2212", "\u2013", ".", ","}) {
    if (text.starts_with(start)) text.remove_prefix(start.size());
  }
  if (text.empty() || !is_digit(text.front())) return 0;
  const auto in_word = [](char c) { return is_letter(c) && c != 'e' && c != 'E' && c != 'x'; };
  if (text.find("±") != kNowhere || text.find("+/-") != kNowhere) return 2;
  if (std::ranges::any_of(text, in_word)) return 0;
  return text.find('(') != kNowhere ? 2 : 1;
}

}  // namespace gumshoe::jobs
