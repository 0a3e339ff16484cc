#include "jobs/report/text/fit_text.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs {

Text fit_text(const Json& fit) {
  const JsonList parameters = items_at(fit, "parameters");
  const double x0 = number_at(fit, "x0").value_or(0);
  const std::string x = x0 == 0 ? "x" : fmt::format("(x {} {})", x0 > 0 ? "−" : "+", std::abs(x0));
  std::string equation = "y = ";
  TextTable table("l");
  std::vector<std::string> header = {"", "fitted", "u"};
  for (std::size_t j = 0; j + 1 < parameters.size(); ++j)
    header.push_back("r with " + text_at(*parameters[j], "name"));
  table.add(header);
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    const std::string name = text_at(*parameters[k], "name");
    equation +=
        k == 0 ? name : fmt::format(" + {}·{}{}", name, x, k > 1 ? fmt::format("^{}", k) : "");
    const Figure u = number_at(*parameters[k], "u");
    std::vector<std::string> row = {name, Rounding(u)(number_at(*parameters[k], "value")),
                                    significant(u, 2)};
    for (const Json* pair : items_at(fit, "correlations")) {
      if (text_at(*pair, "second") == name) row.push_back(fixed(number_at(*pair, "r"), 4));
    }
    table.add(row);
  }
  const std::string dof = dof_text(number_at(fit, "dof"));
  std::string test = "The curve passes through every point, so nothing tests it.";
  if (const Figure s = number_at(fit, "s")) {
    test = fmt::format("The uncertainties come from the residuals: s = {}, with ν = {}.",
                       in_unit(significant(s, 2), text_at(fit, "y_unit")), dof);
  } else if (const Figure chi2 = number_at(fit, "chi2")) {
    test = fmt::format("χ² = {} with ν = {}, p = {}.", fixed(chi2, 3), dof,
                       probability_figure(number_at(fit, "p")));
  }
  return paragraph(fmt::format("{}, fitted to {} points. {}", equation,
                               items_at(fit, "data").size(), test)) +
         table.text();
}

Text complex_text(const Json& result) {
  if (json_at(result, "complex").empty()) return "";
  TextTable table("ll");
  table.add({"", "", "r(re, im)", "k", "semi-major axis", "semi-minor axis", "angle"});
  for (const auto& [name, regions] : json_at(result, "complex").items()) {
    const std::string unit = text_at(result.at("outputs").at(name + ".re"), "unit");
    for (const auto& [key, method] : {std::pair("gum", "GUM"), std::pair("mc", "Monte Carlo")}) {
      const Json& ellipse = json_at(regions, key);
      if (ellipse.is_null()) continue;
      table.add({name, method, fixed(number_at(ellipse, "r"), 3), fixed(number_at(ellipse, "k"), 2),
                 in_unit(significant(number_at(ellipse, "major"), 2), unit),
                 in_unit(significant(number_at(ellipse, "minor"), 2), unit),
                 fixed(number_at(ellipse, "angle").value_or(0) * 180 / std::numbers::pi, 0) + "°"});
    }
  }
  return table.text() + paragraph(fmt::format(
                            "These ellipses cover {}; the GUM's takes the two parts as Gaussian.",
                            percent(number_at(result, "coverage").value_or(0))));
}

}  // namespace gumshoe::jobs
