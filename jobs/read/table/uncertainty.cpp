#include "jobs/read/table/uncertainty.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/uncertainty_unit.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

Cell number_cell(double value, double last_digit) {
  return {false, fmt::format("{}", value), {value, last_digit}};
}

// Whether u = U / k is possible for some unrounded figures. Uncertainties are often rounded up, so
// each may be off by a whole unit in its last digit.
bool agree(const PrintedNumber& u, const PrintedNumber& expanded, double k) {
  const double slack = k * u.last_digit + expanded.last_digit + 0.005 * expanded.value;
  return std::abs(k * u.value - expanded.value) < slack;
}

class Settler {
 public:
  Settler(const Header& header, const TableOptions& options, Table& table)
      : header_(header),
        table_(table),
        setting_(options.k),
        u_(table.index("u")),
        expanded_(table.index("U")),
        k_(table.index("k")),
        u_heading_(heading(u_)),
        expanded_heading_(heading(expanded_)) {}

  void settle(const Grid& grid, std::vector<std::string>& roles) {
    check_headings();
    for (const std::size_t column : {u_, expanded_}) {
      const Heading* found = heading(column);
      if (found != nullptr) roles[column] += adopt_value_unit(header_, *found, column, table_);
    }
    bool concise = false;
    for (Row& row : table_.rows) concise = settle_row(row) || concise;

    const bool found = u_heading_ != nullptr || expanded_heading_ != nullptr || concise;
    if (!found && table_.columns[u_].required) {
      refuse(table_.file, header_.line,
             "there is no column of uncertainties: 'u' for standard ones, or 'U' with 'k' for "
             "expanded ones, in the unit of the values." +
                 describe_header(grid, header_));
    }
    describe(concise, roles);
    table_.present[u_] = found;
    table_.present[k_] = found;
  }

 private:
  [[nodiscard]] const Heading* heading(std::size_t column) const {
    const std::optional<Heading>& found = header_.matched[column];
    return found ? &*found : nullptr;
  }

  [[nodiscard]] std::optional<double> common_k() const {
    return expanded_heading_ != nullptr && expanded_heading_->k ? expanded_heading_->k : setting_;
  }

  [[noreturn]] void fail(const std::string& message) const {
    refuse(table_.file, header_.line, message);
  }

  void check_headings() {
    if (setting_ && !(*setting_ > 0 && std::isfinite(*setting_))) {
      fail(fmt::format("--k (the key 'k') is {}, but it must be positive", *setting_));
    }
    if (u_heading_ != nullptr && u_heading_->k.value_or(1) != 1) {
      fail(
          fmt::format("{} contradicts itself: a standard uncertainty has k = 1. Name the column "
                      "'u' or 'U (k=2)'.",
                      in_quotes(u_heading_->text)));
    }
    // Not an error: the same setting may serve another table, as in a link.
    if (rests_on_case() && setting_.value_or(1) != 1) {
      warn(
          fmt::format("{} is a standard uncertainty, so --k (the key 'k') is not applied to it. "
                      "If these uncertainties are expanded, name the column 'U'.",
                      in_quotes(u_heading_->text)));
    }
    if (expanded_heading_ != nullptr) check_expanded_heading();
  }

  void check_expanded_heading() {
    const std::string name = in_quotes(expanded_heading_->text);
    const std::optional<double> stated = expanded_heading_->k;
    if (stated && *stated <= 0) fail(fmt::format("k in {} must be positive", name));
    if (stated && setting_ && *stated != *setting_) {
      fail(fmt::format("{} conflicts with --k (the key 'k'), which is {}. Remove one of them.",
                       name, *setting_));
    }
    const bool caseless =
        header_.all_capitals && expanded_heading_->uncertainty == UncertaintyKind::capital_u;
    const bool has_k = common_k() || heading(k_) != nullptr;
    if (!has_k && u_heading_ == nullptr) {
      fail(fmt::format(
          "{} is ambiguous: {}it has no coverage factor. Add a column 'k', write 'U (k=2)' in the "
          "header, or give --k (the key 'k'). If these are standard uncertainties, name the column "
          "'u' or 'Standard uncertainty'.",
          name, caseless ? "in a header in capitals it may be u or U, and " : ""));
    }
    if (!has_k) {
      warn(fmt::format("{} has no coverage factor, so it is not checked against {}", name,
                       in_quotes(u_heading_->text)));
    } else if (caseless && !stated && u_heading_ == nullptr) {
      warn(
          fmt::format("the header is in capitals; {} is taken as an expanded uncertainty and "
                      "divided by k. If it is a standard one, name it 'STANDARD UNCERTAINTY'.",
                      name));
    }
  }

  void warn(const std::string& message) {
    table_.warnings.push_back(located(table_.file, header_.line, message));
  }

  [[nodiscard]] std::optional<double> row_k(const Row& row) const {
    const Cell& cell = row.cells[k_];
    const std::optional<double> common = common_k();
    if (cell.empty) return common;
    if (common && *common != cell.number.value) {
      const bool in_heading = expanded_heading_ != nullptr && expanded_heading_->k;
      refuse(table_.file, row.line,
             fmt::format("k is {} here, but {} says {}. Remove one of them.", cell.text,
                         in_heading ? in_quotes(expanded_heading_->text) : "--k (the key 'k')",
                         *common));
    }
    return cell.number.value;
  }

  // Whether nothing but the case of one letter says that the uncertainties are standard ones.
  [[nodiscard]] bool rests_on_case() const {
    return expanded_heading_ == nullptr && u_heading_ != nullptr && !u_heading_->k &&
           u_heading_->uncertainty == UncertaintyKind::small_u;
  }

  // A coverage factor with nothing to apply to suggests that "u" was meant to be U.
  void check_idle_k(const Row& row) const {
    const Cell& k = row.cells[k_];
    if (!rests_on_case() || k.empty || k.number.value == 1) return;
    refuse(table_.file, row.line,
           fmt::format("{} is a standard uncertainty, yet the column k gives the coverage factor "
                       "{}. Name the column 'U' if the uncertainties are expanded; if they are "
                       "not, name it 'Standard uncertainty' or remove the column k.",
                       in_quotes(u_heading_->text), k.text));
  }

  // The brackets hold a standard uncertainty (JCGM 100, 7.2.2), whatever the table suggests.
  void check_brackets(const Row& row) const {
    if (expanded_heading_ != nullptr) return;
    const Heading* value = heading(table_.index("value"));
    const Cell& k = row.cells[k_];
    if (value != nullptr && !value->expanded_brackets && setting_.value_or(1) == 1 &&
        (k.empty || k.number.value == 1)) {
      return;
    }
    refuse(
        table_.file, row.line,
        fmt::format("the brackets of {} hold a standard uncertainty, yet the header, a column k "
                    "or --k (the key 'k') speaks of an expanded one. Give expanded uncertainties "
                    "a column 'U', or remove the coverage factor.",
                    in_quotes(table_.cell(row, "value").text)));
  }

  // Returns whether the row's uncertainty comes from the concise form.
  bool settle_row(Row& row) const {
    Cell& u = row.cells[u_];
    const Cell& expanded = row.cells[expanded_];
    const PrintedNumber& value = table_.cell(row, "value").number;
    const bool concise = value.concise_u && u.empty;
    if (concise) {
      check_brackets(row);
      u = number_cell(*value.concise_u, value.last_digit);
    } else if (value.concise_u && !agree(u.number, {*value.concise_u, value.last_digit}, 1)) {
      refuse(table_.file, row.line,
             fmt::format("the value has the uncertainty {} in brackets, but u is {}",
                         *value.concise_u, u.text));
    }

    const std::optional<double> k = expanded.empty ? std::nullopt : row_k(row);
    if (u.empty && !expanded.empty) {
      if (!k) {
        refuse(table_.file, row.line, fmt::format("U is {}, but k is missing", expanded.text));
      }
      u = expanded;
      if (row.cells[k_].empty) row.cells[k_] = number_cell(*k, 0);
      return false;
    }
    if (k && !agree(u.number, expanded.number, *k)) {
      refuse(table_.file, row.line,
             fmt::format("u is {} and U is {}, which disagree for k = {}. Correct or remove one.",
                         u.text, expanded.text, *k));
    }
    if (!u.empty) check_idle_k(row);
    row.cells[k_] = number_cell(1, 0);
    return concise;
  }

  void describe(bool concise, std::vector<std::string>& roles) const {
    if (concise) roles[table_.index("value")] += " with u in brackets";
    if (expanded_heading_ == nullptr) {
      roles[k_].clear();
      return;
    }
    if (const auto k = common_k()) roles[expanded_] += fmt::format(" with k = {}", *k);
    if (u_heading_ != nullptr) roles[expanded_] += " (u takes precedence)";
  }

  const Header& header_;
  Table& table_;
  std::optional<double> setting_;
  std::size_t u_;
  std::size_t expanded_;
  std::size_t k_;
  const Heading* u_heading_;
  const Heading* expanded_heading_;
};

}  // namespace

void settle_uncertainties(const Grid& grid, const Header& header, const TableOptions& options,
                          Table& table, std::vector<std::string>& roles) {
  Settler(header, options, table).settle(grid, roles);
}

}  // namespace gumshoe::jobs
