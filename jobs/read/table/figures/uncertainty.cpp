#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "jobs/read/table/figures/measures.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kSetting = "--k (the key 'k')";

Cell number_cell(double value, double last_digit) {
  return {false, fmt::format("{}", value), {value, last_digit}};
}

// Whether u = U / k is possible for some unrounded figures. Uncertainties are often rounded up, so
// each may be off by a whole unit in its last digit.
bool agree(const PrintedNumber& u, const PrintedNumber& expanded, double k) {
  const double slack = k * u.last_digit + expanded.last_digit + 0.005 * expanded.value;
  return std::abs(k * u.value - expanded.value) < slack;
}

// The one coverage factor that the titles and footnotes state.
const Remark* remark_with_k(const Account& account, double& k) {
  const Remark* found = nullptr;
  for (const Remark& remark : account.remarks) {
    const StatedCoverage coverage = read_statement(remark.text).coverage;
    if (!coverage.k) continue;
    if (coverage.several || *coverage.k < 1 || (found != nullptr && *coverage.k != k))
      return nullptr;
    found = &remark;
    k = *coverage.k;
  }
  return found;
}

// The NIST Decision Tree's own layout, in which "Uncertainty" is the standard one.
bool is_decision_tree(const Header& header) {
  std::string names;
  for (const Heading& heading : header.headings) names += heading.text + ',';
  return is_one_of(names,
                   "Include,Laboratory,Result,Uncertainty,DegreesOfFreedom,|Laboratory,Result,"
                   "Uncertainty,DegreesOfFreedom,");
}

// Settles the rows of one group of columns.
class Settler {
 public:
  Settler(const Record& first, Account& account, const Table& table)
      : account_(account),
        group_(*first.group),
        header_(first.roles->part->header),
        setting_(account.options.k),
        u_heading_(group_.column("u")),
        expanded_heading_(group_.one("U")),
        u_(table.index("u")),
        k_(table.index("k")),
        dof_(table.index("dof")) {
    if (u_heading_ != nullptr) check_standard_heading();
    if (expanded_heading_ != nullptr) check_expanded_heading();
    check_parts();
  }

  void settle(const Measure& measure, Row& row) {
    Cell u = measure.u.cell;
    const PrintedNumber& value = measure.value.cell.number;
    if (value.concise_u && u.empty) {
      u = number_cell(*value.concise_u, value.last_digit);
      if (expanded_heading_ == nullptr) return set(row, u, factor_of_brackets(measure));
    } else if (value.concise_u && !agree(u.number, {*value.concise_u, value.last_digit}, 1)) {
      account_.refuse(measure.u.spot,
                      fmt::format("the value has the uncertainty {} in brackets, but u is {}. To "
                                  "go by the brackets, give {}.",
                                  *value.concise_u, u.text, column_flag("ignore", *u_heading_)));
    }
    const Figure& expanded = measure.expanded ? measure.expanded : measure.plus_minus;
    const std::optional<double> k = expanded ? factor_of(expanded, measure) : std::nullopt;
    if (u.empty && expanded) {
      if (!k) refuse_without_k(expanded, measure);
      if (measure.expanded && measure.plus_minus &&
          !agree(measure.plus_minus.cell.number, expanded.cell.number, 1) &&
          !agree(measure.plus_minus.cell.number, expanded.cell.number, *k)) {
        account_.warn(measure.plus_minus.spot,
                      fmt::format("the ± {} is not used; U is {}", measure.plus_minus.cell.text,
                                  expanded.cell.text));
      }
      set(row, expanded.cell, *k);
      if (measure.k) row.cells[k_] = measure.k.cell;
      return;
    }
    if (k && !agree(u.number, expanded.cell.number, *k)) {
      account_.refuse(
          expanded.spot,
          fmt::format(
              "u is {} and U is {}, which disagree for k = {}. Choose one, as with {}.", u.text,
              expanded.cell.text, *k,
              column_flag("ignore", u_heading_ != nullptr ? *u_heading_ : *expanded.heading)));
    }
    if (u.empty) return combine_parts(measure, row);
    if (!k && &expanded == &measure.plus_minus && expanded &&
        !agree(u.number, expanded.cell.number, 1) && !agree(u.number, expanded.cell.number, 2)) {
      account_.warn(expanded.spot,
                    fmt::format("the ± {} is not used; u is {}", expanded.cell.text, u.text));
    }
    check_idle_k(measure);
    set(row, u, 1);
  }

 private:
  void set(Row& row, const Cell& u, double k) {
    row.cells[u_] = u;
    row.cells[k_] = number_cell(k, 0);
  }

  void check_standard_heading() {
    const std::string name = title_of(*u_heading_);
    if (u_heading_->k.value_or(1) != 1) {
      account_.refuse(*u_heading_, fmt::format("{} contradicts itself: a standard uncertainty has "
                                               "k = 1. Say which it is with {} or {}.",
                                               name, column_flag("u", *u_heading_),
                                               column_flag("U", *u_heading_)));
    }
    // Not an error: the same setting may serve another table, as in a link.
    if (rests_on_case() && setting_.value_or(1) != 1) {
      account_.warn(*u_heading_, fmt::format("{} is a standard uncertainty, so {} is not applied "
                                             "to it. If these uncertainties are expanded, give {}.",
                                             name, kSetting, column_flag("U", *u_heading_)));
    }
  }

  void check_expanded_heading() {
    const Heading& heading = *expanded_heading_;
    const std::string name = title_of(heading);
    const bool caseless =
        heading.uncertainty == UncertaintyKind::capital_u &&
        std::ranges::none_of(header_.headings, [](const Heading& each) {
          return std::ranges::any_of(each.name, [](char c) { return c >= 'a' && c <= 'z'; });
        });
    const bool has_k = common_k(heading) || group_.column("k") != nullptr;
    if (!has_k && u_heading_ == nullptr) {
      account_.refuse(
          heading,
          fmt::format("{} is ambiguous: {}it has no coverage factor. Give {}; or, if these are "
                      "standard uncertainties, {}.",
                      name, caseless ? "in a header in capitals it may be u or U, and " : "",
                      kSetting, column_flag("u", heading)));
    }
    if (!has_k) {
      account_.warn(heading,
                    fmt::format("{} has no coverage factor, so it is not checked against {}", name,
                                title_of(*u_heading_)));
    } else if (caseless && !heading.k && u_heading_ == nullptr) {
      account_.warn(heading,
                    fmt::format("the header is in capitals; {} is taken as an expanded uncertainty "
                                "and divided by k. If it is a standard one, give {}.",
                                name, column_flag("u", heading)));
    }
  }

  void check_parts() const {
    const Heading* a = group_.one("u_a");
    const Heading* b = group_.one("u_b");
    const Heading* s = group_.one("s");
    const bool replicated = group_.one("reading") != nullptr;
    if (s != nullptr && group_.one("n") == nullptr && !replicated) {
      account_.refuse(
          *s, fmt::format(
                  "{} is a standard deviation, and no column gives the number of readings. Name "
                  "that with "
                  "--column n=N; or, if this is the standard uncertainty of the result, give {}.",
                  title_of(*s), column_flag("u", *s)));
    }
    const Heading* alone = b == nullptr                                  ? a
                           : a == nullptr && s == nullptr && !replicated ? b
                                                                         : nullptr;
    if (alone == nullptr) return;
    account_.refuse(
        *alone, fmt::format("{} is only the type {} part of an uncertainty. Name the other part "
                            "with --column {}=N; or, if this is the whole, give {}.",
                            title_of(*alone), alone == a ? "A" : "B", alone == a ? "u_b" : "u_a",
                            column_flag("u", *alone)));
  }

  // From the heading, the setting or a footnote, in that order.
  std::optional<double> common_k(const Heading& heading) {
    if (heading.k && *heading.k <= 0)
      account_.refuse(heading,
                      fmt::format("k in {} must be positive. Give it another heading with {}.",
                                  title_of(heading), account_.cell_flag(heading)));
    if (heading.k && setting_ && *heading.k != *setting_) {
      account_.refuse(heading, fmt::format("{} conflicts with {}, which is {}. Leave that out.",
                                           title_of(heading), kSetting, *setting_));
    }
    if (heading.k || setting_) return heading.k ? heading.k : setting_;
    if (group_.column("k") != nullptr) return std::nullopt;
    if (!std::exchange(has_looked_, true)) {
      double k = 0;
      if (is_decision_tree(header_)) {
        account_.note(
            "the NIST Decision Tree's layout, in which 'Uncertainty' is the standard uncertainty");
        found_k_ = 1;
      } else if (const Remark* remark = remark_with_k(account_, k)) {
        account_.note(fmt::format("k = {} from line {}", k, remark->line));
        found_k_ = k;
      }
    }
    return found_k_;
  }

  std::optional<double> factor_of(const Figure& figure, const Measure& measure) {
    const Heading& heading = *figure.heading;
    const UncertaintyKind kind = heading.uncertainty;
    if (figure.k) return figure.k;
    const bool in_value = &heading == measure.value.heading;
    if (in_value && !heading.k &&
        (kind == UncertaintyKind::standard || kind == UncertaintyKind::small_u))
      return 1;
    const std::optional<double> common = common_k(heading);
    if (!measure.k) return common;
    const bool differs = common && *common != measure.k.value();
    // Whoever heads the column "k95" may give --k in the belief that it is not read.
    if (differs && !heading.k && measure.k.heading->match > Match::same_letters) {
      account_.warn(
          *measure.k.heading,
          fmt::format("each result has its k from {}, and not from {}. To go by that, give {}.",
                      title_of(*measure.k.heading), kSetting,
                      column_flag("ignore", *measure.k.heading)));
    } else if (differs) {
      account_.refuse(measure.k.spot,
                      fmt::format("k is {} here, but {} says {}. {}", measure.k.cell.text,
                                  heading.k ? title_of(heading) : std::string(kSetting), *common,
                                  heading.k ? fmt::format("To go by the heading, give {}.",
                                                          column_flag("ignore", *measure.k.heading))
                                            : "Leave that out."));
    }
    return measure.k.value();
  }

  [[noreturn]] void refuse_without_k(const Figure& expanded, const Measure& measure) const {
    if (&expanded != &measure.plus_minus) {
      account_.refuse(
          measure.k.spot,
          fmt::format("U is {}, but k is missing. Give {}, or leave the row out with {}.",
                      expanded.cell.text, kSetting,
                      account_.row_flag("skip-rows", *measure.record->row)));
    }
    account_.refuse(expanded.spot, fmt::format("the ± {} is ambiguous: it has no coverage factor. "
                                               "Give {}, as 1 for standard uncertainties.",
                                               expanded.cell.text, kSetting));
  }

  // Whether nothing but the case of one letter says that the uncertainties are standard ones.
  [[nodiscard]] bool rests_on_case() const {
    return expanded_heading_ == nullptr && u_heading_ != nullptr && !u_heading_->k &&
           u_heading_->uncertainty == UncertaintyKind::small_u;
  }

  // A coverage factor with nothing to apply to suggests that "u" was meant to be U.
  void check_idle_k(const Measure& measure) const {
    if (!rests_on_case() || !measure.k || measure.k.value() == 1) return;
    account_.refuse(measure.k.spot,
                    fmt::format("{} is a standard uncertainty, yet the column k gives the coverage "
                                "factor {}. Give {} if the "
                                "uncertainties are expanded, and {} if they are not.",
                                title_of(*u_heading_), measure.k.cell.text,
                                column_flag("U", *u_heading_), column_flag("u", *u_heading_)));
  }

  // The brackets hold a standard uncertainty (JCGM 100, 7.2.2), unless the user says otherwise.
  double factor_of_brackets(const Measure& measure) {
    const Heading& heading = *measure.value.heading;
    const UncertaintyKind kind = heading.uncertainty;
    if (heading.named_by.size() > 1) {
      const std::optional<double> k = factor_of(measure.value, measure);
      if (k) return *k;
    } else if (kind != UncertaintyKind::expanded && kind != UncertaintyKind::capital_u &&
               heading.k.value_or(1) == 1 && setting_.value_or(1) == 1 &&
               (!measure.k || measure.k.value() == 1)) {
      return 1;
    }
    account_.refuse(
        measure.value.spot,
        fmt::format("the brackets of {} hold a standard uncertainty, yet the header, a column k or "
                    "{} speaks of an expanded one. "
                    "If they are expanded, give {} {} and their k; if not, u in place of U.",
                    in_quotes(measure.value.cell.text), kSetting, column_flag("value", heading),
                    column_flag("U", heading)));
  }

  double standard_part(const Figure& part, const Measure& measure) {
    const Heading& heading = *part.heading;
    if (!part) {
      account_.refuse(
          part.spot,
          fmt::format("{} is missing. Write 0 if it is nil, or leave the row out with {}.",
                      measure.record->title(heading.role),
                      account_.row_flag("skip-rows", *measure.record->row)));
    }
    const bool expanded =
        heading.k || heading.uncertainty == UncertaintyKind::expanded ||
        (heading.uncertainty == UncertaintyKind::capital_u && heading.match != Match::named);
    if (!expanded) {
      if (setting_.value_or(1) != 1 || (measure.k && measure.k.value() != 1)) {
        account_.warn(heading, fmt::format("{} is read as a standard uncertainty, and the coverage "
                                           "factor is not applied to it",
                                           title_of(heading)));
      }
      return part.value();
    }
    const std::optional<double> k = factor_of(part, measure);
    if (!k) {
      account_.refuse(heading, fmt::format("{} is ambiguous: it has no coverage factor. Give {}, "
                                           "as 1 for standard uncertainties.",
                                           title_of(heading), kSetting));
    }
    return part.value() / *k;
  }

  // In quadrature (JCGM 100, 5.1.2), with the degrees of freedom of Welch and Satterthwaite
  // (G.4.1).
  void combine_parts(const Measure& measure, Row& row) {
    set(row, {}, 1);
    double a = 0;
    double b = 0;
    for (const Figure& part : measure.type_a) a = std::hypot(a, standard_part(part, measure));
    for (const Figure& part : measure.type_b) b = std::hypot(b, standard_part(part, measure));
    const double n = measure.count ? measure.count.value() : 0;
    if (group_.one("s") != nullptr || !measure.readings.empty()) {
      if (!measure.scatter || n < 2) {
        account_.refuse(measure.scatter ? measure.count.spot : measure.value.spot,
                        fmt::format("{} needs a standard deviation from at least two readings. "
                                    "Leave the row out with {}.",
                                    measure.record->title("the uncertainty"),
                                    account_.row_flag("skip-rows", *measure.record->row)));
      }
      a = measure.scatter.value() / std::sqrt(n);
      account_.note(measure.type_b.empty() ? "u is s/√n alone, with n − 1 degrees of freedom"
                                           : "u combines s/√n and type B");
    } else if (measure.type_a.empty()) {
      return;
    } else {
      account_.note("u combines type A and type B");
    }
    const double u = std::hypot(a, b);
    set(row, number_cell(u, 0), 1);
    const double dof = (n - 1) * std::pow(u / a, 4);
    if (n > 1 && a > 0 && dof_ < row.cells.size() && row.cells[dof_].empty)
      row.cells[dof_] = number_cell(dof, 0);
  }

  Account& account_;
  const Group& group_;
  const Header& header_;
  std::optional<double> setting_;
  const Heading* u_heading_;
  const Heading* expanded_heading_;
  std::size_t u_;
  std::size_t k_;
  std::size_t dof_;
  bool has_looked_ = false;
  std::optional<double> found_k_;
};

[[noreturn]] void refuse_without_uncertainties(const Roles& roles, const Account& account) {
  std::string hint = "--column u=HEADING";
  std::string foreign;
  for (const Heading* heading : roles.unused()) {
    if (heading->foreign && heading->is_any_uncertainty()) {
      foreign = fmt::format(" {} is that of another quantity.", title_of(*heading));
    }
  }
  const Heading* value = roles.groups.front().column("value");
  for (const Heading* heading : roles.unused()) {
    if (!roles.profile(*heading).is_numeric() ||
        (value != nullptr && heading->column < value->column))
      continue;
    hint = fmt::format("{} for {}", column_flag("u", *heading), title_of(*heading));
    break;
  }
  account.refuse(roles.part->header.line,
                 fmt::format("there is no column of uncertainties.{}{} Name it (the key "
                             "'columns'), perhaps with {}: u if they are "
                             "standard ones, and U with --k if they are expanded.",
                             describe_header(roles.part->header), foreign, hint));
}

}  // namespace

void settle_uncertainties(const Measures& measures, Account& account, Table& table) {
  const std::optional<double> setting = account.options.k;
  if (setting && !(*setting > 0 && std::isfinite(*setting))) {
    account.refuse(measures.front().record->roles->part->header.line,
                   fmt::format("{} is {}, but it must be positive", kSetting, *setting));
  }
  std::map<const Group*, Settler> settlers;
  bool found = false;
  for (std::size_t r = 0; r < measures.size(); ++r) {
    const Record& record = *measures[r].record;
    settlers.try_emplace(record.group, record, account, table)
        .first->second.settle(measures[r], table.rows[r]);
    found = found || !table.cell(table.rows[r], "u").empty ||
            record.group->column("u") != nullptr || record.group->one("U") != nullptr;
    if (table.has("dof") || table.cell(table.rows[r], "dof").empty) continue;
    table.present[table.index("dof")] = true;
  }
  if (!found && account.requires_column("u"))
    refuse_without_uncertainties(*measures.front().record->roles, account);
  table.present[table.index("u")] = found;
  table.present[table.index("k")] = found;
}

}  // namespace gumshoe::jobs
