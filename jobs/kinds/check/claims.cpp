#include "jobs/kinds/check/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gumshoe::jobs {
namespace {

using Keys = std::vector<std::string>;

Keys with_scope(Keys keys) {
  keys.insert(keys.end(), scope_keys().begin(), scope_keys().end());
  return keys;
}

Keys with_details(Keys keys) {
  keys.insert(keys.end(),
              {"where", "times", "truncated", "source_trials", "discrepancy", "not_recomputable"});
  return with_scope(std::move(keys));
}

const std::string& reason_in(const Setting& reason) {
  if (reason.text().empty()) reason.must_be("the reason for the discrepancy");
  return reason.text();
}

double factor_in(const Setting& times) {
  if (times.finite_number() == 0) times.must_be("a factor other than zero");
  return times.number();
}

void read_details(const Setting& table, Claim& claim) {
  claim.address.scope = read_scope(table, claim.address.scope);
  claim.where = table.text_or("where", claim.where);
  claim.truncated = table.flag_or("truncated", claim.truncated);
  if (const Setting* times = table.find("times")) claim.times = factor_in(*times);
  if (const Setting* reason = table.find("discrepancy")) claim.discrepancy = reason_in(*reason);
  claim.not_recomputable = table.flag_or("not_recomputable", claim.not_recomputable);
  if (const Setting* trials = table.find("source_trials")) {
    claim.source_trials = static_cast<double>(trials->whole_number(2, std::uint64_t{1} << 53U));
  }
}

Claim claim_of(const Setting& entry, const std::string& figure, const Setting& published) {
  using Type = Setting::Type;
  if (published.type != Type::text && published.type != Type::flag)
    std::ignore = published.number();
  Claim claim{Address({}, figure, published), published};
  read_details(entry, claim);
  return claim;
}

// A list or a table holds several figures, under the path that leads to it.
void read_published(const Setting& entry, const std::string& figure, const Setting& published,
                    std::vector<Claim>& claims) {
  const bool is_list = published.type == Setting::Type::list;
  if (!is_list && published.type != Setting::Type::table) {
    claims.push_back(claim_of(entry, figure, published));
    return;
  }
  if (published.children.empty()) published.fail("no figure is stated");
  for (std::size_t i = 0; i < published.children.size(); ++i) {
    const Setting& part = published.children[i];
    const std::string step =
        is_list ? fmt::format("[{}]", i) : (figure.empty() ? "" : ".") + part.key;
    read_published(entry, figure + step, part, claims);
  }
}

class TableReader {
 public:
  TableReader(const Setting& entry, DataFiles& files)
      : entry_(&entry), wide_(entry.find("columns")) {
    entry.allow_keys(
        with_details({"table", "columns", "discrepancies", "sheet", "encoding", "decimal"}));
    table_ = &files.table(entry.at("table"), columns(), table_options(entry));
    file_ = std::make_shared<const std::string>(table_->file);
  }

  std::vector<Claim> read() {
    for (const Row& row : table_->rows) {
      if (wide_ == nullptr) {
        add_long(row);
      } else {
        for (const Setting& column : wide_->entries()) add_wide(row, column);
      }
    }
    if (claims_.empty()) entry_->fail("the table states no figure");
    if (const Setting* known = entry_->find("discrepancies")) {
      for (const Setting& discrepancy : known->items()) mark(discrepancy);
    }
    return std::move(claims_);
  }

 private:
  static bool holds_flags(const Setting& column) {
    return column.type == Setting::Type::table &&
           (column.flag_or("flag", false) || column.flag_or("opposite", false));
  }

  [[nodiscard]] std::vector<Column> columns() const {
    std::vector<Column> wanted;
    for (const std::string& key : scope_keys()) wanted.push_back({key, ColumnType::name});
    if (wide_ == nullptr) {
      wanted.insert(wanted.end(), {{"figure", ColumnType::text, true},
                                   {"published", ColumnType::number, true},
                                   {"times"},
                                   {"where", ColumnType::text},
                                   {"discrepancy", ColumnType::text}});
      return wanted;
    }
    for (const Setting& column : wide_->entries()) {
      if (column.type == Setting::Type::table)
        column.allow_keys(with_details({"figure", "flag", "opposite"}));
      wanted.push_back(
          {column.key, holds_flags(column) ? ColumnType::flag : ColumnType::number, true});
    }
    return wanted;
  }

  [[nodiscard]] Setting number_in(const Row& row, const std::string& column) const {
    const Cell& cell = table_->cell(row, column);
    return {.type = Setting::Type::number,
            .key = column,
            .path = column,
            .file = file_,
            .line = row.line,
            .typed = cell.text,
            .printed = cell.number};
  }

  Claim& add(const Row& row, const std::string& figure, const Setting& published) {
    Claim& claim = claims_.emplace_back(claim_of(*entry_, figure, published));
    for (const std::string& key : scope_keys()) {
      if (!table_->cell(row, key).empty) claim.address.scope[key] = table_->cell(row, key).text;
    }
    return claim;
  }

  void add_long(const Row& row) {
    const auto cell = [&](std::string_view column) -> const Cell& {
      return table_->cell(row, column);
    };
    if (cell("published").empty) return;
    Claim& claim = add(row, cell("figure").text, number_in(row, "published"));
    if (!cell("times").empty) claim.times = factor_in(number_in(row, "times"));
    if (!cell("where").empty) claim.where = cell("where").text;
    if (!cell("discrepancy").empty) claim.discrepancy = cell("discrepancy").text;
  }

  void add_wide(const Row& row, const Setting& column) {
    if (table_->cell(row, column.key).empty) return;
    Setting published = number_in(row, column.key);
    if (holds_flags(column)) {
      const Setting flag =
          Setting::of_flag((published.number() != 0) != column.flag_or("opposite", false));
      published.type = flag.type;
      published.typed = flag.typed;
      published.printed = flag.printed;
    }
    const bool detailed = column.type == Setting::Type::table;
    Claim& claim = add(row, (detailed ? column.at("figure") : column).text(), published);
    if (detailed) read_details(column, claim);
    // A table asked for u may answer with U and its k.
    if (column.key == "u") claim.times *= table_->cell(row, "k").number.value;
  }

  static bool is_meant(const Claim& claim, const Setting& discrepancy) {
    Scope names = claim.address.scope;
    names["column"] = claim.published.key;
    return std::all_of(
        discrepancy.entries().begin(), discrepancy.entries().end(), [&](const Setting& rule) {
          if (rule.key == "reason" || rule.key == "some" || rule.key == "not_recomputable")
            return true;
          const Keys allowed = rule.names();
          return std::find(allowed.begin(), allowed.end(), names[rule.key]) != allowed.end();
        });
  }

  void mark(const Setting& discrepancy) {
    discrepancy.allow_keys(with_scope({"column", "reason", "some", "not_recomputable"}));
    bool found = false;
    for (Claim& claim : claims_) {
      if (!is_meant(claim, discrepancy)) continue;
      found = true;
      claim.discrepancy = reason_in(discrepancy.at("reason"));
      claim.not_recomputable = discrepancy.flag_or("not_recomputable", claim.not_recomputable);
      claim.group = discrepancy.flag_or("some", false) ? &discrepancy : nullptr;
    }
    if (!found) discrepancy.fail(fmt::format("no figure of {} is meant by this", table_->file));
  }

  const Setting* entry_;
  const Setting* wide_;
  const Table* table_;
  std::shared_ptr<const std::string> file_;
  std::vector<Claim> claims_;
};

void read_entry(const Setting& entry, DataFiles& files, std::vector<Claim>& claims) {
  if (entry.has("table")) {
    for (Claim& claim : TableReader(entry, files).read()) claims.push_back(std::move(claim));
    return;
  }
  entry.allow_keys(with_details({"figure", "published", "table"}));
  const Setting& published = entry.at("published");
  const bool named = entry.has("figure") || published.type != Setting::Type::table;
  read_published(entry, named ? entry.at("figure").text() : "", published, claims);
}

}  // namespace

Claims read_claims(const Scenario& scenario) {
  const Setting& check = scenario.document.table_or_empty("check");
  check.allow_keys({"source", "exact_inputs"});
  Claims claims{check.text_or("source", ""), check.flag_or("exact_inputs", false)};
  if (const Setting* entries = scenario.document.find("claims")) {
    for (const Setting& entry : entries->items()) read_entry(entry, *scenario.files, claims.list);
  }
  return claims;
}

}  // namespace gumshoe::jobs
