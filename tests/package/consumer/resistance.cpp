#include <cstdio>
#include <gumshoe/evaluate.hpp>

int main() {
  using gumshoe::Distribution;
  gumshoe::Model model;
  const auto voltage = model.input("V", Distribution::normal(5.0, 0.003));
  const auto current = model.input("I", Distribution::rectangular(0.02, 1e-5));
  model.output("R", voltage / current);

  const gumshoe::ModelResult result = gumshoe::evaluate(model, {.trials = 1'000'000});
  const gumshoe::QuantityResult& r = result.output("R");
  // A figure that does not exist is an empty optional, and result.warnings says why.
  if (!r.gum.value || !r.gum.u || !r.mc.u.value) return 1;
  std::printf("R = %.2f, u = %.4f by the GUM and %.2f by Monte Carlo\n", *r.gum.value, *r.gum.u,
              *r.mc.u.value);
}
