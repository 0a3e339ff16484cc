#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jobs/kinds/comparison/examination.hpp"
#include "models/comparison/advice.hpp"

namespace gumshoe::jobs {
namespace {

void examine_advice(const Json& point, Examination& examination) {
  const std::string excess = text_at(point, "consistency.excess");
  const Figure symmetry = number_at(point, "advice.p_symmetry");
  if (!symmetry || (excess != "unexplained" && excess != "allowed-for" && excess != "resisted"))
    return;
  const double shape = number_at(point, "advice.p_gaussian").value_or(1);
  const std::string advised = text_at(point, "advice.reference");
  const std::string conclusion =
      advised.empty() ? "It would fit a skewed model, which gumshoe does not have: look for an "
                        "error that acts in one direction, or use --reference median."
      : advised == text_at(point, "method.reference")
          ? "It advises the reference that is in use."
          : fmt::format("It advises --reference {}.", advised);
  const bool compared = !items_at(point, "alternatives").empty();
  examination.add(
      point,
      {is_doubtful(point) ? Level::caution : Level::ok,
       "advice",
       fmt::format(
           "By the tests of the NIST Decision Tree, the results are {} ({}) and {} ({}). {}{}",
           *symmetry < models::Advice::kShapeLevel ? "skewed" : "not plainly skewed",
           p_phrase(*symmetry),
           shape < models::Advice::kShapeLevel ? "not Gaussian" : "may be Gaussian",
           p_phrase(shape), conclusion,
           compared ? "" : " --side-by-side shows what each choice gives."),
       {{"p_symmetry", *symmetry}, {"p_gaussian", shape}}},
      number_at(point, "consistency.birge").value_or(0));
}

void examine_alternatives(const Json& point, Examination& examination) {
  const std::size_t loops = items_at(point, "references").size();
  const std::size_t choices = items_at(point, "alternatives").size() / loops;
  if (choices == 0 || flag_at(point, "method.simulated")) return;
  std::map<std::string, std::size_t> failures;
  for (const Json* alternative : items_at(point, "alternatives")) {
    for (const Json* lab : items_at(*alternative, "discrepant")) ++failures[text_at(*lab)];
  }
  std::vector<std::string> labs;
  for (const auto& [lab, count] : failures) {
    if (count < choices)
      labs.push_back(fmt::format("{} {}under {}", lab, labs.empty() ? "fails " : "", count));
  }
  const auto count = static_cast<double>(labs.size());
  if (labs.empty()) {
    return examination.add(
        point, {Level::ok,
                "choice-immaterial",
                fmt::format("Each laboratory passes under all {} references, or fails under all.",
                            choices),
                {{"references", static_cast<double>(choices)}}});
  }
  examination.add(point,
                  {Level::caution,
                   "choice-matters",
                   fmt::format("The choice of reference decides a pass or fail. Of {} references, "
                               "{}. Choose by the protocol and the coverage, not by who passes.",
                               choices, listed(labs)),
                   {{"references", static_cast<double>(choices)}, {"laboratories", count}}},
                  count);
}

void examine_left_out(const Json& point, Examination& examination) {
  std::vector<std::string> labs;
  for (const Json* lab : items_at(point, "labs")) {
    if (!flag_at(*lab, "doe_left_out.discrepant") || flag_at(*lab, "doe.discrepant")) continue;
    labs.push_back(fmt::format("{} (En = {})", text_at(*lab, "lab"),
                               fixed(number_at(*lab, "doe_left_out.en"), 2)));
  }
  if (labs.empty()) return;
  const auto count = static_cast<double>(labs.size());
  examination.add(point,
                  {Level::caution,
                   "fails-left-out",
                   fmt::format("{} pass{} against the reference value, but not against that of the "
                               "others alone: a result draws the reference value towards itself, "
                               "and can widen its uncertainty.",
                               listed(labs), labs.size() == 1 ? "es" : ""),
                   {{"laboratories", count}}},
                  count);
}

}  // namespace

void examine_choice(Examination& examination) {
  for (const Json* point : examination.points) {
    examine_advice(*point, examination);
    examine_alternatives(*point, examination);
    examine_left_out(*point, examination);
  }
}

}  // namespace gumshoe::jobs
