#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/figures/cells.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/roles/records.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

enum class Summary { no, hardly, perhaps, plainly };

// "Weighted mean" is plain. "RV" may be a laboratory's code, "Mean of all" has other words, and
// "Total SA" is a firm.
Summary summary_in(const std::string& name) {
  Senses senses;
  bool unknown = false;
  for (const Word& word : words_of(std::string_view(name).substr(0, name.find('(', 1)))) {
    senses |= word.senses;
    unknown = unknown || (word.senses.empty() && word.text.size() > 1 && !word.is_number());
  }
  // "Nominal", "Combined", "True value": the words of a heading name no laboratory.
  const bool heads = senses.any({Sense::value, Sense::point_vague, Sense::combined}) &&
                     !senses.any({Sense::lab, Sense::name});
  const Senses kinds{Sense::summary, Sense::reference};
  if (heads && !senses.any(kinds) && heading_key(name).size() > 4 &&
      (!unknown || senses.has(Sense::value))) {
    return unknown ? Summary::hardly : Summary::perhaps;
  }
  if (!senses.any(kinds) || (senses.has(Sense::lab) && !(senses.has(Sense::summary) &&
                                                         (senses.has(Sense::filler) || unknown))))
    return Summary::no;
  if (unknown && !senses.has(Sense::summary)) return Summary::no;
  if (unknown)
    return senses.any({Sense::filler, Sense::reference}) ? Summary::perhaps : Summary::hardly;
  return heading_key(name).size() > 3 ? Summary::plainly : Summary::perhaps;
}

class Sieve {
 public:
  Sieve(const Records& records, Account& account) : records_(records), account_(account) {}

  bool keeps(std::size_t r) {
    const Record& record = records_[r];
    const GridCell* value = record.value();
    const Heading* heading = record.group->column("value");
    const std::string who = record.lab.empty() ? "the row" : in_quotes(record.lab);
    const std::string where = record.point.empty() ? "" : " at " + in_quotes(record.point);
    const std::string keep = account_.row_flag("keep-rows", *record.row);
    if (!account_.keeps(*record.row)) {
      after_summary_ = after_summary_ && records_[r - 1].place() == record.place();
      after_summary_ = is_summary(r);
      if (after_summary_) {
        if (!summaries_.insert(record.lab).second) return false;
        account_.warn(record.spot(record.group->column("lab")),
                      fmt::format("{} looks like a summary and is left out. If it is a laboratory, "
                                  "give --keep-rows {}.",
                                  who, who));
        return false;
      }
      const GridCell* lab = record.cell(record.group->column("lab"));
      if ((value != nullptr && value->struck) || (lab != nullptr && lab->struck)) {
        account_.warn(record.spot(heading),
                      fmt::format("{}{} is struck through and is left out. To keep it, give {}.",
                                  who, where, keep));
        return false;
      }
    }
    if (value == nullptr) check_not_unseen(account_, record.spot(heading), record.title("value"));
    if (value == nullptr || is_not_measured(value->text)) {
      account_.warn(record.spot(heading),
                    fmt::format("{} has no value{} (not measured) and is left out", who, where));
      return false;
    }
    if (is_limit(value->text)) {
      account_.warn(*value, fmt::format("{} gives only a limit{}, {}, and is left out", who, where,
                                        in_quotes(value->text)));
      return false;
    }
    if (std::ranges::none_of(value->text, is_digit) &&
        (read_statement(value->text).excludes() ||
         is_one_of(heading_key(value->text), "nd|lod|loq|bdl|notdetected"))) {
      account_.warn(*value, fmt::format("{} has {} for a value{} and is left out", who,
                                        in_quotes(value->text), where));
      return false;
    }
    return true;
  }

 private:
  Summary kind_of(const std::string& name) {
    const auto [known, added] = kinds_.try_emplace(name);
    if (added) known->second = summary_in(name);
    return known->second;
  }

  // Whether only summaries follow it at its point.
  bool is_at_foot(std::size_t r) {
    const Record& record = records_[r];
    for (std::size_t next = r + 1; next < std::min(records_.size(), r + 10); ++next) {
      const Record& other = records_[next];
      if (other.point != record.point || other.loop != record.loop) return true;
      if (kind_of(other.lab) == Summary::no) return false;
    }
    return true;
  }

  static bool is_statistic(const Record& record) {
    const Heading* uncertainty = record.group->uncertainty();
    const Heading named = parse_heading({record.lab}, 0);
    return uncertainty != nullptr && record.cell(uncertainty) == nullptr &&
           (named.is_any_uncertainty() || is_one_of(named.role, "n|k|dof") ||
            named.senses.has(Sense::derived));
  }

  bool is_summary(std::size_t r) {
    const Record& record = records_[r];
    const Summary kind = kind_of(record.lab);
    // Under a mean stand its standard deviation, the count and the like.
    if (after_summary_ && (kind != Summary::no || is_statistic(record))) return true;
    if (kind == Summary::no) return false;
    // Whoever says that it is out of the reference has thought about the row.
    const GridCell* include = record.cell(record.group->column("include"));
    if (include != nullptr && answer_in(include->text) == Answer::no) return false;
    const bool at_foot = is_at_foot(r);
    if (kind == Summary::hardly && !at_foot) return false;
    if (kind == Summary::plainly || (kind == Summary::perhaps && at_foot)) return true;
    if (summaries_.insert(record.lab).second) {
      account_.warn(
          record.spot(record.group->column("lab")),
          fmt::format("{0} is read as a laboratory. If the row is a summary, give --skip-rows {0}.",
                      in_quotes(record.lab)));
    }
    return false;
  }

  const Records& records_;
  Account& account_;
  std::map<std::string, Summary> kinds_;
  std::set<std::string> summaries_;
  bool after_summary_ = false;
};

}  // namespace

void leave_out_non_results(Records& records, Account& account) {
  Sieve sieve(records, account);
  Records kept;
  for (std::size_t r = 0; r < records.size(); ++r) {
    if (sieve.keeps(r)) kept.push_back(records[r]);
  }
  records = std::move(kept);
}

}  // namespace gumshoe::jobs
