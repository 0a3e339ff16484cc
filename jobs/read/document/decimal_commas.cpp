#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/document/document.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Whether the two items read as one number, such as 5,107.
bool are_halves(const Setting& whole, const Setting& fraction) {
  return whole.typed.find_first_not_of("+-0123456789") == kNowhere && is_digit(fraction.typed[0]) &&
         fraction.typed.find('.') == kNowhere && fraction.line == whole.line &&
         fraction.column == whole.column + whole.typed.size() + 1;
}

// In [5,107, 4,994] only every other comma has a space after it.
bool spacing_pairs_items(const std::vector<Setting>& items) {
  std::size_t pairs = 0;
  for (std::size_t i = 0; i + 1 < items.size(); ++i) {
    if (!are_halves(items[i], items[i + 1])) continue;
    if (i + 2 < items.size() && are_halves(items[i + 1], items[i + 2])) return false;
    ++pairs;
  }
  return items.size() > 2 && 3 * pairs >= items.size();
}

// In [5,107,4,994] the whole parts agree, and the rest are nothing like them.
bool values_pair_items(const std::vector<Setting>& items) {
  if (items.size() < 4 || items.size() % 2 != 0) return false;
  const double first = items[0].printed.value;
  bool far = false;
  for (std::size_t i = 0; i < items.size(); i += 2) {
    if (!are_halves(items[i], items[i + 1]) || std::abs(items[i].printed.value - first) > 1)
      return false;
    far = far || std::abs(items[i + 1].printed.value - first) > 10;
  }
  return far;
}

}  // namespace

void warn_of_decimal_commas(const Setting& setting, std::vector<Warning>& warnings) {
  const std::vector<Setting>& items = setting.children;
  const auto is_number = [](const Setting& item) { return item.type == Setting::Type::number; };
  if (setting.type != Setting::Type::list || !std::ranges::all_of(items, is_number)) {
    for (const Setting& child : items) warn_of_decimal_commas(child, warnings);
    return;
  }
  if (!spacing_pairs_items(items) && !values_pair_items(items)) return;
  const auto pair = std::ranges::adjacent_find(items, are_halves);
  warnings.push_back(setting.warning(fmt::format(
      "is read as {0} numbers, so that {1},{2} is two of them. If it means {1}.{2}, write decimal "
      "points; if not, put a space after each comma.",
      items.size(), pair[0].typed, pair[1].typed)));
}

}  // namespace gumshoe::jobs
