#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/kinds/comparison/examination.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/names.hpp"
#include "jobs/result/validation_gap.hpp"

namespace gumshoe::jobs {
namespace {

// 81 % for a 95 % interval.
constexpr double kGraveWidening = 1.5;
// From here on a gap is a problem even if it changes nobody's pass or fail.
constexpr double kGraveGap = 0.25;

std::string cause_of_low_coverage(const Json& point) {
  const bool propagated = text_at(point, "method.reference_uncertainty") == "propagated";
  if (number_at(point, "references.0.posterior.tau_mean")) {
    return "The priors are too narrow for so few results: try a larger --tau-prior, and the flat "
           "prior of the mean.";
  }
  if (propagated && number_at(point, "consistency.tau") > 0) {
    return "τ is estimated from few results and then taken as known. --reference-uncertainty "
           "knapp-hartung allows for that, as does --reference bayes.";
  }
  if (text_at(point, "method.exclude") != "none") {
    return flag_at(point, "method.exclude_only_if_inconsistent")
               ? "The formula ignores that the rule chooses the results."
               : "The rule also drops sound results, and the formula ignores that. "
                 "--exclude-only-if-inconsistent makes it rarer.";
  }
  if (!propagated) {
    return "The scatter of so few results, with such unequal uncertainties, is a poor guide: "
           "--side-by-side shows what other references cover.";
  }
  return "Uncertainties with few degrees of freedom make poor weights: --reference mean needs "
         "none.";
}

void examine_coverage(const Json& point, Examination& examination) {
  for (const Json* loop : items_at(point, "procedure.references")) {
    const Figure real = number_at(*loop, "coverage");
    if (!real) continue;
    const double widening = widening_needed(*real, examination.coverage);
    const std::string subject = result_label("reference value", text_at(*loop, "loop"));
    const std::string covers = fmt::format(
        "In simulated comparisons, the {} interval of the {} covers the true value "
        "{} % of the time",
        percent(examination.coverage), subject, fixed(100 * *real, 1));
    if (flag_at(*loop, "low_coverage")) {
      examination.add(point,
                      {widening >= kGraveWidening ? Level::problem : Level::caution,
                       "low-coverage",
                       fmt::format("{}: it would have to be at least about {} times as wide. {}",
                                   covers, fixed(widening, 1), cause_of_low_coverage(point)),
                       {{"coverage", *real}, {"widening", widening}}},
                      widening);
    } else if (flag_at(point, "method.simulated")) {
      examination.add(point, {Level::ok, "coverage", covers + ".", {{"coverage", *real}}},
                      widening);
    }
  }
}

// The verdicts of propagation, over all points.
class Verdicts {
 public:
  explicit Verdicts(Examination& examination) : examination_(examination) {
    for (const Json* point : examination.points) {
      if (is_doubtful(*point) || flag_at(*point, "method.simulated")) continue;
      const std::string where =
          examination.points.size() > 1 ? " at " + in_quotes(text_at(*point, "name")) : "";
      for (const Json* loop : items_at(*point, "references"))
        count(*loop, result_label("the reference value", text_at(*loop, "loop")) + where);
      for (const Json* lab : items_at(*point, "labs"))
        count_doe(json_at(*lab, "doe"), text_at(*lab, "lab") + where);
      for (const Json* pair : items_at(*point, "bilateral"))
        failed_pairs_ += text_at(*pair, "validation.verdict") == "not validated" ? 1 : 0;
    }
  }

  void report() const {
    if (failed_.count > 0) {
      examination_.found.add("", not_validated());
    } else if (validated_ + undecided_.count > 0) {
      examination_.found.add("", undecided_.count > 0 ? undecided() : validated());
    }
    if (changed_by_dof_.empty()) return;
    examination_.found.add(
        "", {Level::caution,
             "few-dof",
             fmt::format("En takes U = 2u, which is too little with few degrees of freedom. By its "
                         "{} interval, {}. Report that interval (U_p) beside En.",
                         percent(examination_.coverage), listed(changed_by_dof_)),
             {{"changed", static_cast<double>(changed_by_dof_.size())}}});
  }

 private:
  struct Group {
    double count = 0;
    ValidationGap worst;
    std::string name;
  };

  void count(const Json& quantity, const std::string& name) {
    const std::string verdict = text_at(quantity, "validation.verdict");
    const std::optional<ValidationGap> gap = validation_gap(quantity);
    if (!gap || verdict == "not applicable" || verdict.empty()) return;
    if (verdict == "validated") {
      ++validated_;
      return;
    }
    Group& group = verdict == "undecided" ? undecided_ : failed_;
    if (++group.count == 1 || gap->share > group.worst.share) group = {group.count, *gap, name};
  }

  void count_doe(const Json& doe, const std::string& name) {
    count(doe, "the degree of equivalence of " + name);
    if (!flag_at(doe, "changed_by_interval")) return;
    const std::string change = name + (flag_at(doe, "discrepant") ? " passes" : " fails");
    if (text_at(doe, "validation.verdict") == "not validated") {
      changed_by_gap_.push_back(change);
    } else if (flag_at(doe, "discrepant") && number_at(doe, "gum.dof")) {
      changed_by_dof_.push_back(change);
    }
  }

  [[nodiscard]] double total() const { return validated_ + undecided_.count + failed_.count; }

  [[nodiscard]] std::string pairs_sentence() const {
    if (failed_pairs_ == 0) return "";
    return fmt::format(" Of the bilateral ones, {} {} not validated: --full marks them.",
                       failed_pairs_, failed_pairs_ == 1 ? "is" : "are");
  }

  [[nodiscard]] Finding not_validated() const {
    const ValidationGap& gap = failed_.worst;
    const bool changes = !changed_by_gap_.empty();
    const std::string effect =
        changes ? fmt::format("That changes a pass or fail: by the propagated interval, {}.",
                              listed(changed_by_gap_))
                : "That changes no laboratory's pass or fail.";
    return {changes || gap.share >= kGraveGap ? gap.level() : Level::caution,
            "not-validated",
            fmt::format(
                "{} of {} intervals {} not validated. {} {}, {}. {} {}", failed_.count, total(),
                failed_.count == 1 ? "is" : "are", failed_.count == 1 ? "For" : "At worst, for",
                failed_.name, gap_text(gap, examination_.unit), effect,
                gap.slight() && !changes ? "The gap is slight, so the formulas' figures will do."
                                         : "Report the propagated intervals, which --csv writes."),
            {{"not_validated", failed_.count},
             {"gap", gap.distance},
             {"share", gap.share},
             {"changed", static_cast<double>(changed_by_gap_.size())}}};
  }

  [[nodiscard]] Finding undecided() const {
    const ValidationGap& gap = undecided_.worst;
    return {gap.slight() ? Level::ok : Level::caution,
            "undecided",
            fmt::format("The trials cannot decide on {} of {} intervals, and reject none. The "
                        "largest gap is {} of the half-width{}.{}",
                        undecided_.count, total(), rough_percent(gap.share),
                        gap.slight() ? ", too little to matter" : ": run more trials (--trials)",
                        pairs_sentence()),
            {{"undecided", undecided_.count}, {"share", gap.share}}};
  }

  [[nodiscard]] Finding validated() const {
    return {Level::ok,
            "validated",
            "With the weights and exclusions frozen, propagation confirms the formulas' intervals "
            "of the reference value and the degrees of equivalence." +
                pairs_sentence(),
            {{"validated", validated_}}};
  }

  Examination& examination_;
  double validated_ = 0;
  Group undecided_;
  Group failed_;
  std::size_t failed_pairs_ = 0;
  std::vector<std::string> changed_by_gap_;
  std::vector<std::string> changed_by_dof_;
};

}  // namespace

void examine_intervals(Examination& examination) {
  for (const Json* point : examination.points) {
    if (!is_doubtful(*point)) examine_coverage(*point, examination);
  }
  Verdicts(examination).report();
}

}  // namespace gumshoe::jobs
