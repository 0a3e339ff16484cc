#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <set>

#include "jobs/read/table/evidence/evidence.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

void check_uncertainties(const Records& records, const Table& table, Account& account) {
  bool warned = false;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const Row& row = table.rows[r];
    const Record& record = records[r];
    const Cell& u = table.cell(row, "u");
    const auto refuse = [&](const std::string& fault) {
      account.refuse_cell(record.spot(record.group->uncertainty()), fault + '.');
    };
    if (u.empty && account.requires_column("u"))
      refuse(in_quotes(record.lab) + " has a value but no uncertainty");
    if (u.empty) continue;
    const double standard = u.number.value / table.cell(row, "k").number.value;
    if (!(standard > 0 && std::isfinite(standard))) {
      refuse(fmt::format("{} is {}, but it must be positive and finite",
                         record.title("the uncertainty"), standard));
    }
    const double spacing =
        std::abs(table.cell(row, "value").number.value) * std::numeric_limits<double>::epsilon();
    if (standard < 100 * spacing && !std::exchange(warned, true)) {
      account.warn(record.spot(record.group->uncertainty()),
                   record.title("the uncertainty") +
                       " is near the rounding error of its value. Give the values as differences "
                       "from a nominal value.");
    }
  }
}

// A slip of case or a stray mark would silently make two laboratories, points or loops out of one.
void check_spellings(const Records& records, std::string Record::*member, std::string_view role,
                     Account& account) {
  std::map<std::string, std::string> spellings;
  for (const Record& record : records) {
    const std::string& name = record.*member;
    std::string key = name;
    if (role == "lab") take_footnote_mark(key);
    key = lower_case(replace_all(key, " ", ""));
    key.resize(key.find_last_not_of(".,;:*") + 1);
    std::string& known = spellings.try_emplace(key, name).first->second;
    if (known.empty() || known == name) continue;
    account.warn(record.spot(record.group->column(role)),
                 fmt::format("{} {} and {} are taken to be different", role, in_quotes(known),
                             in_quotes(name)));
    known.clear();
  }
}

// Where only some rows say yes, the blanks were probably meant as no.
void check_inclusion(const Records& records, const Table& table, const Account& account) {
  const Record* blank = nullptr;
  bool any_yes = false;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const Cell& cell = table.cell(table.rows[r], "include");
    if (!cell.empty && cell.number.value == 0) return;
    if (cell.empty && blank == nullptr && records[r].group->column("include") != nullptr)
      blank = &records[r];
    any_yes = any_yes || !cell.empty;
  }
  if (!any_yes || blank == nullptr) return;
  const Heading& heading = *blank->group->column("include");
  account.refuse(
      blank->spot(&heading),
      fmt::format(
          "include is blank here and yes elsewhere. If a blank means no, give {}; if yes, {}.",
          column_flag("include", heading), column_flag("ignore", heading)));
}

// "(West)", and "West (hylätty)": a country or another name has a capital.
bool has_aside(const std::string& name) {
  const std::size_t open = name.find_first_of("([");
  if (open == kNowhere || !(name.ends_with(')') || name.ends_with(']'))) return false;
  const std::string aside = name.substr(open + 1, name.size() - open - 2);
  if (open == 0) return std::ranges::any_of(aside, is_letter) && aside.size() > 1;
  return aside.size() > 3 && aside == lower_case(aside) && std::ranges::none_of(aside, is_digit) &&
         !speaks_of_a_role(aside);
}

// "West (excluded)"
void check_remarks_in_names(const Records& records, const Table& table, Account& account) {
  std::set<std::string_view> with_aside;
  for (const Record& record : records) {
    if (has_aside(record.lab)) with_aside.insert(record.lab);
  }
  const std::size_t asides = with_aside.size();  // many are a way of naming
  std::set<std::string_view> seen;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const std::string& lab = records[r].lab;
    const Cell& include = table.cell(table.rows[r], "include");
    if ((!include.empty && include.number.value == 0) || !seen.insert(lab).second) continue;
    const Statement statement = read_statement(lab);
    if (!statement.excludes() && !statement.coverage.k && !(has_aside(lab) && asides <= 2))
      continue;
    account.warn(records[r].spot(records[r].group->column("lab")),
                 fmt::format("{} is read as a name, and what it says is not acted on. --leave-out "
                             "keeps a result out of the reference.",
                             in_quotes(lab)));
  }
}

// Laboratories called "10 V" and "20 V" have changed places with the points.
void check_names_are_no_points(const Records& records, Account& account) {
  const Record& first = records.front();
  const Heading* heading = first.group->column("lab");
  const auto is_swapped = [](const Record& record) {
    const std::optional<FigureText> figure = figure_in({record.lab});
    return figure && is_known_unit(figure->unit) && record.lab.find(' ') != kNowhere;
  };
  if ((heading != nullptr && heading->match == Match::named) ||
      !std::ranges::all_of(records, is_swapped))
    return;
  account.warn(first.spot(heading),
               fmt::format("names such as {} are read as the laboratories. If they are the points, "
                           "name their column with --column point=N.",
                           in_quotes(first.lab)));
}

}  // namespace

void check_results(const Records& records, const Table& table, Account& account) {
  check_uncertainties(records, table, account);
  check_spellings(records, &Record::lab, "lab", account);
  check_spellings(records, &Record::point, "point", account);
  check_spellings(records, &Record::loop, "loop", account);
  check_inclusion(records, table, account);
  check_remarks_in_names(records, table, account);
  check_names_are_no_points(records, account);
}

}  // namespace gumshoe::jobs
