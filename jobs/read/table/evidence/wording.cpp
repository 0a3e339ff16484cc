#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/evidence/evidence.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

// Guards columns such as `u_standard` and `U_d` against a heading of the other kind.
void check_kind(const Heading& heading, const std::string& role, Account& account) {
  const bool standard = role.front() == 'u';
  const std::string reading = fmt::format("{} is read as {}, {} uncertainty", title_of(heading),
                                          role, standard ? "a standard" : "an expanded");
  if (heading.k && (*heading.k == 1) != standard)
    account.refuse(heading,
                   fmt::format("{}, which its k contradicts. Give it another heading with {}.",
                               reading, account.cell_flag(heading)));
  if (!heading.text.starts_with(role.front())) account.warn(heading, reading);
}

// Words that are not understood beside "Value" name the measurand, unless they scale it.
std::string doubtful_part(const Heading& heading, const std::string& role) {
  if (heading.match <= Match::same_letters || is_one_of(role, "lab|point|loop|reading|unit|u_unit"))
    return "";
  if (role != "value")
    return heading.is_any_uncertainty()      ? heading.rest
           : heading.match == Match::partial ? heading.leftover()
                                             : "";
  const std::string left = heading.leftover();
  const bool scales =
      left.find("×") != kNowhere || left.find("10^") != kNowhere || left.find("000") != kNowhere;
  return scales && !names_point_or_loop(left) ? left : "";
}

// The same for ² and "2)".
std::string mark_key(const std::string& mark) {
  const std::string key = heading_key(mark);
  return key.empty() ? mark : key;
}

// What the table was read as, against which its remarks are held.
class RemarkJudge {
 public:
  RemarkJudge(const Records& records, const Table& table, const Account& account)
      : account_(account) {
    std::set<const Roles*> parts;
    for (std::size_t r = 0; r < records.size(); ++r) {
      const Row& row = table.rows[r];
      if (!table.cell(row, "u").empty) factors_.insert(table.cell(row, "k").number.value);
      const Cell& include = table.cell(row, "include");
      excludes_ = excludes_ || (!include.empty && include.number.value == 0);
      for (const Cell& cell : row.cells) {
        if (!cell.unit.empty()) units_.insert(cell.unit);
      }
      places_.insert({records[r].point, records[r].loop});
      std::string lab = records[r].lab;
      if (const std::string mark = take_footnote_mark(lab);
          !mark.empty() && (include.empty || include.number.value != 0)) {
        name_marks_.emplace(mark_key(mark), records[r].lab);
      }
      if (parts.insert(records[r].roles).second) add_headings(*records[r].roles);
    }
    if (!table.unit.empty()) units_.insert(table.unit);
    if (units_.empty() && !account.options.unit.empty()) units_.insert(account.options.unit);
  }

  // Why the remark matters, or "".
  [[nodiscard]] std::string doubt(const Remark& remark) const {
    const Statement statement = read_statement(remark.text);
    std::string doubt = of_coverage(statement);
    // The point "Mg" is no megagram.
    const bool is_point = places_.contains(remark.text) && is_known_unit(remark.text);
    if (doubt.empty() && !is_point) doubt = of_units(statement);
    if (!doubt.empty()) return doubt;
    if (statement.scales && statement.units.empty()) return "The figures are read as they stand.";
    if (statement.excludes() && account_.results && !excludes_) {
      return "Every result enters the reference; --leave-out keeps one out.";
    }
    if (account_.results && statement.correlates)
      return "Correlations come from --lab-correlation, or from a scenario.";
    const bool sets_a_number = statement.sets_a_number && !places_.contains(remark.text);
    const bool unexplained = statement.qualifies_uncertainty && statement.units.empty() &&
                             !statement.says_standard() && !statement.says_expanded() &&
                             !statement.senses.has(Sense::relative);
    if (account_.results && !is_named_ &&
        (sets_a_number || unexplained || statement.senses.has(Sense::half_width))) {
      return "The figures are read as their headings say; --column names what a column holds.";
    }
    const std::string mark = mark_key(leading_mark(remark.text));
    if (const auto heading = heading_marks_.find(mark); heading != heading_marks_.end()) {
      const bool agrees =
          statement.coverage.k || !statement.units.empty() || statement.says_standard();
      return agrees ? "" : fmt::format("It belongs to the column {}.", heading->second);
    }
    const auto name = name_marks_.find(mark);
    if (name == name_marks_.end() || speaks_of_a_role(remark.text)) return "";
    return fmt::format("It belongs to {}, which is read like the others.", in_quotes(name->second));
  }

 private:
  void add_headings(const Roles& roles) {
    for (const Heading& heading : roles.part->header.headings) {
      if (!heading.unit.empty()) units_.insert(heading.unit);
      has_expanded_ = has_expanded_ || (heading.role == "U" && heading.match != Match::named);
      relative_ = relative_ || heading.relative ||
                  (heading.role == "value" && is_relative_unit(heading.unit));
    }
    for (const auto& [heading, role] : roles.by_heading()) {
      if (!heading->mark.empty() && role != "lab")
        heading_marks_.emplace(mark_key(heading->mark), title_of(*heading));
      if (heading->is_any_uncertainty()) is_named_ = heading->match == Match::named;
    }
  }

  [[nodiscard]] std::string of_coverage(const Statement& statement) const {
    if (factors_.empty() || is_named_) return "";
    const bool standard = factors_ == std::set{1.0};
    const bool expanded = statement.says_expanded() || (statement.coverage.probability &&
                                                        !statement.senses.has(Sense::condition));
    if (standard && expanded && !statement.says_standard() && !has_expanded_) {
      return "The uncertainties are read as standard ones. If they are expanded, name their column "
             "with --column U=N and give --k.";
    }
    const std::optional<double> k = statement.coverage.k;
    const bool other_k = k && !statement.coverage.several && !factors_.contains(*k);
    if (!standard &&
        (other_k || (statement.says_standard() && !expanded && !factors_.contains(1)))) {
      return fmt::format("The uncertainties are divided by k = {}.", *factors_.rbegin());
    }
    return "";
  }

  [[nodiscard]] std::string of_units(const Statement& statement) const {
    if (is_named_) return "";
    const bool of_values =
        statement.senses.any({Sense::value, Sense::value_vague, Sense::value_weak});
    if (statement.senses.has(Sense::relative) && statement.of_uncertainty() && !relative_ &&
        !account_.read_relative) {
      return "The uncertainties are read in the unit of the values. If they are relative, name "
             "their column with --column u_rel=N or u_rel/%=N.";
    }
    const std::set<std::string> units(statement.units.begin(), statement.units.end());
    // "All results in mV" says no more than a heading would.
    if (units_.empty() && units.size() == 1 && heading_marks_.empty() &&
        (statement.of_uncertainty() ? of_values && !units.contains("%")
                                    : of_values || !is_relative_unit(*units.begin()))) {
      return "";
    }
    for (const std::string& unit : units) {
      const auto same = [&](const std::string& own) { return unit_exponent(unit, own) == 0; };
      const auto akin = [&](const std::string& own) { return unit_scale(unit, own).has_value(); };
      if (std::ranges::any_of(units_, same)) continue;
      if (units_.empty() || is_relative_unit(unit) || statement.of_uncertainty() ||
          std::ranges::any_of(units_, akin)) {
        return fmt::format("No column is read in {0}. If one is, say so as in --column u/{0}=N.",
                           unit);
      }
    }
    return "";
  }

  const Account& account_;
  std::set<double> factors_;
  std::set<std::string> units_;
  std::set<std::string_view> places_;
  std::map<std::string, std::string> heading_marks_;
  std::map<std::string, std::string> name_marks_;
  bool excludes_ = false;
  bool has_expanded_ = false;
  bool relative_ = false;
  bool is_named_ = false;  // the user has said what the uncertainties are
};

}  // namespace

void check_headings(const Roles& roles, Account& account) {
  for (const auto& entry : roles.by_heading()) {
    const Heading* heading = entry.first;
    const std::string& role = entry.second;
    if (heading->hidden)
      account.warn(*heading,
                   fmt::format("{} is hidden, but is read as {}", title_of(*heading), role));
    if (lower_case(role).starts_with("u_") && account.wanted(role) != nullptr)
      check_kind(*heading, role, account);
    const auto explains = [](const Remark& remark) {
      return mark_key(leading_mark(remark.text)) == "2";
    };
    if (heading->is_any_uncertainty() && heading->mark == "²" && heading->match != Match::named &&
        std::ranges::none_of(account.remarks, explains)) {
      account.refuse(
          *heading,
          fmt::format(
              "{} may be a variance, which is not read. If the ² marks a footnote, give {}.",
              title_of(*heading), column_flag(role, *heading)));
    }
    const std::string confirm = column_flag(role, *heading);
    const std::string part = doubtful_part(*heading, role);
    // A point that heads both the value and its uncertainty says nothing of either.
    const Heading* value = roles.groups.front().column("value");
    const bool is_point =
        value != nullptr && part == value->leftover() && names_point_or_loop(part);
    if (!part.empty() && (!is_point || heading == value)) {
      account.warn(
          *heading,
          fmt::format("{} in {} is not understood. The column is read as {}; confirm that with {}.",
                      in_quotes(part), title_of(*heading), role, confirm));
    }
    if (role == "value" && heading->match >= Match::vague && roles.profile(*heading).counts_rows) {
      account.warn(*heading, fmt::format("{} is read as the value, though it seems to count the "
                                         "rows. Name the values with --column value=N.",
                                         title_of(*heading)));
    }
  }
}

void check_remarks(const Records& records, const Table& table, Account& account) {
  if (account.remarks.empty()) return;
  const RemarkJudge judge(records, table, account);
  std::set<std::string_view> seen;
  for (const Remark& remark : account.remarks) {
    const std::string doubt = seen.insert(remark.text).second ? judge.doubt(remark) : "";
    if (!doubt.empty())
      account.warn(remark, fmt::format("the text {} is not acted on. {}",
                                       quoted_remark(remark.text), doubt));
  }
}

}  // namespace gumshoe::jobs
