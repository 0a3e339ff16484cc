// Written against the headers of release 1, and never to be changed: it must build on every later
// release and print program.txt, which release 1 printed.
#include <cstdio>
#include <gumshoe/comparison.hpp>
#include <gumshoe/evaluate.hpp>
#include <gumshoe/link.hpp>

namespace {

using namespace gumshoe;

const RunOptions kOptions{20'000, 1'000'000, 7, 1, 0.95, 2};

void show(const std::string& name, std::initializer_list<std::optional<double>> figures) {
  std::printf("%s", name.c_str());
  for (const auto& figure : figures) figure ? std::printf(" %.17g", *figure) : std::printf(" none");
  std::printf("\n");
}

void show(const std::string& name, const QuantityResult& y) {
  show(name + ": " + std::string(verdict_name(y.validation.verdict)),
       {y.gum.value, y.gum.u, y.gum.dof, y.gum.k, y.mc.mean.value, y.mc.u.value, y.mc.median.value,
        y.mc.interval.low.value, y.mc.shortest.high.value, y.mc.u.se});
}

class Larger : public Step {
 public:
  [[nodiscard]] std::size_t result_count() const override { return 1; }
  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    for (std::size_t t = 0; t < trials; ++t)
      results[0][t] = arguments[0][t] > arguments[1][t] ? arguments[0][t] : arguments[1][t];
  }
};

void distributions() {
  using D = Distribution;
  const std::vector<double> readings{1.1, 0.9, 1.3, 1.0, 0.8, 1.2, 1.05};
  for (const D& d : {D::normal(1, 0.1), D::student(1, 0.1, 7), D::rectangular(1, 0.2),
                     D::triangular(1, 0.2), D::arcsine(1, 0.2), D::trapezoidal(1, 0.2, 0.5),
                     D::curvilinear_trapezoid(1, 0.2, 0.05), D::lognormal(1, 0.1), D::gamma(1, 0.1),
                     D::exponential(1), D::type_a(readings), D::arcsine(1, 1).error_scaled_by(2)}) {
    Model model;
    model.output("y", model.input("x", d));
    const ModelResult result = evaluate(model, kOptions);
    const MonteCarloResult& mc = result.output("y").mc;
    show(std::string(d.shape_name()),
         {static_cast<int>(d.shape()), d.value(), d.u(), d.dof(), d.half_width(), d.form(),
          mc.mean.value, mc.u.value, mc.interval.high.value});
  }
}

void formulas() {
  Model model;
  const Quantity a = model.input("a", Distribution::normal(0.5, 0.01));
  const Quantity b = model.input("b", Distribution::normal(0.7, 0.02));
  model.correlate(a, b, 0.3);
  model.check_correlations();
  const std::vector<Quantity> v =
      model.simultaneous({{"v", {1, 2, 4, 3, 2, 3, 1}}, {"w", {2, 2, 5, 4, 1, 3, 2}}},
                         SimultaneousDof::n_minus_quantities);
  const Quantity roots = model.define("roots", sqrt(a) * pow(b, a) - exp(a) / log(b) + log10(b));
  const Quantity angles = sin(a) + cos(b) + tan(a) + asin(a) + acos(b) + atan(a) + atan2(a, b);
  const Quantity others = sinh(a) + cosh(b) + tanh(a) + hypot(a, b) + abs(-a) + min(a, b);
  model.output("smooth", roots + angles + others + max(a, b));
  model.output("sums", mean({a, b}) + weighted_sum({{2, v[0]}, {-1, v[1]}}, 3));
  model.output("steps", median({a, b, v[0]}) + model.apply(std::make_shared<Larger>(), {a, b})[0]);
  model.event("high", if_else(a >= 0.5 || equal(a, b), b > 0.7 && !(a < 0.505), b <= 0.69));
  const ModelResult result = evaluate(model, kOptions);
  for (const QuantityResult& y : result.outputs)
    show(y.name, {y.gum.value, y.gum.u, y.mc.mean.value, y.mc.u.value, y.mc.shortest.low.value});
  show("high", {result.event("high").probability.value, result.correlations[0].mc.value});
  try {
    model.correlate(a, b, 2);
  } catch (const InputError&) {
    std::puts("r = 2 is refused");
  }
}

Comparison comparison_of(double shift) {
  Comparison comparison;
  comparison.measurements = {{.lab = "A", .value = 1.0 + shift, .u = 0.5},
                             {.lab = "B", .value = 1.6 - shift, .u = 0.4, .dof = 12},
                             {.lab = "C", .value = 0.7, .u = 0.6},
                             {.lab = "D", .value = 3.1, .u = 0.3}};
  return comparison;
}

void comparisons() {
  Comparison comparison = comparison_of(0);
  for (const Reference reference :
       {Reference::weighted_mean, Reference::mean, Reference::dersimonian_laird,
        Reference::mandel_paule, Reference::reml}) {
    for (const ExclusionRule rule : {ExclusionRule::none, ExclusionRule::en, ExclusionRule::mad,
                                     ExclusionRule::largest_consistent_subset}) {
      comparison.reference = reference;
      comparison.exclusion = rule;
      check(comparison);
      const ComparisonResult result = evaluate(comparison, kOptions);
      const ProcedureResult procedure = result.procedure.value_or(ProcedureResult());
      show("reference", result.loops[0].reference);
      show("doe", {result.labs[0].doe.d, result.labs[0].doe.u, result.labs[3].doe.en, result.tau,
                   result.bilateral[0].u, result.consistency.value_or(Consistency()).p,
                   procedure.p_any_exclusion.value, procedure.references.at(0).coverage.value});
    }
  }
}

void links() {
  Link link{.cipm = comparison_of(0), .regional = comparison_of(0.3), .lab_correlation = 0.5};
  for (const LinkMethod method : {LinkMethod::full_covariance, LinkMethod::weighted_differences,
                                  LinkMethod::difference_of_means}) {
    link.method = method;
    check(link);
    const LinkResult result = evaluate(link, kOptions);
    show("link", result.link);
    show("linked", {result.linked_does[0].d, result.linked_does[0].u, result.u_external,
                    result.birge_probability.value_or(BirgeProbability()).redrawn.value});
  }
}

}  // namespace

int main() {
  try {
    distributions();
    formulas();
    comparisons();
    links();
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
