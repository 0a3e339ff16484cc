#include "jobs/read/table/roles/roles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

constexpr double kLargestCoverageFactor = 15;  // t for one degree of freedom is 12.7

class Assigner {
 public:
  Assigner(Headings headings, const Profiles& profiles, Account& account)
      : open_(std::move(headings)), profiles_(profiles), account_(account) {}

  Group assign(std::string tag) {
    group_.tag = std::move(tag);
    // A caller's own names come first: its column `s` is no standard deviation.
    for (const Match quality : {Match::exact, Match::same_letters, Match::weak}) {
      for (const Column& column : account_.columns) {
        if (!is_standard_name(column.name)) want(column.name, quality);
      }
    }
    for (const Column& column : account_.columns) {
      if (is_standard_name(column.name) && !is_one_of(column.name, "u|k")) want(column.name);
    }
    if (account_.wanted("u") != nullptr) assign_uncertainties();
    if (account_.wanted("include") != nullptr) add("exclude", take("exclude"));
    if (account_.wanted("u") != nullptr || account_.wanted("value") != nullptr) {
      for (const char* role : {"unit", "u_unit"}) add(role, take(role));
    }
    return std::move(group_);
  }

 private:
  [[nodiscard]] const Profile& cells(const Heading& heading) const {
    return profiles_.at(heading.column);
  }

  // A heading that is only half understood needs cells that suit its role.
  [[nodiscard]] bool suits(const Heading& heading, const std::string& role, Match match) const {
    const Profile& profile = cells(heading);
    if (is_one_of(role, "point|loop") && profile.filled == 0) return false;
    if (match < Match::weak || match == Match::guess) return true;
    if (is_one_of(role, "include|exclude")) {
      const bool reasons =
          role == "exclude" && profile.figures == 0 && profile.filled < profile.rows;
      return match == Match::weak && (profile.is_answers() || reasons) &&
             !heading.senses.only({Sense::reference});
    }
    if (role == "date") return account_.options.dates_matter && profile.dates + profile.figures > 0;
    if (role == "lab") return profile.filled > 0;
    if (is_one_of(role, "point|loop|unit|u_unit")) return false;
    if (role == "reading" || !is_one_of(role, "value|u|U|u_a|u_b|s|k|dof|n")) return true;
    if (!profile.is_numeric()) return false;
    if (role == "k") return profile.least >= 1 && profile.most <= kLargestCoverageFactor;
    if (role == "n") return profile.whole == profile.figures && profile.least >= 1;
    return role != "dof" ||
           (profile.least >= 1 && (match == Match::weak || heading.leftover().size() < 3));
  }

  [[nodiscard]] bool is_relative(const Heading& heading) const {
    const Heading* value = group_.column("value");
    if (value != nullptr && !value->unit.empty() && unit_exponent(heading.unit, value->unit) == 0) {
      return heading.relative;
    }
    return heading.relative || is_relative_unit(heading.unit);
  }

  // The lower, the better.
  [[nodiscard]] auto rank(const Heading& heading, const std::string& role) const {
    const Match match = match_of(heading, role);
    const auto before_uncertainty = [&](const Heading* other) {
      return other->column == heading.column + 1 && other->is_any_uncertainty() && !other->foreign;
    };
    const bool unsure = role == "value" && match >= Match::weak;
    return std::tuple(match != Match::named,
                      role == "value" && match >= Match::vague && cells(heading).counts_rows,
                      match >= Match::partial && !unsure,
                      heading.is_any_uncertainty() && is_relative(heading),
                      unsure ? Match::weak : match,
                      unsure && std::ranges::none_of(open_, before_uncertainty), heading.hidden);
  }

  [[nodiscard]] Headings candidates(const std::string& role, Match worst) const {
    Headings found;
    for (const Heading* heading : open_) {
      const Match match = match_of(*heading, role);
      if (match <= worst && suits(*heading, role, match)) found.push_back(heading);
    }
    std::ranges::stable_sort(found, {}, [&](const Heading* each) { return rank(*each, role); });
    return found;
  }

  const Heading* take(const std::string& role, Match worst = Match::guess) {
    Headings found = candidates(role, worst);
    if (found.empty()) return nullptr;
    const Heading* best = found.front();
    std::erase_if(found,
                  [&](const Heading* each) { return rank(*each, role) != rank(*best, role); });
    if (found.size() > 1 && role == "point") {
      for (const Heading* key : found) {
        if (key != best) add("key", key);
      }
    } else if (found.size() > 1) {
      const bool needed = account_.requires_column(role) || is_one_of(role, "u|U");
      if (!needed && best->match >= Match::weak) return nullptr;
      account_.refuse(
          *found[1],
          fmt::format("columns {} ({}) and {} ({}) could both be {}. Say which with {}.{}",
                      best->column + 1, in_quotes(best->text), found[1]->column + 1,
                      in_quotes(found[1]->text), role, column_flag(role, *best),
                      role == "value" && account_.results
                          ? " Each point needs a value and an uncertainty of its own; "
                            "name each column of replicates with --column reading=N."
                          : ""));
    }
    std::erase(open_, best);
    return best;
  }

  void want(const std::string& name, Match worst = Match::guess) {
    if (group_.column(name) != nullptr) return;
    if (const Heading* heading = take(name, worst)) group_.wanted[name] = heading;
  }

  void add(const std::string& role, const Heading* heading) {
    if (heading == nullptr) return;
    group_.further[role].push_back(heading);
    std::erase(open_, heading);
  }

  [[nodiscard]] Match best_match(const std::string& role) const {
    const Headings found = candidates(role, Match::guess);
    return found.empty() ? Match::none : found.front()->match;
  }

  void assign_uncertainties() {
    const Match standard = best_match("u");
    const Match expanded = best_match("U");
    const Heading* value = group_.column("value");
    const bool in_value = value != nullptr && cells(*value).has_widths();
    const Match parts = std::min(best_match("u_a"), best_match("u_b"));
    const bool named = std::min({standard, expanded, parts, best_match("s")}) == Match::named;
    // A standard error, or a heading with unknown words, yields to any clear uncertainty.
    const bool clear = std::min(standard, expanded) <= Match::alias || in_value ||
                       (best_match("u_b") <= Match::alias && best_match("u_a") <= Match::alias);
    const bool with_type_b = best_match("u_b") != Match::none;
    const Match worst = named ? Match::named : clear ? Match::alias : Match::guess;
    if (standard == Match::vague && with_type_b && !clear && !named) {
      add("u_a", take("u"));
    } else {
      want("u", worst);
    }
    add("U", take("U", worst));
    if (group_.column("u") == nullptr && group_.one("U") == nullptr && !in_value) assign_parts();
    const bool expands = group_.one("U") != nullptr || in_value;
    want("k", expands ? Match::guess : Match::vague);
  }

  void assign_parts() {
    for (const char* role : {"u_a", "u_b"}) {
      const Match best = best_match(role);
      for (const Heading* part : candidates(role, best == Match::named ? best : Match::guess)) {
        // The same part again, as a percentage.
        if (group_.one(role) == nullptr || is_relative(*part) == is_relative(*group_.one(role)))
          add(role, part);
      }
    }
    if (group_.one("u_a") != nullptr || !account_.results) {
      if (group_.one("u_b") != nullptr) add("n", take("n"));
      return;
    }
    if (const Heading* scatter = take("s")) {
      add("s", scatter);
      add("n", take("n"));
    }
    if (group_.column("value") != nullptr && group_.one("n") != nullptr) return;
    for (const Heading* reading : candidates("reading", Match::guess)) add("reading", reading);
  }

  Headings open_;
  const Profiles& profiles_;
  Account& account_;
  Group group_;
};

// The first columns of words and of numbers, as flags to copy.
std::string likely_columns(const Roles& roles, const Account& account, bool has_lab) {
  std::vector<std::string> flags;
  Headings open = roles.unused();
  const Group& group = roles.groups.front();
  const bool has_u = group.column("u") != nullptr || group.one("U") != nullptr;
  for (const Column& column : account.columns) {
    const bool found = group.column(column.name) != nullptr || (column.name == "u" && has_u) ||
                       (column.name == "lab" && has_lab);
    if (found || !column.required) continue;
    const auto fitting = std::ranges::find_if(open, [&](const Heading* heading) {
      const Profile& profile = roles.profile(*heading);
      return profile.filled > 0 &&
             (column.type == ColumnType::number ? profile.is_numeric() && !profile.counts_rows
                                                : !profile.is_numeric() || profile.counts_rows);
    });
    flags.push_back(fitting == open.end() ? fmt::format("--column {}=HEADING", column.name)
                                          : column_flag(column.name, **fitting));
    if (column.name == "u")
      flags.back() += " (for standard uncertainties; U and --k for expanded ones)";
    if (fitting != open.end()) open.erase(fitting);
  }
  return join(flags, " ");
}

}  // namespace

const Heading* Group::column(std::string_view name) const {
  const auto found = wanted.find(name);
  return found != wanted.end() ? found->second : nullptr;
}

const Headings& Group::all(std::string_view role) const {
  static const Headings kNone;
  const auto found = further.find(role);
  return found != further.end() ? found->second : kNone;
}

const Heading* Group::one(std::string_view role) const {
  return all(role).empty() ? nullptr : all(role).front();
}

const Heading* Group::uncertainty() const {
  for (const Heading* found : {column("u"), one("U"), one("u_a"), one("s")}) {
    if (found != nullptr) return found;
  }
  return nullptr;
}

std::map<const Heading*, std::string> Roles::by_heading() const {
  std::map<const Heading*, std::string> found;
  for (const Group& group : groups) {
    for (const auto& [name, heading] : group.wanted) found[heading] = name;
    for (const auto& [role, headings] : group.further) {
      for (const Heading* heading : headings) found[heading] = role == "key" ? "point" : role;
    }
  }
  return found;
}

Headings Roles::unused() const {
  const auto used = by_heading();
  Headings rest;
  for (const Heading& heading : part->header.headings) {
    if (!used.contains(&heading)) rest.push_back(&heading);
  }
  return rest;
}

std::vector<std::string> role_names(const Account& account) {
  std::vector<std::string> names;
  for (const Column& column : account.columns) {
    names.push_back(column.name);
    if (column.name == "include") names.emplace_back("exclude");
    if (column.name != "u") continue;
    names.insert(names.end(),
                 {"U", "u_rel", "U_rel", "u_abs", "U_abs", "u_a", "u_b", "unit", "u_unit"});
    if (account.results) names.insert(names.end(), {"s", "n", "reading"});
  }
  names.emplace_back("ignore");
  return names;
}

void check_named_columns(const Layout& layout, Account& account) {
  std::set<std::size_t> found;
  for (const Part& part : layout.parts) {
    for (const Heading& heading : part.header.headings) {
      const auto has_cell = [&](const BodyRow& each) {
        return each.row->at(heading.column) != nullptr;
      };
      if (heading.named_by.empty() ||
          (heading.text.empty() && std::ranges::none_of(part.rows, has_cell)))
        continue;
      found.insert(heading.named_by.begin(), heading.named_by.end());
    }
  }
  const Header& header = layout.parts.front().header;
  const std::vector<std::string> roles = role_names(account);
  for (std::size_t n = 0; n < account.options.named.size(); ++n) {
    const auto& [role, heading] = account.options.named[n];
    const std::string name = role.substr(0, role.find('/'));
    if (std::ranges::count(roles, name) == 0) {
      account.refuse(header.line,
                     fmt::format("--column (the key 'columns') has no role {}.{} The roles are {}.",
                                 in_quotes(name), suggestion(name, roles), join(roles, ", ")));
    }
    if (found.contains(n)) continue;
    const std::string fault =
        fmt::format("--column (the key 'columns') names {}, which is not in this table.{}",
                    in_quotes(heading), describe_header(header));
    if (!account.options.named_for_several) account.refuse(header.line, fault);
    account.warn(header.line, fault);
  }
}

Roles assign_roles(Part& part, Account& account) {
  Roles roles{&part, profiles_of(part)};
  std::vector<Heading>& headings = part.header.headings;
  guess_roles(headings, roles.profiles, account);
  std::vector<std::pair<std::string, Headings>> groups;
  if (account.wanted("point") != nullptr && account.wanted("value") != nullptr) {
    groups = wide_groups(headings, roles.profiles);
  }
  if (groups.empty()) {
    Headings& all = groups.emplace_back().second;
    for (const Heading& heading : headings) all.push_back(&heading);
  }
  for (auto& [tag, members] : groups) {
    roles.groups.push_back(Assigner(std::move(members), roles.profiles, account).assign(tag));
  }
  return roles;
}

void check_required(const Roles& roles, bool has_lab, const Account& account) {
  const Header& header = roles.part->header;
  for (const Column& column : account.columns) {
    const auto has = [&](const Group& group) {
      return group.column(column.name) != nullptr || (column.name == "lab" && has_lab) ||
             (column.name == "value" && group.one("reading") != nullptr);
    };
    if (!column.required || column.name == "u" || std::ranges::all_of(roles.groups, has)) continue;
    std::string message =
        fmt::format("there is no column '{}'.{}", column.name, describe_header(header));
    for (const Heading* heading : roles.unused()) {
      if (heading->name.size() < 3 || suggestion(heading->name, {column.name}).empty()) continue;
      message += fmt::format(" Is {} misspelt?", in_quotes(heading->text));
      break;
    }
    if (header.fit.columns == 0 && account.grid.rows.size() > limits::kTitleRows) {
      message += fmt::format(" At most {} rows may stand above it.", limits::kTitleRows);
    }
    std::string turned;
    if (header.fit.columns < 2 && !account.turned && !header.headings.empty() &&
        !roles.part->rows.empty()) {
      turned = fmt::format(". If the headings are {} in the first column, name them by their text.",
                           roles.profile(header.headings.front()).examples);
    }
    account.refuse(header.line,
                   fmt::format("{} Say what the columns hold (the key 'columns'), perhaps: {}{}",
                               message, likely_columns(roles, account, has_lab), turned));
  }
}

}  // namespace gumshoe::jobs
