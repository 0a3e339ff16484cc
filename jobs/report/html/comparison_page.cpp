#include <fmt/core.h>

#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/link_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostPairsListed = 1000;

void append(Plots& plots, Plots more) {
  for (Plot& plot : more) plots.push_back(std::move(plot));
}

// The first point that is linked, or else the first.
const Json* opening_point(const Json& result) {
  const JsonList points = items_at(result, "points");
  for (const Json* point : points) {
    if (number_at(*point, "link.value")) return point;
  }
  return points.empty() ? nullptr : points[0];
}

Plots point_picture(const Json& point, const std::string& unit) {
  Plots plots = linking_labs_plot(point, number_at(point, "link.factor") ? "" : unit);
  append(plots, results_plots(point, unit));
  return plots;
}

// One point of a comparison or a link.
class PointWriter {
 public:
  PointWriter(Page& page, const Json& point, const Json& result)
      : page_(&page),
        point_(&point),
        result_(&result),
        unit_(text_at(text_at(result, "kind") == "link" ? point : result, "unit")) {}

  void write() {
    const Json& point = *point_;
    const std::string name = text_at(point, "name");
    const bool is_link = text_at(*result_, "kind") == "link";
    page_->chapter((name.empty() ? "In detail" : name) +
                   (is_link ? of_regional(point, *result_) : ""));

    if (&point != opening_point(*result_)) page_->add(point_picture(point, unit_));
    add_equivalences(point, "doe",
                     is_link ? "Regional degrees of equivalence" : "Degrees of equivalence");
    add_equivalences(point, "linked_doe", "Linked degrees of equivalence");
    add_link();
    if (is_link && !items_at(point, "cipm.labs").empty()) add_equivalence_table();
    add_equivalences(point, "doe_left_out", "Each result against the reference of the others");
    add_alternatives();
    add_references();
    add_bilateral(items_at(point, "bilateral"), true, "Bilateral degrees of equivalence");
    add_bilateral(items_at(point, "link.bilateral"), false,
                  "Linked regional laboratories against CIPM ones");
    page_->add_folded(at("CIPM degrees of equivalence"),
                      equivalence_text(json_at(point, "cipm"), "doe", *result_));
    page_->add_folded(at("Results, from the reported value to the one used"),
                      results_text(point, *result_));
  }

 private:
  [[nodiscard]] std::string at(const std::string& subject) const {
    return heading_at(subject, *point_);
  }

  void add_equivalences(const Json& point, const std::string& doe, const std::string& title) {
    const Text table = equivalence_text(point, doe, *result_);
    if (table.empty()) return;
    page_->add(heading(title));
    page_->add(equivalence_plot(
        point, doe, {"d", doe == "doe" ? unit_ : text_at(point, "link.unit"), at(title)}));
    page_->add(table);
  }

  void add_equivalence_table() {
    const Text table = equivalence_table_text(*point_, *result_);
    if (table.empty()) return;
    page_->add(heading("Equivalence over all comparisons"));
    for (Plot& plot : equivalence_table_plots(*point_)) page_->add(Plots{std::move(plot)});
    page_->add_folded(at("The table of equivalence"), table);
  }

  void add_link() {
    const Json& link = json_at(*point_, "link");
    if (!number_at(link, "value")) return;
    const Text details = quantity_details(link, *result_);
    // A link that is given has nothing of its own to plot.
    if (text_at(link, "method") == "given") return page_->add_folded(at("The link"), details);
    const Naming naming{"ℓ", number_at(link, "factor") ? "" : unit_, at("the link")};
    Plots plots = histogram_plot(link, naming, *result_);
    append(plots, birge_plot(json_at(link, "consistency"), at("linking laboratories that agree")));
    page_->add(heading("The link"));
    page_->add(std::move(plots), budget_plot(link, naming));
    page_->add(correlation_plots(*point_, *result_));
    page_->add_folded(at("The link's validation and budget"), details);
  }

  void add_alternatives() {
    const Text table = alternatives_text(*point_, *result_);
    if (table.empty()) return;
    page_->add(heading("References side by side"));
    page_->add(alternatives_plots(*point_, unit_, number_at(*result_, "coverage").value_or(0)));
    page_->add(table);
  }

  void add_references() {
    Plots plots;
    Text details;
    for (const Json* loop : items_at(*point_, "references")) {
      const auto named = [&](const char* what) {
        return at(result_label(what, text_at(*loop, "loop")));
      };
      append(plots, drift_plot(*loop, {"reading", unit_, named("The pilot's readings")}));
      if (number_at(*loop, "u").value_or(0) == 0) continue;
      const Naming naming{"reference value", unit_, named("the reference value")};
      append(plots, histogram_plot(*loop, naming, *result_));
      details += section(named("Reference value"), quantity_details(*loop, *result_));
    }
    append(plots, birge_plot(json_at(*point_, "consistency"), at("sound results")));
    if (plots.empty() && details.empty()) return;
    page_->add(heading("Reference value and consistency"));
    page_->add(std::move(plots));
    page_->add_folded(at("The reference value's validation and budget"), details);
  }

  void add_bilateral(const JsonList& pairs, bool mirrored, const std::string& title) {
    if (pairs.empty()) return;
    page_->add(heading(title));
    Plots matrix = bilateral_plot(pairs, mirrored, at(title));
    if (matrix.empty()) return page_->add(bilateral_text(pairs, *result_));
    page_->add(std::move(matrix));
    const std::string count = count_text(static_cast<double>(pairs.size()));
    if (pairs.size() > kMostPairsListed) {
      page_->add(paragraph(fmt::format("--csv writes the table of all {} pairs.", count)));
    } else {
      page_->add_folded(fmt::format("The table of all {} pairs", count),
                        bilateral_text(pairs, *result_));
    }
  }

  Page* page_;
  const Json* point_;
  const Json* result_;
  std::string unit_;
};

}  // namespace

Plots comparison_picture(const Json& result) {
  const Json* point = opening_point(result);
  if (point == nullptr || flag_at(*point, "method.simulated")) return {};
  return point_picture(*point, text_at(result, "unit"));
}

void add_comparison(Page& page, const Json& result) {
  const JsonList points = items_at(result, "points");
  const bool simulated = !points.empty() && flag_at(*points[0], "method.simulated");
  page.chapter("Overview");
  if (text_at(result, "kind") == "link" && !simulated) {
    page.add(legend_text(result, true));
    page.add(link_overview_text(result, true) + regional_simulations_text(result));
    for (const Json* point : points) {
      PointWriter(page, *point, result).write();
      for (const Json* other : items_at(*point, "other_regionals"))
        PointWriter(page, *other, result).write();
    }
    return;
  }
  if (simulated) {
    page.add(section("Method", method_text(points)));
  } else {
    page.add(legend_text(result, true));
    page.add(comparison_overview_text(result));
    page.add(propagation_text(points, result));
  }
  page.add(procedure_text(points, result));
  for (const Json* point : simulated ? points : JsonList())
    page.add(
        section(heading_at("References side by side", *point), alternatives_text(*point, result)));
  if (simulated) return;
  for (const Json* point : points) PointWriter(page, *point, result).write();
}

}  // namespace gumshoe::jobs::html
