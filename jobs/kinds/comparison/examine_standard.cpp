#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/comparison/examination.hpp"
#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// One of several tests of a kind.
struct StandardTest {
  const Json* point;
  const Json* test;
  std::string subject;
  bool beyond_chance = false;  // with their number allowed for
};

void allow_for_number(std::vector<StandardTest>& tests) {
  std::vector<double> p;
  p.reserve(tests.size());
  for (const StandardTest& one : tests) p.push_back(number_at(*one.test, "p").value_or(1));
  p = adjusted_for_number(p);
  for (std::size_t i = 0; i < p.size(); ++i)
    tests[i].beyond_chance = p[i] < number_at(*tests[i].point, "method.significance");
}

void examine_loops(const StandardTest& one, Examination& examination) {
  if (flag_at(*one.test, "consistent")) return;
  const double p = number_at(*one.test, "p").value_or(1);
  const Figure z = number_at(*one.test, "z");
  Finding finding{
      one.beyond_chance ? Level::caution : Level::ok,
      "pilot-loops-differ",
      fmt::format("The degrees of equivalence of {} in its loops disagree ({}{}), and are merged "
                  "all the same. {}",
                  one.subject, z ? "z = " + fixed(z, 2) + ", " : "", p_phrase(p),
                  one.beyond_chance ? "The loops are joined through them: check the correlation "
                                      "of its readings, and the stability of both standards."
                                    : "Among so many points, chance can do that."),
      {{"p", p}}};
  if (z) finding.figures["z"] = *z;
  examination.add(*one.point, std::move(finding), -p);
}

void examine_influence(const StandardTest& one, Examination& examination) {
  const double slope = number_at(*one.test, "slope").value_or(0);
  const double u = number_at(*one.test, "u").value_or(0);
  const double p = number_at(*one.test, "p").value_or(1);
  const Rounding rounding(u);
  const std::string figures =
      fmt::format("The slope of the results against {} is {}, with u = {} ({}).",
                  in_quotes(one.subject), rounding(slope), rounding(u), p_phrase(p));
  const std::string advice =
      one.beyond_chance ? " They depend on it: state its coefficient under 'influences', or fit it "
                          "with 'fit_influences'."
      : flag_at(*one.test, "significant") ? " Among so many tests, chance can do that."
                                          : " No condition that was tested has a significant one.";
  examination.add(*one.point,
                  {one.beyond_chance ? Level::caution : Level::ok,
                   one.beyond_chance ? "influence" : "no-influence",
                   figures + advice,
                   {{"slope", slope}, {"u", u}, {"p", p}}},
                  -p);
}

}  // namespace

void examine_standard(Examination& examination) {
  std::vector<StandardTest> loops;
  std::vector<StandardTest> influences;
  for (const Json* point : examination.points) {
    for (const Json* lab : items_at(*point, "labs")) {
      if (number_at(*lab, "loops_agreement.p"))
        loops.push_back({point, &json_at(*lab, "loops_agreement"), text_at(*lab, "lab")});
    }
    for (const Json* test : items_at(*point, "influence_tests"))
      influences.push_back({point, test, text_at(*test, "influence")});
  }
  allow_for_number(loops);
  allow_for_number(influences);
  for (const StandardTest& one : loops) examine_loops(one, examination);
  const bool any = std::ranges::any_of(influences, &StandardTest::beyond_chance);
  for (const StandardTest& one : influences) {
    if (one.beyond_chance || !any) examine_influence(one, examination);
  }
}

}  // namespace gumshoe::jobs
