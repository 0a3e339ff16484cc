#pragma once

#include <map>
#include <string>
#include <vector>

#include "jobs/read/table/roles/profile.hpp"

namespace gumshoe::jobs {

using Headings = std::vector<const Heading*>;

/// The columns that make one result of a row. A wide table has several groups.
struct Group {
  std::string tag;  ///< what tells it from the other groups
  /// The wanted columns, by their names.
  std::map<std::string, const Heading*, std::less<>> wanted;
  /// What else bears on them: U, u_a, u_b, s, n, reading, unit, u_unit, exclude, and `key` for
  /// further columns that name the point.
  std::map<std::string, Headings, std::less<>> further;

  /// Null if there is none.
  [[nodiscard]] const Heading* column(std::string_view name) const;
  [[nodiscard]] const Heading* one(std::string_view role) const;
  [[nodiscard]] const Headings& all(std::string_view role) const;
  /// The first column that the uncertainty comes from, if that is not the value's.
  [[nodiscard]] const Heading* uncertainty() const;
};

/// What each column of a part is read as.
struct Roles {
  const Part* part = nullptr;
  Profiles profiles;
  std::vector<Group> groups;

  /// The role of each column that has one.
  [[nodiscard]] std::map<const Heading*, std::string> by_heading() const;
  [[nodiscard]] Headings unused() const;
  [[nodiscard]] const Profile& profile(const Heading& heading) const {
    return profiles.at(heading.column);
  }
};

/// Refuses an entry of --column with an unknown role, or a heading that no part has.
void check_named_columns(const Layout& layout, Account& account);

/// The roles that --column takes for this table.
std::vector<std::string> role_names(const Account& account);

/// Amends the headings by what their cells show. Refuses two columns with equal claims to a role.
Roles assign_roles(Part& part, Account& account);

/// Refuses a part that lacks a required column. A required `u` is left to the figures.
void check_required(const Roles& roles, bool has_lab, const Account& account);

/// The headings of each group of a wide table, with the group's tag. Empty for a long table.
std::vector<std::pair<std::string, Headings>> wide_groups(std::vector<Heading>& headings,
                                                          const Profiles& profiles);

/// Gives roles to the columns whose places and cells leave no doubt, whatever heads them.
void guess_roles(std::vector<Heading>& headings, const Profiles& profiles, Account& account);

}  // namespace gumshoe::jobs
