#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <set>

#include "jobs/read/table/evidence/evidence.hpp"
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

// "West (excluded)"
void check_remarks_in_names(const Records& records, const Table& table, Account& account) {
  std::set<std::string_view> seen;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const std::string& lab = records[r].lab;
    const Cell& include = table.cell(table.rows[r], "include");
    if ((!include.empty && include.number.value == 0) || !seen.insert(lab).second) continue;
    const Statement statement = read_statement(lab);
    if (!statement.excludes() && !statement.coverage.k) continue;
    account.warn(records[r].spot(records[r].group->column("lab")),
                 fmt::format("{} is read as a name, and what it says is not acted on. --leave-out "
                             "keeps a result out of the reference.",
                             in_quotes(lab)));
  }
}

}  // namespace

void check_results(const Records& records, const Table& table, Account& account) {
  check_uncertainties(records, table, account);
  check_spellings(records, &Record::lab, "lab", account);
  check_spellings(records, &Record::point, "point", account);
  check_spellings(records, &Record::loop, "loop", account);
  check_inclusion(records, table, account);
  check_remarks_in_names(records, table, account);
}

}  // namespace gumshoe::jobs
