#include "jobs/kinds/link/findings.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/findings.hpp"
#include "jobs/kinds/link/examination.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/regionals.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kCodesOfEquivalences =
    "equivalent|discrepant|validated|undecided|not-validated|few-dof";

bool is_applied(const Json* point) {
  return flag_at(*point, "link.applied") && !items_at(*point, "labs").empty();
}

// A point with its linked figures in place of the regional ones.
Json linked_view(const Json& point) {
  Json view = json_object(point.size());
  for (const auto& [key, value] : point.items()) {
    const bool unread = key == "link" || key == "cipm" || key == "bilateral" ||
                        key == "equivalence" || key == "other_regionals" || key == "procedure";
    view[key] = unread ? Json() : value;
  }
  for (Json& loop : view["references"]) loop.update(Json(loop["linked"]));
  for (Json& lab : view["labs"]) lab["doe"] = std::move(lab["linked_doe"]);
  if (flag_at(view, "labs.0.doe.doubtful") || !json_at(point, "link.as_ratio").is_null()) {
    view["consistency"]["excess"] = "unexplained";
  } else if (is_doubtful(view)) {
    view["consistency"]["excess"] = "not-assumed";
  }
  return view;
}

// Who fails, and whose interval is not validated, are found as for any comparison.
Findings of_linked_figures(const JsonList& points, const Json& result, const std::string& side) {
  std::vector<Json> views;
  for (const Json* point : points) {
    if (is_applied(point)) views.push_back(linked_view(*point));
  }
  if (views.empty()) return {};
  JsonList listed_views;
  for (const Json& view : views) listed_views.push_back(&view);
  const Json* linked = *std::ranges::find_if(points, is_applied);
  const Json frame{{"unit", json_at(*linked, "link.unit")},
                   {"coverage", json_at(result, "coverage")}};
  Findings findings = findings_of_points(listed_views, frame, side);
  std::erase_if(findings,
                [](const Finding& one) { return !is_one_of(one.code, kCodesOfEquivalences); });
  return findings;
}

// A link is about the linked figures, so of each comparison only what is amiss is kept.
Findings of_side(const JsonList& points, const Json& result, const std::string& side,
                 bool replaced) {
  if (points.empty() || items_at(*points[0], "labs").empty()) return {};
  const Json frame{{"unit", json_at(*points[0], "unit")},
                   {"coverage", json_at(result, "coverage")}};
  Findings findings = findings_of_points(points, frame, side);
  std::erase_if(findings, [&](const Finding& one) {
    return replaced && (one.level == Level::ok ? one.code != "excluded" : one.code == "advice");
  });
  return findings;
}

// The reference of a single loop cancels from a link that is worked out from the results.
void note_cancelled_reference(const JsonList& points, Findings& findings) {
  const bool cancels = std::ranges::all_of(points, [](const Json* point) {
    return is_applied(point) && number_at(*point, "link.labs.0.u_transfer") &&
           flag_at(*point, "link.link_uncertainty") && items_at(*point, "references").size() == 1;
  });
  for (Finding& finding : findings) {
    if (!cancels || (finding.code != "inconsistent" && finding.code != "low-coverage")) continue;
    finding.level = Level::caution;
    finding.text += " The linked degrees of equivalence do not rest on this reference value.";
  }
}

Findings of_link(const RegionalPoints& regional, const Json& result, const std::string& side) {
  Examination examination{regional.points, text_at(*regional.points[0], "unit"),
                          number_at(result, "coverage").value_or(0.95)};
  for (std::size_t p = 0; p < regional.points.size(); ++p) {
    const Json& point = *regional.points[p];
    if (json_at(point, "link").is_null()) continue;
    examine_agreement(point, examination);
    examine_approximation(point, *regional.cipm[p], examination);
    examine_link_intervals(point, *regional.cipm[p], examination);
  }
  return examination.found.folded(side);
}

}  // namespace

Findings link_findings(const Json& result, Findings of_inputs) {
  Findings findings;
  const auto append = [&](const Findings& more) {
    findings.insert(findings.end(), more.begin(), more.end());
  };
  const std::vector<RegionalPoints> regionals = regionals_of(result);
  const bool several = regionals.size() > 1;
  for (const RegionalPoints& regional : regionals) {
    const std::string name = in_quotes(regional.name);
    append(of_link(regional, result, several ? "the link of " + name : ""));
    append(of_linked_figures(regional.points, result,
                             several ? "the linked figures of " + name : "the linked figures"));
  }
  std::ranges::move(of_inputs, std::back_inserter(findings));
  for (const RegionalPoints& regional : regionals) {
    Findings own = of_side(regional.points, result,
                           several ? in_quotes(regional.name) : "the regional comparison",
                           std::ranges::any_of(regional.points, is_applied));
    note_cancelled_reference(regional.points, own);
    append(own);
  }
  // Published degrees of equivalence are settled, and may be only some of them.
  const JsonList cipm = cipm_points_of(result);
  if (!cipm.empty() && !flag_at(*cipm[0], "published"))
    append(of_side(cipm, result, "the CIPM comparison", true));
  return findings;
}

}  // namespace gumshoe::jobs
