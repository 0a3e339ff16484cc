#include "jobs/kinds/link/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/kinds/link/matching.hpp"
#include "jobs/kinds/link/near_names.hpp"
#include "jobs/kinds/link/settings.hpp"
#include "jobs/kinds/link/sides.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Names = std::vector<std::string>;

void add_once(Names& names, const std::string& name) {
  if (!contains(names, name)) names.push_back(name);
}

class Reader {
 public:
  Reader(const Setting& document, Context& context)
      : settings_(document.at("link")), context_(context) {
    Names keys = link_keys();
    keys.insert(keys.end(), {"method", "form", "points", "unit", "differences", "budgets", "given",
                             "decimal", "at"});
    settings_.allow_keys(keys);
    sides_ = read_sides(document, context);
    std::string unit = regionals_.empty() ? "" : regionals_[0].scenario.unit;
    if (unit.empty() && cipm_) unit = cipm_->scenario.unit;
    if (unit.empty()) unit = settings_.text_or("unit", "");
    // Without comparisons, the differences are the results.
    const bool has_results = cipm_ || !regionals_.empty();
    differences_ = read_rows(settings_, "differences",
                             {{"lab", ColumnType::name, true},
                              {"point", ColumnType::name},
                              {"d_cipm"},
                              {"d_regional"},
                              {"u"},
                              {"dof"}},
                             context, {"budget"}, has_results ? std::optional(unit) : std::nullopt);
    if (!has_results && unit.empty()) unit = differences_.unit();
    budgets_ = read_budgets(settings_, context, unit);
    given_ = read_rows(settings_, "given", value_columns({}), context, {}, unit);
    choose_method();
    find_points();
    find_labs();
    check_names();
    read_link_settings(settings_, labs_, common_);
  }

  LinkScenario read() {
    LinkScenario scenario{.unit = unit_in_use(settings_, common_unit(), context_)};
    if (cipm_) {
      scenario.cipm_name = cipm_->name;
      scenario.cipm_unit = is_scaled() ? cipm_->scenario.unit : scenario.unit;
    }
    if (!regionals_.empty()) scenario.coverage = regionals_[0].scenario.coverage;
    const Names linked = settings_.has("points") ? settings_.at("points").names() : points_;
    if (linked.empty()) settings_.at("points").fail("name one or more points");
    for (const std::string& name : points_) {
      LinkPoint point = point_named(name, scenario.unit);
      if (contains(linked, name)) link(point);
      if (point.regionals[0].link || point.regionals[0].point)
        scenario.points.push_back(std::move(point));
    }
    if (!linking_.empty()) check_correlated_labs(settings_, linking_);
    warn_of_idle_points();
    for (const LinkSide& regional : regionals_) {
      if (cipm_) warn_of_near_names(cipm_->scenario.labs, regional.scenario.labs, context_);
    }
    return scenario;
  }

 private:
  // Whether the comparisons may be in different units.
  [[nodiscard]] bool is_scaled() const { return common_.form == LinkForm::ratio && common_.apply; }

  void choose_method() {
    if (settings_.has("given")) common_.method = LinkMethod::given;
    if (settings_.has("differences")) common_.method = LinkMethod::weighted_differences;
    read_choice(settings_, "method", common_.method);
    read_choice(settings_, "form", common_.form);
    const auto only_with = [&](const char* key, bool fits, std::string_view what) {
      if (settings_.has(key) && !fits) settings_.at(key).fail(fmt::format("this needs {}", what));
    };
    only_with("given", common_.method == LinkMethod::given, "method = \"given\"");
    only_with("differences", common_.method == LinkMethod::weighted_differences,
              "method = \"weighted-differences\"");
    only_with("budgets", settings_.has("differences"), "'differences' beside it");
    if (common_.method == LinkMethod::given && !settings_.has("given")) {
      settings_.fail("a given link needs a scenario with given = { value = ..., u = ... }");
    }
    for (const char* key : {"given", "differences"}) {
      only_with(key, regionals_.size() < 2, "one regional comparison, not several");
      only_with(key, common_.form == LinkForm::difference, "form = \"difference\"");
      if (settings_.has(key) && settings_.has("true_lab_correlation")) {
        settings_.at("true_lab_correlation")
            .fail(fmt::format("'{}' takes the link as independent of the results, so no "
                              "correlation can be drawn",
                              key));
      }
    }
    if (settings_.has("differences") && (!regionals_.empty() || !cipm_)) return;
    if (regionals_.empty()) settings_.fail("the table [regional] is missing");
    if (!cipm_ && common_.method != LinkMethod::given)
      settings_.fail("the table [cipm] is missing");
  }

  void find_points() {
    if (regionals_.empty()) points_ = differences_.points();
    for (const LinkSide& regional : regionals_) {
      for (const std::string& name : points_of(regional.scenario)) add_once(points_, name);
    }
  }

  void find_labs() {
    for (const Setting& row : differences_.all()) add_once(labs_, row.at("lab").name());
    if (!labs_.empty()) return;
    for (const LinkSide& regional : regionals_) {
      for (const std::string& lab : regional.scenario.labs) {
        if (!cipm_ || contains(cipm_->scenario.labs, lab)) add_once(labs_, lab);
      }
    }
  }

  void check_names() const {
    for (const Rows* rows : {&differences_, &budgets_, &given_})
      rows->check_names("point", points_);
    budgets_.check_names("lab", labs_);
    for (const char* key : {"points", "at"}) {
      if (settings_.has(key)) check_known(settings_.at(key), points_, "point");
    }
  }

  [[nodiscard]] std::string common_unit() const {
    std::string unit = cipm_ && !is_scaled() ? cipm_->scenario.unit : "";
    std::string owner = "CIPM results";
    for (const LinkSide& regional : regionals_) {
      const std::string& own = regional.scenario.unit;
      if (is_scaled()) return own;
      if (own.empty()) continue;
      if (!unit.empty() && unit_exponent(unit, own) != 0) {
        settings_.fail(fmt::format(
            "the {} are in {} and {} in {}. Give both in one unit, or link by a ratio.", owner,
            in_quotes(unit),
            regionals_.size() == 1 ? "the regional ones" : "those of " + in_quotes(regional.name),
            in_quotes(own)));
      }
      unit = own;
      owner = "results of " + in_quotes(regional.name);
    }
    return unit;
  }

  LinkPoint point_named(const std::string& name, const std::string& unit) {
    LinkPoint point{.name = name};
    if (regionals_.empty()) point.regionals.push_back({.unit = unit});
    for (std::size_t k = 0; k < regionals_.size(); ++k) {
      const LinkSide& side = regionals_[k];
      for (const ComparisonPoint& own : side.scenario.points) {
        if (own.comparison.name != name) continue;
        point.regionals.push_back(
            {k, side.name, is_scaled() && k > 0 ? side.scenario.unit : unit, own});
      }
    }
    return point;
  }

  StatedDifference read_difference(const Setting& row, const RowList& budgets) {
    StatedDifference difference{.lab = row.at("lab").name(),
                                .budget = read_budget(row, budgets, context_),
                                .place = place_of(row)};
    if (const Setting* d = row.find("d_cipm")) difference.d_cipm = context_.measured(*d);
    if (const Setting* d = row.find("d_regional")) difference.d_regional = context_.measured(*d);
    if (!difference.budget.empty()) return difference;
    const std::optional<double> u = read_u(row, context_);
    if (!u) row.fail("its difference has no uncertainty or budget");
    difference.budget.push_back({"difference", Distribution::student(0, *u, read_dof(row))});
    return difference;
  }

  [[nodiscard]] RowList rows_at(const Rows& rows, const char* key, const std::string& point) const {
    RowList found = rows.at(point);
    if (found.empty() && settings_.has(key)) {
      settings_.at(key).fail(
          fmt::format("the points do not match: it has no row for {}. To link only some, list them "
                      "in 'points'.",
                      in_quotes(point)));
    }
    return found;
  }

  void link(LinkPoint& point) {
    Link link = common_;
    link.name = point.name;
    const Setting& own = settings_at(settings_, point.name, link_keys());
    read_link_settings(own, labs_, link);
    for (const Setting* row : rows_at(given_, "given", point.name)) {
      if (link.given) row->fail("an earlier row gives this link already");
      link.given = read_value(*row, context_);
    }
    const RowList budgets = budgets_.at(point.name);
    for (const Setting* row : rows_at(differences_, "differences", point.name)) {
      link.differences.push_back(read_difference(*row, budgets));
    }
    if (cipm_ && point.regionals[0].point) {
      const std::vector<ComparisonPoint>& theirs = cipm_->scenario.points;
      const ComparisonPoint& match =
          matching_point(cipm_->scenario, point.name, points_.size(), settings_);
      point.cipm = match;
      if (!cipm_->published.empty()) link.published = cipm_->published[&match - theirs.data()];
    }
    for (RegionalPoint& regional : point.regionals) {
      regional.link = link;
      if (!regional.point) continue;
      if (!settings_.has("procedure") && !own.has("procedure"))
        regional.link->procedure = regional.point->comparison.procedure;
      if (regionals_.size() > 1) set_apart(regional);
    }
    note_linking(point, link);
  }

  // `labs` may list the linking laboratories of all regional comparisons together.
  void set_apart(RegionalPoint& regional) const {
    const LinkSide& side = regionals_[regional.position];
    Link& link = *regional.link;
    link.regional_name = side.name;
    if (side.settings->file) link.regional_place = place_of(*side.settings);
    Names own = link.linking_labs;
    std::erase_if(own, [&](const std::string& lab) { return !contains(side.scenario.labs, lab); });
    if (!own.empty()) link.linking_labs = std::move(own);
  }

  // Also those in two regional comparisons, whose r joins these in the table of equivalence.
  void note_linking(const LinkPoint& point, const Link& link) {
    const Names in_cipm = point.cipm ? labs_of(point.cipm->comparison) : labs_;
    Names in_earlier;
    for (const RegionalPoint& regional : point.regionals) {
      const Names labs = regional.point ? labs_of(regional.point->comparison) : labs_;
      for (const std::string& lab : labs) {
        const bool wanted =
            link.method == LinkMethod::through_pilot
                ? lab == regional.point->comparison.pilot
                : !contains(link.left_out, lab) &&
                      (link.linking_labs.empty() || contains(link.linking_labs, lab));
        if ((wanted && contains(in_cipm, lab)) || contains(in_earlier, lab))
          add_once(linking_, lab);
      }
      in_earlier.insert(in_earlier.end(), labs.begin(), labs.end());
    }
  }

  void warn_of_idle_points() const {
    if (!cipm_ || cipm_->scenario.points.size() == 1 || settings_.has("points")) return;
    Names idle = points_of(cipm_->scenario);
    std::erase_if(idle, [&](const std::string& name) { return contains(points_, name); });
    if (idle.empty()) return;
    context_.warn("only the CIPM comparison has " + quoted_list(idle) +
                  ", so nothing is linked there");
  }

  const Setting& settings_;
  Context& context_;
  LinkSides sides_;
  const std::optional<LinkSide>& cipm_ = sides_.cipm;
  const std::vector<LinkSide>& regionals_ = sides_.regionals;
  Rows differences_;
  Rows budgets_;
  Rows given_;
  Link common_;
  Names points_;
  Names labs_;     // that can link, at some point
  Names linking_;  // that do
};

}  // namespace

LinkScenario read_link(const Setting& document, Context& context) {
  return Reader(document, context).read();
}

}  // namespace gumshoe::jobs
