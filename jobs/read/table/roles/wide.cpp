// A wide table has a value and its uncertainty for each point, side by side.

#include <algorithm>
#include <set>

#include "jobs/read/table/roles/roles.hpp"
#include "jobs/read/table/units.hpp"

namespace gumshoe::jobs {
namespace {

using Groups = std::vector<std::pair<std::string, Headings>>;

std::string tag_of(const Heading& heading) {
  if (heading.role == "value" && heading.match == Match::guess && heading.tag.empty() &&
      heading.leftover().empty()) {
    return heading.name;
  }
  const std::string own = heading.leftover();
  return heading.tag + (heading.tag.empty() || own.empty() ? "" : ", ") + own;
}

bool belongs_to_a_value(const Heading& heading) {
  return !heading.foreign && (heading.is_any_uncertainty() ||
                              is_one_of(heading.role, "k|dof|n|date|include|exclude|unit|u_unit"));
}

// "Value" and "Deviation" are two quantities, not one at two points.
bool are_alike(const Heading& a, const Heading& b) {
  if (a.match == Match::named || a.match == Match::guess) return a.match == b.match;
  return std::ranges::all_of(
      std::array{Sense::value, Sense::value_vague, Sense::value_weak, Sense::difference,
                 Sense::relative},
      [&](Sense sense) { return a.senses.has(sense) == b.senses.has(sense); });
}

bool is_whole(const Groups& groups, const Profiles& profiles) {
  return std::ranges::all_of(groups, [&](const auto& group) {
    return std::ranges::any_of(group.second, [&](const Heading* heading) {
      return heading->is_any_uncertainty() || profiles.at(heading->column).has_widths();
    });
  });
}

Groups grouped(const std::vector<Heading>& headings, const Headings& values, bool by_tag) {
  Groups groups;
  std::map<std::string, std::size_t> positions;
  for (const Heading* value : values) {
    if (!positions.emplace(tag_of(*value), groups.size()).second && by_tag) return {};
    groups.push_back({tag_of(*value), {value}});
  }
  std::map<std::string, std::size_t> counts;
  for (const Heading& heading : headings)
    counts[heading.role] += belongs_to_a_value(heading) ? 1 : 0;
  // The date may stand before each value, and the uncertainty stands after it.
  std::set<std::string> leading;
  for (const Heading& heading : headings) {
    if (!belongs_to_a_value(heading)) continue;
    const auto passed = static_cast<std::size_t>(
        std::ranges::upper_bound(values, heading.column, {}, &Heading::column) - values.begin());
    if (passed == 0) leading.insert(heading.role);
    const auto tagged = positions.find(tag_of(heading));
    const bool once = counts[heading.role] == 1 && !heading.is_any_uncertainty();
    const std::size_t place = leading.contains(heading.role) ? passed : passed - 1;
    if (tagged != positions.end() && by_tag && !(once && tagged->first.empty())) {
      groups[tagged->second].second.push_back(&heading);
    } else if (once) {
      for (auto& group : groups) group.second.push_back(&heading);
    } else if (!by_tag && place < groups.size()) {
      groups[place].second.push_back(&heading);
    } else if (by_tag && tag_of(heading).empty()) {
      return {};
    }
  }
  return groups;
}

// A point's name may be a word of the lexicon, as in "NO value" beside "CO value".
void tag_by_differences(Groups& groups) {
  std::map<std::string_view, std::size_t> counts;
  for (const auto& [tag, members] : groups) {
    std::set<std::string_view> own;
    for (const Word& word : words_of(members.front()->text)) own.insert(word.text);
    for (const std::string_view word : own) ++counts[word];
  }
  for (auto& [tag, members] : groups) {
    std::vector<std::string> differing;
    for (const Word& word : words_of(members.front()->text)) {
      if (counts[word.text] < groups.size()) differing.emplace_back(word.text);
    }
    tag = join(differing, " ");
  }
}

// A word that ends every tag names the measurand, unless it is a unit. A short one does so only in
// a cell of its own.
void drop_common_endings(Groups& groups) {
  while (true) {
    const std::string& first = groups.front().first;
    const std::string ending = first.substr(std::min(first.rfind(' '), first.size()));
    if (ending.empty()) return;
    const bool stands_alone =
        std::ranges::count(groups.front().second.front()->pieces, trim(ending)) > 0;
    if ((ending.size() < 5 && !stands_alone) || is_known_unit(ending) ||
        !std::ranges::all_of(groups,
                             [&](const auto& group) { return group.first.ends_with(ending); })) {
      return;
    }
    for (auto& [tag, members] : groups) {
      tag.resize(tag.size() - ending.size());
      if (tag.ends_with(',')) tag.pop_back();
    }
  }
}

// Replicates under several tags. A column without a tag serves them all.
Groups replicate_groups(const std::vector<Heading>& headings) {
  Groups groups;
  std::set<std::string_view> tags;
  for (const Heading& heading : headings) {
    if (heading.role != "reading") continue;
    if (heading.tag.empty()) return {};
    if (tags.insert(heading.tag).second) groups.push_back({heading.tag, {}});
  }
  if (groups.size() < 2) return {};
  for (auto& [tag, members] : groups) {
    for (const Heading& heading : headings) {
      if (heading.tag.empty() || heading.tag == tag) members.push_back(&heading);
    }
  }
  return groups;
}

}  // namespace

Groups wide_groups(std::vector<Heading>& headings, const Profiles& profiles) {
  if (Groups groups = replicate_groups(headings); !groups.empty()) return groups;
  Headings values;
  for (const Heading& heading : headings) {
    if (heading.role == "value" && !heading.foreign) values.push_back(&heading);
  }
  if (values.size() < 2) return {};
  const Heading* best = *std::ranges::min_element(values, {}, [](const Heading* value) {
    return value->match == Match::partial && value->senses.has(Sense::value) ? Match::alias
                                                                             : value->match;
  });
  std::erase_if(values, [&](const Heading* value) { return !are_alike(*best, *value); });
  if (values.size() < 2) return {};
  Groups groups = grouped(headings, values, true);
  const bool by_tag = !groups.empty() && is_whole(groups, profiles);
  if (!by_tag) groups = grouped(headings, values, false);
  if (!is_whole(groups, profiles)) return {};

  std::set<std::string> tags;
  for (const auto& [tag, members] : groups) tags.insert(tag);
  if (tags.contains("") || tags.size() < groups.size()) tag_by_differences(groups);

  drop_common_endings(groups);

  // What names the point is understood.
  for (const auto& [tag, members] : groups) {
    const std::string named = members.front()->leftover();
    for (const Heading* member : members) {
      Heading& heading = headings[static_cast<std::size_t>(member - headings.data())];
      const std::string own = heading.leftover();
      if (member != members.front() && !heading_key(named).starts_with(heading_key(own)) &&
          heading_key(own) != heading_key(tag) && !std::ranges::all_of(own, is_digit)) {
        continue;
      }
      heading.rest.clear();
      heading.label.clear();
      if (heading.match == Match::partial) heading.match = Match::alias;
    }
  }
  for (auto& [tag, members] : groups) {
    for (const Heading& heading : headings) {
      if (!belongs_to_a_value(heading) && !std::ranges::binary_search(values, &heading)) {
        members.push_back(&heading);
      }
    }
  }
  return groups;
}

}  // namespace gumshoe::jobs
