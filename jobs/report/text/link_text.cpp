#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/link_text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/regionals.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostPointsInDetail = 4;

struct BirgeMeaning {
  const char* key;
  const char* meaning;
};

constexpr std::array<BirgeMeaning, 3> kBirgeMeanings{
    {{"gaussian", "Gaussian errors, with every uncertainty taken as known: the χ² test."},
     {"redrawn",
      "Gaussian errors, with each variance drawn again from its degrees of freedom, and the "
      "weights with it. This is the significance."},
     {"student",
      "Each component a Student variable, with the weights frozen: the state of knowledge of JCGM "
      "101, not a significance."}}};

std::string method_phrase(const std::string& method, const std::string& estimate) {
  if (method == "given") return "given, and taken as independent of the results";
  if (method == "through-pilot") return "the pilot's " + estimate;
  if (method == "difference-of-means") {
    return "the weighted mean of the linking laboratories in the CIPM comparison, less that in the "
           "regional one";
  }
  return "the weighted mean of the linking laboratories' " + estimate +
         (method == "full-covariance" ? ", with their full covariance" : "");
}

std::string link_sentences(const Json& point) {
  const Json& link = json_at(point, "link");
  if (!number_at(link, "value")) return "Not linked.";
  const bool is_ratio = text_at(link, "form") == "ratio";
  std::string text = fmt::format(
      "The link {} is {}.", is_ratio ? "ℓ = ln f" : "ℓ",
      method_phrase(text_at(link, "method"),
                    is_ratio ? "ℓk = ln(CIPM result/regional one)" : "ℓk = d(CIPM) − d(regional)"));
  std::vector<std::string> labs;
  for (const Json* lab : items_at(link, "labs")) {
    const std::string name = text_at(*lab, "lab");
    const Json& own = json_at(link, "lab_correlations");
    const bool differs = own.contains(name) && !number_at(link, "lab_correlation");
    labs.push_back(differs ? fmt::format("{} (r = {})", name, own.value(name, 0.0)) : name);
  }
  if (!labs.empty()) {
    text += " It rests on " + short_list(std::move(labs));
    const Figure r = number_at(link, "lab_correlation");
    text += r ? fmt::format(", with r = {} between a laboratory's two results.", *r) : ".";
  }
  if (number_at(link, "u_excess") > 0) text += " Its uncertainty is the external one.";
  if (!flag_at(link, "applied")) return text + " It is tested, but not applied.";
  text += " A linked degree of equivalence is ";
  const std::string unit = text_at(link, "unit");
  text += !is_ratio      ? "d + ℓ"
          : unit.empty() ? "f·result − KCRV, in the CIPM comparison's unit"
                         : "f·result − KCRV, in " + unit;
  text += flag_at(link, "link_uncertainty") ? "." : ", with ℓ taken as exact.";
  if (flag_at(link, "keep_cipm_doe")) text += " Linking laboratories keep their CIPM one.";
  return text;
}

Text links_text(const JsonList& points, const Json& result) {
  SparseTable table("lrrrrrrrrrll", {"point", "f", "u(f)", "ℓ", "u", "ν", "U", "u external", "R_B",
                                     "u added", mc_interval_heading(result), ""});
  for (const Json* point : points) {
    const Json& link = json_at(*point, "link");
    if (!number_at(link, "value")) continue;
    const Rounding rounding(number_at(link, number_at(link, "u") ? "u" : "U"), digits_of(result));
    const auto figure = [&](const char* key) { return rounding(number_at(link, key)); };
    const Figure dof = number_at(link, "gum.dof");
    const Rounding of_factor(number_at(link, "u_factor"), digits_of(result));
    table.add({text_at(*point, "name"), of_factor(number_at(link, "factor")),
               of_factor(number_at(link, "u_factor")), figure("value"), figure("u"),
               dof ? dof_text(dof) : "", figure("U"), figure("u_external"),
               fixed(number_at(link, "birge"), 2),
               number_at(link, "u_added") > 0 ? figure("u_added") : "",
               interval_cell(link, rounding), verdict_cell(link)});
  }
  return table.text();
}

Text linking_labs_text(const JsonList& points, const Json& result) {
  SparseTable table(
      "ll", {"point", "lab", "d CIPM", "d regional", "ℓk", "u", "ν", "weight", "u of transfer"});
  for (const Json* point : points) {
    const JsonList labs = items_at(*point, "link.labs");
    const Rounding rounding = common_rounding(labs, "u", result);
    for (const Json* lab : labs) {
      const auto figure = [&](const char* key) { return rounding(number_at(*lab, key)); };
      // The ℓk of a ratio are logarithms, whose digits say nothing of a DoE's.
      const auto doe = [&](const char* key) {
        return number_at(*point, "link.factor") ? significant(number_at(*lab, key), 3)
                                                : figure(key);
      };
      const Figure dof = number_at(*lab, "dof");
      table.add({lab == labs[0] ? text_at(*point, "name") : "", text_at(*lab, "lab"), doe("d_cipm"),
                 doe("d_regional"), figure("difference"), figure("u"), dof ? dof_text(dof) : "",
                 fixed(number_at(*lab, "weight"), 3), figure("u_transfer")});
    }
  }
  return table.text();
}

Text tests_text(const JsonList& points) {
  SparseTable table("lrrrrl", {"point", "t", "p", "t with u external", "p", ""});
  for (const Json* point : points) {
    const Json& link = json_at(*point, "link");
    const Figure p = number_at(link, "t_internal.p");
    if (!p) continue;
    const double significance = number_at(link, "significance").value_or(0);
    table.add(
        {text_at(*point, "name"), fixed(number_at(link, "t_internal.t"), 2), p_text(p),
         fixed(number_at(link, "t_external.t"), 2), p_text(number_at(link, "t_external.p")),
         (flag_at(link, "t_internal.significant") ? "significant at " : "not significant at ") +
             percent(significance)});
  }
  return table.text();
}

Text birge_text(const JsonList& points) {
  SparseTable table("llrlll", {"point", "", "by χ²", kBirgeMeanings[0].key, kBirgeMeanings[1].key,
                               kBirgeMeanings[2].key});
  for (const Json* point : points) {
    const Json& birge = json_at(*point, "link.birge_probability");
    if (!number_at(birge, "threshold")) continue;
    std::vector<std::string> row{text_at(*point, "name"),
                                 "P(R_B > " + fixed(number_at(birge, "threshold"), 2) + ")",
                                 p_text(number_at(birge, "analytic"))};
    for (const BirgeMeaning& model : kBirgeMeanings) {
      const Json& event = json_at(birge, model.key);
      const Figure p = number_at(event, "probability");
      row.push_back(p ? p_text(p) + " (± " + significant(number_at(event, "se"), 1) + ")" : "");
    }
    table.add(std::move(row));
  }
  Text text = table.text();
  if (text.empty()) return text;
  text += "\n";
  for (const BirgeMeaning& model : kBirgeMeanings) {
    text += paragraph(fmt::format("{}: {}", model.key, model.meaning));
  }
  return text + paragraph("± is the standard error of the simulation.");
}

Text side_text(const std::string& side, const JsonList& points, const Json& result) {
  return section(side + " comparison", method_text(points)) +
         section(side + " reference values", references_text(points, result)) +
         section(side + " drift of the travelling standard", drift_text(points, result)) +
         standard_text(points, result, side) +
         section(side + " consistency", consistency_text(points)) +
         section(side + " exclusions, in order", exclusions_text(points)) +
         section(side + " results missing", missing_text(points));
}

Text point_text(const Json& point, const std::string& of, const Json& result, bool full) {
  Text text = section(heading_at("Regional degrees of equivalence" + of, point),
                      equivalence_text(point, "doe", result)) +
              section(heading_at("Linked degrees of equivalence" + of, point),
                      equivalence_text(point, "linked_doe", result));
  if (!full) return text;
  text += details_text(point, result);
  if (!number_at(point, "link.value")) return text;
  return text +
         section(heading_at("Link" + of, point), quantity_details(json_at(point, "link"), result)) +
         section(heading_at("CIPM degrees of equivalence", point),
                 equivalence_text(json_at(point, "cipm"), "doe", result)) +
         section(heading_at("Linked regional laboratories against CIPM ones", point),
                 bilateral_text(items_at(point, "link.bilateral"), result));
}

Text one_link_text(const JsonList& points, const std::string& of, const Json& result, bool full) {
  Text text = heading("Link" + of) + per_point_text(points, link_sentences) + "\n" +
              links_text(points, result);
  if (full || points.size() <= kMostPointsInDetail) {
    text += section("Linking laboratories", linking_labs_text(points, result));
  }
  text += section("Does the link differ from zero?", tests_text(points));
  text +=
      section("Do the linking laboratories agree? The chance of a larger Birge ratio if they do",
              birge_text(points));
  return text + link_procedure_text(points, result);
}

}  // namespace

std::string of_regional(const Json& point, const Json& result) {
  return regionals_of(result).size() > 1 ? " of " + text_at(point, "comparison") : "";
}

Text link_overview_text(const Json& result, bool full) {
  const std::vector<RegionalPoints> regionals = regionals_of(result);
  Text text;
  for (const RegionalPoints& regional : regionals) {
    if (!text.empty()) text += "\n";
    text += one_link_text(regional.points, of_regional(*regional.points[0], result), result, full);
  }
  text += side_text("CIPM", cipm_points_of(result), result);
  for (const RegionalPoints& regional : regionals)
    text +=
        side_text(regionals.size() > 1 ? regional.name + ":" : "Regional", regional.points, result);
  return text;
}

Text regional_simulations_text(const Json& result) {
  const std::vector<RegionalPoints> regionals = regionals_of(result);
  JsonList all;
  Text procedures;
  for (const RegionalPoints& regional : regionals) {
    all.insert(all.end(), regional.points.begin(), regional.points.end());
    const Text own = procedure_text(regional.points, result);
    if (regionals.size() > 1 && !own.empty()) procedures += "\n" + heading(regional.name);
    procedures += own;
  }
  return propagation_text(all, result) + procedures;
}

std::string link_text(const Json& result, bool full) {
  const std::vector<RegionalPoints> regionals = regionals_of(result);
  Text text = link_overview_text(result, full);
  for (const auto& [name, points, cipm] : regionals) {
    const std::string of = of_regional(*points[0], result);
    if (full || is_small(points)) {
      for (const Json* point : points) text += point_text(*point, of, result, full);
    } else {
      text += section("Linked degrees of equivalence" + of + " with |En| > 1",
                      discrepant_text(points, "linked_doe"));
    }
  }
  const JsonList points = items_at(result, "points");
  for (const Json* point : points) {
    if (full || (regionals.size() > 1 && is_small(points))) {
      text += section(heading_at("Equivalence over all comparisons", *point),
                      equivalence_table_text(*point, result));
    }
  }
  return (text + regional_simulations_text(result) + legend_text(result, full)).terminal();
}

}  // namespace gumshoe::jobs
