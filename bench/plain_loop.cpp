// The mass model as a C++ programmer would write it: OpenMP, <random> and pcg64.
// Prints the mean, u and 95 % interval of the given number of trials.
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <pcg_random.hpp>
#include <random>
#include <vector>

int main(int argc, char** argv) {
  const std::size_t trials = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 10'000'000;
  std::vector<double> y(trials);
  double sum = 0;
  double squares = 0;
#pragma omp parallel reduction(+ : sum, squares)
  {
    pcg64 random(1 + omp_get_thread_num(), omp_get_thread_num());
    std::normal_distribution<double> m_ref(100000, 0.05);
    std::normal_distribution<double> dm_ref(1.234, 0.02);
    std::uniform_real_distribution<double> rho_air(1.1, 1.3);
    std::uniform_real_distribution<double> rho_w(7000, 9000);
    std::uniform_real_distribution<double> rho_ref(7950, 8050);
#pragma omp for
    for (std::size_t i = 0; i < trials; ++i) {
      const double buoyancy =
          1 + (rho_air(random) - 1.2) * (1 / rho_w(random) - 1 / rho_ref(random));
      y[i] = (m_ref(random) + dm_ref(random)) * buoyancy - 100000;
      sum += y[i];
      squares += y[i] * y[i];
    }
  }
  const auto n = static_cast<double>(trials);
  const auto low = y.begin() + static_cast<std::ptrdiff_t>(0.025 * n);
  const auto high = y.begin() + static_cast<std::ptrdiff_t>(0.975 * n);
  std::nth_element(y.begin(), low, y.end());
  std::nth_element(low + 1, high, y.end());
  std::printf("%.17g %.17g %.17g %.17g\n", sum / n, std::sqrt((squares - sum * sum / n) / (n - 1)),
              *low, *high);
}
