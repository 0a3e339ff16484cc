// An uncertainty may be in the unit of its value, in another of its kind, or relative to it.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/evidence/statistics.hpp"
#include "jobs/read/table/figures/measures.hpp"

namespace gumshoe::jobs {
namespace {

// A reading is believed if it puts the uncertainties within this factor of the values' scatter,
// and every other reading lies beyond the second.
constexpr double kPlausible = 10;
constexpr double kImplausible = 15;
// Beside values this near to 1, relative and absolute are the same.
constexpr double kSameReading = 1e-3;

struct Way {
  Scale scale;
  bool relative = false;
  std::string value_unit;  // that the values are then taken to have
};

struct Width {
  Figure* figure;
  const Measure* measure;
};

// The uncertainties under one heading that share their unit and that of their values.
class Widths {
 public:
  Widths(std::vector<Width> widths, std::string value_unit,
         const std::map<std::string, double>& scatters, Account& account, Table& table)
      : widths_(std::move(widths)),
        first_(*widths_.front().figure),
        heading_(*first_.heading),
        value_(widths_.front().measure->value),
        unit_(first_.cell.unit),
        value_unit_(std::move(value_unit)),
        name_(title_of(heading_)),
        scatters_(scatters),
        account_(account),
        table_(table) {}

  void convert() {
    const Way way = value_ ? beside_values() : alone();
    for (const auto& [figure, measure] : widths_) {
      figure->scale(way.scale, account_);
      if (way.relative) figure->scale({0, std::abs(measure->value.value())}, account_);
    }
    if (way.relative) {
      account_.note(name_ + " relative to the values");
      account_.read_relative = true;
    } else if (!way.scale.is_one() && !first_.lent_unit) {
      account_.note(fmt::format("{} converted to {}", name_,
                                way.value_unit.empty() ? "plain numbers" : way.value_unit));
    }
    if (table_.unit.empty() && value_unit_.empty() && is_known_unit(way.value_unit))
      table_.unit = way.value_unit;
  }

 private:
  [[nodiscard]] std::string flag(std::string_view ending) const {
    const std::string role = heading_.is_any_uncertainty() ? heading_.role : "u";
    const bool has_form = ending.starts_with('/') || heading_.is_total_uncertainty();
    return column_flag(role + (has_form ? std::string(ending) : "/UNIT"), heading_);
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    const Spot spot = unit_ == heading_.unit ? Spot(heading_) : first_.spot;
    if (!value_)
      account_.refuse(spot, fmt::format("{}. If it is in the unit of the results, give {}.", cause,
                                        flag("_abs")));
    account_.refuse(
        spot,
        fmt::format("{}. Give {} if it is relative to the values, {} if it is in their unit, or "
                    "state both units: {} {}.",
                    cause, flag("_rel"), flag("_abs"), column_flag("value/UNIT", *value_.heading),
                    flag("/UNIT")));
  }

  [[nodiscard]] Way as_relative() const { return {unit_scale(unit_, "").value_or(Scale{}), true}; }
  [[nodiscard]] bool is_own_column() const { return !value_ || value_.heading != &heading_; }
  [[nodiscard]] bool says_relative() const {
    return heading_.relative && is_own_column() && !first_.lent_unit;
  }

  // A table without values serves results that are given elsewhere.
  [[nodiscard]] Way alone() const {
    const std::string& target = account_.options.unit.empty() ? table_.unit : account_.options.unit;
    if (heading_.in_value_unit ||
        widths_.front().measure->record->group->column("sensitivity") != nullptr) {
      if (!says_relative()) return {};
    }
    const bool relative_results = is_relative_unit(target) && is_relative_unit(unit_);
    if (says_relative() && !relative_results)
      refuse(name_ + " is a relative uncertainty, and this table has no values");
    if (unit_.empty() || target.empty()) return {.value_unit = unit_};
    if (const std::optional<Scale> scale = unit_scale(unit_, target))
      return {*scale, false, target};
    if (is_known_unit(unit_) && is_known_unit(target)) {
      refuse(fmt::format("{} is in {}, which does not convert to {}", name_, in_quotes(unit_),
                         in_quotes(target)));
    }
    return {};
  }

  Way beside_values() {
    if (heading_.in_value_unit) return {};
    if (heading_.unit_is_named && heading_.relative) return as_relative();
    check_label();
    if (unit_.empty()) return says_relative() && !value_.heading->relative ? as_relative() : Way{};
    if (says_relative() && !is_relative_unit(unit_) && unit_exponent(unit_, value_unit_) != 0) {
      refuse(fmt::format("{} is called relative, but is in {}", name_, in_quotes(unit_)));
    }
    if (value_unit_.empty()) return beside_bare_values();
    const std::optional<Scale> scale = unit_scale(unit_, value_unit_);
    if (!scale) {
      if (is_relative_unit(unit_) && is_known_unit(value_unit_)) return as_fraction();
      if (const auto milli = as_milli()) return *milli;
      refuse(fmt::format("{} is not in the unit of the values, {}", name_, in_quotes(value_unit_)));
    }
    Way absolute{*scale, false, value_unit_};
    if (first_.lent_unit) return absolute;
    if (const auto milli = as_milli(); milli && !scale->is_one()) {
      if (const auto way = by_evidence({absolute, *milli})) return *way;
      refuse(fmt::format("{} is in capitals, so its M may be milli or mega", name_));
    }
    if (!is_relative_unit(unit_)) return absolute;
    // Both are ratios. Beside values in mg/g, "%" may be a hundredth of one or of the value.
    const bool same = unit_ == value_unit_ || (scale->is_one() && unit_ != "%");
    const bool of_differences =
        value_.heading->relative || value_.heading->senses.has(Sense::difference);
    if (says_relative() ? same && of_differences : same || are_like_quotients(unit_, value_unit_))
      return absolute;
    if (says_relative() && (!same || unit_ == "%")) return as_relative();
    if (const auto way = by_evidence({absolute, as_relative()})) return *way;
    refuse(fmt::format("{} is in {} and may be relative, since the values are in {}", name_,
                       in_quotes(unit_), in_quotes(value_unit_)));
  }

  // Under "u × 10⁶" stand millionths, of the value or of its unit. "u (10⁻⁶)" is usually relative.
  Way as_fraction() {
    const Scale scale = as_relative().scale;
    const bool power = unit_.find("10") != kNowhere || unit_.find("1e") != kNowhere;
    const Scale small{-std::abs(scale.exponent), scale.factor};
    if (says_relative() || !power) return {small, true};
    const std::optional<double> ratio = ratio_to_scatter({small, true});
    if (scale.exponent < 0 && (!ratio || std::max(*ratio, 1 / *ratio) < kImplausible)) {
      const std::optional<double> other = ratio_to_scatter({small, false});
      if (ratio && other && std::max(*other, 1 / *other) < kImplausible &&
          std::abs(*other / *ratio - 1) > kSameReading) {
        account_.warn(
            heading_,
            fmt::format("{} is read as relative to the values, but would suit their scatter as a "
                        "multiple of {} too. Confirm it with {}, or give {}.",
                        name_, in_quotes(value_unit_), flag("_rel"), flag("/UNIT")));
      }
      return {small, true};
    }
    if (const auto way = by_evidence({{small, true}, {small, false, value_unit_}})) return *way;
    refuse(fmt::format("{} may be relative, or a multiple of {}", name_, in_quotes(value_unit_)));
  }

  // Units that are not known must at least be the same.
  void check_label() {
    const std::string& label = heading_.label;
    const std::string& value_label = value_.heading->label;
    if (!is_own_column() || heading_.match == Match::named) return;
    if (!heading_.divisor.empty()) {
      account_.refuse(heading_,
                      fmt::format("{} is a quotient. If it holds standard uncertainties, give {}.",
                                  name_, column_flag("u", heading_)));
    }
    if (label.empty() && !value_label.empty() && value_unit_.empty() && !unit_.empty() &&
        !says_relative()) {
      refuse(fmt::format("{} is not in the unit of the values, {}", name_, in_quotes(value_label)));
    }
    if (label.empty() || replace_all(label, " ", "") == replace_all(value_label, " ", "")) return;
    if (unit_.empty() && (!value_label.empty() || !value_unit_.empty() || values_are_far_finer())) {
      refuse(fmt::format("{} in {} is not understood, and is not the unit of the values",
                         in_quotes(label), name_));
    }
    account_.warn(
        heading_,
        fmt::format("{} in {} is not understood. The column is read as {}; confirm that with {}.",
                    in_quotes(label), name_, heading_.role, column_flag(heading_.role, heading_)));
  }

  [[nodiscard]] std::optional<Way> as_milli() const {
    const bool capitals =
        std::ranges::none_of(heading_.text, [](char c) { return c >= 'a' && c <= 'z'; });
    if (!capitals || heading_.unit_is_named || heading_.name.size() < 2 || !unit_.starts_with('M'))
      return std::nullopt;
    const std::optional<Scale> scale = unit_scale("m" + unit_.substr(1), value_unit_);
    return scale ? std::optional(Way{*scale, false, value_unit_}) : std::nullopt;
  }

  // Nobody prints 10.0000123 beside an uncertainty of 0.5 in the same unit.
  [[nodiscard]] bool values_are_far_finer() const {
    return std::ranges::any_of(widths_, [](const Width& width) {
      return width.measure->value.cell.number.last_digit * 500 <
             width.figure->cell.number.last_digit;
    });
  }

  Way beside_bare_values() {
    if (says_relative() && !value_.heading->relative) return as_fraction();
    const bool ratio = is_relative_unit(unit_);
    // Whoever types % after each uncertainty would type it after the values too.
    const GridCell* cell = widths_.front().measure->record->cell(&heading_);
    const bool typed = cell != nullptr && cell->text.ends_with('%');
    if (ratio &&
        (!is_own_column() || (typed && heading_.unit.empty() && account_.options.unit != "%" &&
                              value_.heading->label.empty() && !value_.heading->relative))) {
      if (is_own_column()) {
        account_.warn(first_.spot,
                      fmt::format("the percentages under {} are read as relative to the values, "
                                  "which state no unit. Confirm it with {}.",
                                  name_, flag("_rel")));
      }
      return as_relative();
    }
    const std::string& given = account_.options.unit;
    if (const std::optional<Scale> scale =
            ratio || given.empty() ? std::nullopt : unit_scale(unit_, given)) {
      return {*scale, false, given};
    }
    if (ratio && is_known_unit(given) && !is_relative_unit(given)) return as_relative();
    if (ratio && !given.empty() && unit_exponent(unit_, given) == 0) return {.value_unit = given};
    std::vector<Way> ways{{.value_unit = unit_}};
    if (ratio) ways.insert(ways.end(), {as_relative(), {as_relative().scale}});
    const std::string base(without_prefix(unit_));
    if (!base.empty()) ways.push_back({unit_scale(unit_, base).value_or(Scale{}), false, base});
    if (const std::optional<Way> way = ways.size() > 1 ? by_evidence(ways) : std::nullopt)
      return *way;
    if (unit_.find('%') != kNowhere || values_are_far_finer() ||
        ratio_to_scatter(ways.front()).value_or(1) > kImplausible) {
      refuse(fmt::format("{} {}, and the values state no unit", name_,
                         ratio ? "may be relative" : "has a unit"));
    }
    account_.warn(
        heading_,
        fmt::format("the values state no unit, and are taken to be in that of {}", name_));
    return ways.front();
  }

  // Of the typical uncertainty to the scatter of the values at its point.
  [[nodiscard]] std::optional<double> ratio_to_scatter(const Way& way) const {
    std::vector<double> ratios;
    const double k = heading_.k.value_or(heading_.role == "U" ? 2 : 1);
    for (const auto& [figure, measure] : widths_) {
      const auto scatter = scatters_.find(measure->record->place());
      if (scatter == scatters_.end()) continue;
      const double u =
          way.scale.of(figure->value()) * (way.relative ? std::abs(measure->value.value()) : 1) / k;
      if (std::isfinite(u)) ratios.push_back(u / scatter->second);
    }
    return ratios.empty() ? std::nullopt : std::optional(median_of(ratios));
  }

  std::optional<Way> by_evidence(const std::vector<Way>& ways) {
    const Way* believed = nullptr;
    double believed_ratio = 0;
    for (const Way& way : ways) {
      const std::optional<double> ratio = ratio_to_scatter(way);
      if (!ratio) return std::nullopt;
      const double off = std::max(*ratio, 1 / *ratio);
      if (off > kImplausible ||
          (believed != nullptr && std::abs(*ratio / believed_ratio - 1) < kSameReading))
        continue;
      if (off > kPlausible || believed != nullptr) return std::nullopt;
      believed = &way;
      believed_ratio = *ratio;
    }
    if (believed == nullptr) return std::nullopt;
    const bool milli = unit_.starts_with('M') && believed != &ways.front() && !value_unit_.empty();
    const std::string reading =
        believed->relative ? "relative to the values"
        : believed->scale.is_one()
            ? "in the unit of the values"
            : fmt::format("in {}, beside values in {}", milli ? "m" + unit_.substr(1) : unit_,
                          believed->value_unit.empty() ? "plain numbers" : believed->value_unit);
    account_.warn(
        heading_,
        fmt::format(
            "{}{} is read as being {}, since only that suits their scatter. Confirm it with {}.",
            value_unit_.empty() ? "the values state no unit. " : "", name_, reading,
            believed->relative         ? flag("_rel")
            : believed->scale.is_one() ? flag("_abs")
            : value_unit_.empty()      ? column_flag("value/UNIT", *value_.heading)
                                       : flag("/UNIT")));
    return *believed;
  }

  std::vector<Width> widths_;
  const Figure& first_;
  const Heading& heading_;
  const Figure& value_;
  std::string unit_;
  std::string value_unit_;
  std::string name_;
  const std::map<std::string, double>& scatters_;
  Account& account_;
  Table& table_;
};

std::map<std::string, double> scatters_of(const Measures& measures) {
  std::map<std::string, std::vector<double>> values;
  for (const Measure& measure : measures) {
    if (measure.value) values[measure.record->place()].push_back(measure.value.value());
  }
  std::map<std::string, double> scatters;
  for (const auto& [place, each] : values) {
    const double s = each.size() > 2 ? standard_deviation(each) : 0;
    if (s > 0 && std::isfinite(s)) scatters[place] = s;
  }
  return scatters;
}

}  // namespace

void convert_widths(Measures& measures, Account& account, Table& table) {
  using Key = std::tuple<std::size_t, std::size_t, std::string, std::string, bool, bool>;
  std::map<Key, std::vector<Width>> alike;
  for (Measure& measure : measures) {
    for (Figure* figure : measure.widths()) {
      const Heading& heading = *figure->heading;
      alike[{heading.line, heading.column, figure->cell.unit, measure.value.cell.unit,
             figure->lent_unit, measure.value.cell.empty}]
          .push_back({figure, &measure});
    }
  }
  const auto scatters = account.results ? scatters_of(measures) : std::map<std::string, double>();
  for (auto& [key, widths] : alike)
    Widths(std::move(widths), std::get<3>(key), scatters, account, table).convert();
}

}  // namespace gumshoe::jobs
