// A column that is not read is either shown to be harmless or quoted.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/roles/records.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostQuotedRemarks = 5;

class UnusedColumn {
 public:
  UnusedColumn(const Heading& heading, const Roles& roles, const Records& records, Account& account)
      : heading_(heading),
        cells_(roles.profile(heading)),
        group_(roles.groups.front()),
        roles_(roles),
        records_(records),
        account_(account) {}

  void account() {
    if (heading_.role == "ignore" || cells_.filled == 0 || account_.options.rest_is_ignored) return;
    std::string doubt;
    for (const auto test :
         {&UnusedColumn::as_rival, &UnusedColumn::as_misspelt, &UnusedColumn::as_answers,
          &UnusedColumn::as_distributions, &UnusedColumn::as_grouping, &UnusedColumn::as_figures,
          &UnusedColumn::as_two_words}) {
      if (doubt.empty()) doubt = (this->*test)();
    }
    if (doubt.empty()) return quote_remarks();
    account_.warn(heading_, fmt::format("{}{} is not used.{} If it does not matter, give {}.",
                                        heading_.text.empty() ? "" : "column ", title_of(heading_),
                                        doubt, column_flag("ignore", heading_)));
  }

 private:
  [[nodiscard]] bool is_described() const {
    return heading_.foreign ||
           heading_.senses.any({Sense::derived, Sense::index, Sense::harmless, Sense::condition,
                                Sense::remark, Sense::specimen, Sense::point_vague, Sense::date,
                                Sense::lab, Sense::name}) ||
           (heading_.senses.has(Sense::reference) && !cells_.is_answers()) ||
           is_one_of(heading_key(heading_.name), "d|di|en|z|i");
  }

  // Type A, type B and the like are no larger than the total that is read.
  [[nodiscard]] bool is_part_of(const Heading& total) const {
    if (heading_.is_total_uncertainty() && !heading_.senses.has(Sense::standard_error))
      return false;
    return heading_.role == "s" || heading_.unit != total.unit ||
           heading_.relative != total.relative || cells_.most <= 1.1 * roles_.profile(total).most;
  }

  [[nodiscard]] std::string as_rival() const {
    const Heading* lab = group_.column("lab");
    if (heading_.role == "lab" && lab != nullptr && heading_.name == lab->name)
      return fmt::format(" It may start a second table, but every name is read from column {}.",
                         lab->column + 1);
    if (heading_.foreign || is_one_of(heading_.role, "|lab|point|loop|n|reading")) return "";
    if (heading_.is_any_uncertainty()) {
      const Heading* read = group_.uncertainty();
      if (read == nullptr || !cells_.is_numeric()) return "";
      const bool other_form = heading_.leftover().empty() && read->leftover().empty() &&
                              (heading_.relative || is_relative_unit(heading_.unit)) &&
                              heading_.unit != read->unit;
      const bool same_in_fraction =
          heading_.relative && !read->relative && heading_.leftover().empty();
      if (other_form || same_in_fraction || is_part_of(*read)) return "";
      return fmt::format(" {} is read as the whole uncertainty.", title_of(*read));
    }
    if (heading_.role == "date" && !account_.options.dates_matter) return "";
    if (const Heading* chosen = group_.column(heading_.role)) {
      // Beside "Value", a "Deviation" or a "Mean" is worked out from it.
      const bool derived = heading_.role == "value" && chosen->match <= Match::alias &&
                           heading_.match == Match::vague;
      if (derived || (heading_.role == "value" && (!cells_.is_numeric() || cells_.counts_rows)))
        return "";
      if (heading_.role == "include" && !cells_.is_answers()) return "";
      return fmt::format(" {} is read as {}.", title_of(*chosen), heading_.role);
    }
    if (is_one_of(heading_.role, "k|dof|date") && account_.wanted(heading_.role) != nullptr) {
      if (heading_.role == "k" && heading_.match <= Match::vague) return "";
      return fmt::format(" It holds {}. To read it, give {}.", cells_.examples,
                         column_flag(heading_.role, heading_));
    }
    return "";
  }

  [[nodiscard]] std::string as_misspelt() const {
    if (!heading_.senses.empty() || heading_.name.size() < 3) return "";
    std::vector<std::string> absent;
    for (const Column& column : account_.columns) {
      if (group_.column(column.name) == nullptr) absent.push_back(column.name);
    }
    return suggestion(heading_.name, absent);
  }

  [[nodiscard]] std::string inclusion_hint() const {
    if (account_.wanted("include") == nullptr) return "";
    return fmt::format(" If it says which results enter the reference, give {} or {}.",
                       column_flag("include", heading_), column_flag("exclude", heading_));
  }

  [[nodiscard]] std::string as_answers() const {
    if (!cells_.is_answers()) return "";
    const bool constant = cells_.levels == 1 && cells_.filled == cells_.rows;
    // Under "Weight" or "Status", ones and zeros may still say which results count.
    const bool measures = cells_.figures > 0 && is_described() && !heading_.foreign &&
                          !heading_.senses.any({Sense::derived, Sense::remark});
    if (constant || measures) return "";
    return fmt::format(" It holds {}.{}", cells_.examples, inclusion_hint());
  }

  [[nodiscard]] std::string as_distributions() const {
    if (!account_.results || !heading_.senses.has(Sense::distribution)) return "";
    for (const BodyRow& each : roles_.part->rows) {
      const GridCell* cell = each.row->at(heading_.column);
      const std::string name = cell != nullptr ? fold(cell->text) : "";
      if (is_one_of(name, "|n|t") || is_one_of(name.substr(0, 3), "nor|gau|stu")) continue;
      return fmt::format(
          " It holds {}, but a result is Gaussian, or Student's t if it has degrees "
          "of freedom.",
          in_quotes(cell->text));
    }
    return "";
  }

  [[nodiscard]] std::string as_grouping() const {
    if (!account_.results || cells_.levels < 2 || cells_.levels >= cells_.rows ||
        heading_.foreign || heading_.is_any_uncertainty() || heading_.senses.has(Sense::derived)) {
      return "";
    }
    std::vector<std::string> levels;
    std::map<std::string, std::string> level_of_place;
    bool varies = false;
    for (const Record& record : records_) {
      const GridCell* cell = record.roles == &roles_ ? record.cell(&heading_) : nullptr;
      levels.push_back(cell != nullptr ? cell->shown() : "");
      varies = varies || level_of_place.try_emplace(record.place(), levels.back()).first->second !=
                             levels.back();
    }
    const bool says_so = heading_.senses.any(
        {Sense::specimen, Sense::loop, Sense::loop_vague, Sense::point, Sense::point_vague});
    if (!varies || (!says_so && !levels_split_values(records_, levels))) return "";
    return fmt::format(" It holds {}, and may name the loop or the point: say so with {} or {}.",
                       cells_.examples, column_flag("loop", heading_),
                       column_flag("point", heading_));
  }

  [[nodiscard]] std::string as_figures() const {
    const bool understood = is_described() || heading_.is_any_uncertainty() ||
                            is_one_of(heading_.role, "value|n|reading|k|loop|point");
    if (cells_.is_units() && !is_described() && (cells_.levels > 1 || heading_.role.empty())) {
      return fmt::format(" It holds {}. If those are units, give {} or {}.", cells_.examples,
                         column_flag("unit", heading_), column_flag("u_unit", heading_));
    }
    const Heading* value = group_.column("value");
    const bool ambient = heading_.unit == "°C" && value != nullptr && !unit_scale(value->unit, "K");
    if (!cells_.is_numeric() || cells_.counts_rows || understood || ambient) return "";
    return fmt::format(" It holds the numbers {}.", cells_.examples);
  }

  // Yes and no, or two loops, in a language that is not known.
  [[nodiscard]] std::string as_two_words() const {
    if (is_described() || cells_.figures + cells_.dates > 0 || cells_.rows < 3 ||
        is_one_of(heading_.role, "point|loop") || heading_.senses.has(Sense::distribution)) {
      return "";
    }
    const std::size_t levels = cells_.levels + (cells_.filled < cells_.rows ? 1 : 0);
    const bool brief = cells_.examples.size() <= 16 * cells_.levels &&
                       std::ranges::count(cells_.examples, ' ') < 3;
    const bool flagged = is_one_of(heading_.role, "include|exclude");
    if (!flagged && (levels != 2 || !brief)) return "";
    return fmt::format(" It holds only {}.{}", cells_.examples, inclusion_hint());
  }

  void quote_remarks() {
    if (cells_.is_numeric() || heading_.role == "lab") return;
    std::set<std::string_view> seen;
    std::size_t quoted = 0;
    for (const Record& record : records_) {
      const GridCell* cell = record.roles == &roles_ ? record.cell(&heading_) : nullptr;
      if (cell == nullptr || seen.contains(cell->text)) continue;
      const Statement statement = read_statement(cell->text);
      const GridCell* include = record.cell(record.group->column("include"));
      const GridCell* exclude = record.cell(record.group->one("exclude"));
      const bool is_out = (include != nullptr && answer_in(include->text) == Answer::no) ||
                          (exclude != nullptr && answer_in(exclude->text) != Answer::no);
      const bool of_units =
          !statement.units.empty() &&
          (statement.of_uncertainty() || heading_.senses.any({Sense::remark}) || !is_described()) &&
          !is_known_unit(cell->text);
      const bool restates =
          (statement.sets_a_number || statement.scales) &&
          statement.senses.any({Sense::value, Sense::uncertainty, Sense::dof, Sense::difference});
      const bool matters = statement.says_expanded() || statement.coverage.k || of_units ||
                           restates ||
                           (statement.senses.has(Sense::relative) &&
                            (statement.of_uncertainty() || words_of(cell->text).size() == 1));
      if (!matters && !statement.excludes()) seen.insert(cell->text);
      if (!matters && (!statement.excludes() || is_out)) continue;
      account_.warn(
          *cell,
          fmt::format(
              "{} is not acted on: {}.{}", record.title("the remark"), quoted_remark(cell->text),
              matters || !account_.results
                  ? ""
                  : fmt::format(" To keep the result out of the reference, give --leave-out {}.",
                                in_quotes(record.lab))));
      if (++quoted == kMostQuotedRemarks) return;
    }
  }

  const Heading& heading_;
  const Profile& cells_;
  const Group& group_;
  const Roles& roles_;
  const Records& records_;
  Account& account_;
};

// A cell too few shifts every later cell to the left.
void check_short_rows(const Roles& roles, Account& account) {
  const Header& header = roles.part->header;
  if (account.turned || header.headings.empty()) return;
  const auto used = roles.by_heading();
  std::size_t first_optional = kNowhere;
  std::size_t last_numeric = 0;
  for (const Heading& heading : header.headings) {
    const auto role = used.find(&heading);
    if (role == used.end() || !is_one_of(role->second, "lab|value|u|U|point|component|reading")) {
      first_optional = std::min(first_optional, heading.column);
    }
    if (roles.profile(heading).is_numeric()) last_numeric = heading.column;
  }
  for (const BodyRow& each : roles.part->rows) {
    const GridRow& row = *each.row;
    if (row.width == 0 || row.width > last_numeric || row.width < 3 ||
        first_optional + 1 >= row.width)
      continue;
    account.warn(
        row, fmt::format(
                 "the row {} has only {} cells. If one is missing before its end, the rest stand "
                 "in the wrong columns; to leave the row out, give {}.",
                 in_quotes(row.cells.front().text), row.width, account.row_flag("skip-rows", row)));
  }
}

}  // namespace

void account_for_unused(const Roles& roles, const Records& records, Account& account) {
  for (const Heading* heading : roles.unused())
    UnusedColumn(*heading, roles, records, account).account();
  check_short_rows(roles, account);
}

}  // namespace gumshoe::jobs
