#include "jobs/kinds/link/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/kinds/link/matching.hpp"
#include "jobs/kinds/link/near_names.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Names = std::vector<std::string>;

// Those that `at.POINT` may change.
const Names& link_keys() {
  static const Names kKeys{"labs",
                           "leave_out",
                           "lab_correlation",
                           "common_components",
                           "apply",
                           "significance",
                           "link_uncertainty",
                           "keep_cipm_doe",
                           "birge_threshold",
                           "bilateral",
                           "external_uncertainty"};
  return kKeys;
}

void read_names(const Setting& settings, std::string_view key, const Names& known, Names& names) {
  const Setting* stated = settings.find(key);
  if (stated == nullptr) return;
  names = stated->names();
  for (const std::string& name : names) {
    if (contains(known, name)) continue;
    stated->fail(fmt::format("{} is not among the laboratories that can link: {}.{}",
                             in_quotes(name), quoted_list(known), suggestion(name, known)));
  }
}

void read_link_settings(const Setting& settings, const Names& labs, Link& link) {
  read_names(settings, "labs", labs, link.linking_labs);
  read_names(settings, "leave_out", labs, link.left_out);
  if (settings.has("labs") && link.linking_labs.empty()) settings.at("labs").fail("it is empty");
  if (const Setting* common = settings.find("common_components")) {
    link.common_components = common->names();
  }
  read_lab_correlation(settings, link.lab_correlation);
  read_significance(settings, link.significance);
  read_choice(settings, "bilateral", link.bilateral);
  link.apply = settings.flag_or("apply", link.apply);
  link.link_uncertainty = settings.flag_or("link_uncertainty", link.link_uncertainty);
  link.external_uncertainty = settings.flag_or("external_uncertainty", link.external_uncertainty);
  if (link.external_uncertainty && !link.link_uncertainty) {
    settings.fail(
        "'external_uncertainty' widens the link's uncertainty, which link_uncertainty = false "
        "leaves out: choose one");
  }
  link.keep_cipm_doe = settings.flag_or("keep_cipm_doe", link.keep_cipm_doe);
  if (const Setting* threshold = settings.find("birge_threshold")) {
    link.birge_threshold = threshold->finite_number();
    if (*link.birge_threshold <= 0) threshold->must_be("positive");
  }
}

class Reader {
 public:
  Reader(const Setting& document, Context& context)
      : document_(document), settings_(document.at("link")), context_(context) {
    Names keys = link_keys();
    keys.insert(keys.end(),
                {"method", "points", "unit", "differences", "budgets", "given", "decimal", "at"});
    settings_.allow_keys(keys);
    if (document.has("cipm")) cipm_ = read_comparison(document.at("cipm"), context);
    if (document.has("regional")) regional_ = read_comparison(document.at("regional"), context);
    check_pilots();
    differences_ = read_rows(settings_, "differences",
                             {{"lab", ColumnType::name, true},
                              {"point", ColumnType::name},
                              {"d_cipm"},
                              {"d_regional"},
                              {"u"},
                              {"dof"}},
                             context, {"budget"});
    budgets_ = read_budgets(settings_, context);
    given_ = read_rows(settings_, "given", value_columns({}), context);
    choose_method();
    points_ = regional_ ? points_of(*regional_) : differences_.points();
    find_labs();
    check_names();
    read_link_settings(settings_, labs_, common_);
  }

  LinkScenario read() {
    LinkScenario scenario{.unit = settings_.text_or("unit", common_unit())};
    if (regional_) scenario.coverage = regional_->coverage;
    const Names linked = settings_.has("points") ? settings_.at("points").names() : points_;
    if (linked.empty()) settings_.at("points").fail("name one or more points");
    for (std::size_t i = 0; i < points_.size(); ++i) {
      LinkPoint point{.name = points_[i]};
      if (regional_) point.regional = std::move(regional_->points[i]);
      if (contains(linked, point.name)) link(point);
      if (point.link || point.regional) scenario.points.push_back(std::move(point));
    }
    warn_of_idle_points();
    if (cipm_ && regional_) warn_of_near_names(cipm_->labs, regional_->labs, context_);
    return scenario;
  }

 private:
  // One pilot may be named for both comparisons, and take part in only one.
  void check_pilots() const {
    const auto pilot_of = [&](const char* side) {
      return name_in(document_.table_or_empty(side), "pilot");
    };
    for (const auto& [side, scenario] : {std::pair{"cipm", &cipm_}, {"regional", &regional_}}) {
      if (!*scenario || !document_.at(side).has("pilot")) continue;
      Names labs = (*scenario)->labs;
      const auto& other = scenario == &cipm_ ? regional_ : cipm_;
      if (other && pilot_of("cipm") == pilot_of("regional")) {
        labs.insert(labs.end(), other->labs.begin(), other->labs.end());
      }
      check_known(document_.at(side).at("pilot"), labs, "laboratory");
    }
  }

  void choose_method() {
    if (settings_.has("given")) common_.method = LinkMethod::given;
    if (settings_.has("differences")) common_.method = LinkMethod::weighted_differences;
    read_choice(settings_, "method", common_.method);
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
    if (settings_.has("differences") && (regional_ || !cipm_)) return;
    if (!regional_) settings_.fail("the table [regional] is missing");
    if (!cipm_ && common_.method != LinkMethod::given)
      settings_.fail("the table [cipm] is missing");
  }

  void find_labs() {
    for (const Setting& row : differences_.all()) {
      if (!contains(labs_, row.at("lab").name())) labs_.push_back(row.at("lab").name());
    }
    if (!labs_.empty() || !regional_) return;
    std::ranges::copy_if(regional_->labs, std::back_inserter(labs_), [&](const std::string& lab) {
      return !cipm_ || contains(cipm_->labs, lab);
    });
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
    const std::string theirs = cipm_ ? cipm_->unit : "";
    const std::string ours = regional_ ? regional_->unit : "";
    if (!theirs.empty() && !ours.empty() && unit_exponent(theirs, ours) != 0) {
      settings_.fail(
          fmt::format("the CIPM results are in {} and the regional ones in {}. Give both "
                      "in one unit.",
                      in_quotes(theirs), in_quotes(ours)));
    }
    return ours.empty() ? theirs : ours;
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
    Link& link = point.link.emplace(common_);
    link.name = point.name;
    read_link_settings(settings_at(settings_, point.name, link_keys()), labs_, link);
    for (const Setting* row : rows_at(given_, "given", point.name)) {
      if (link.given) row->fail("an earlier row gives this link already");
      link.given = read_value(*row, context_);
    }
    const RowList budgets = budgets_.at(point.name);
    for (const Setting* row : rows_at(differences_, "differences", point.name)) {
      link.differences.push_back(read_difference(*row, budgets));
    }
    if (!cipm_ || !point.regional) return;
    point.cipm = matching_point(*cipm_, point.name, points_.size(), settings_);
  }

  void warn_of_idle_points() const {
    if (!cipm_ || cipm_->points.size() == 1 || settings_.has("points")) return;
    Names idle = points_of(*cipm_);
    std::erase_if(idle, [&](const std::string& name) { return contains(points_, name); });
    if (idle.empty()) return;
    context_.warn("only the CIPM comparison has " + quoted_list(idle) +
                  ", so nothing is linked there");
  }

  const Setting& document_;
  const Setting& settings_;
  Context& context_;
  std::optional<ComparisonScenario> cipm_;
  std::optional<ComparisonScenario> regional_;
  Rows differences_;
  Rows budgets_;
  Rows given_;
  Link common_;
  Names points_;
  Names labs_;  // that can link, at some point
};

}  // namespace

LinkScenario read_link(const Setting& document, Context& context) {
  return Reader(document, context).read();
}

}  // namespace gumshoe::jobs
