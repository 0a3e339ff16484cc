#include <cstdio>
#include <gumshoe/comparison.hpp>

int main() {
  gumshoe::Comparison comparison;
  comparison.measurements = {{.lab = "A", .value = 10, .u = 1},
                             {.lab = "B", .value = 13, .u = 2},
                             {.lab = "C", .value = 7, .u = 2}};

  const gumshoe::ComparisonResult result = gumshoe::evaluate(comparison, {.trials = 100'000});
  for (const gumshoe::LabResult& lab : result.labs) {
    if (lab.doe.d && lab.doe.u)
      std::printf("%s: d = %.2f, U = %.2f\n", lab.lab.c_str(), *lab.doe.d, 2 * *lab.doe.u);
  }
}
