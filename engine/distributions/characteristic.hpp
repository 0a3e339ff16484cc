#pragma once

#include <algorithm>
#include <cmath>
#include <complex>

// What the shapes' characteristic functions φ(t) = E exp(itX) are made of. Throughout, t > 0.
namespace gumshoe::engine {

using Characteristic = std::complex<double>;

inline double sinc(double x) {
  return x == 0 ? 1 : std::sin(x) / x;
}

/// An envelope that is 1 up to `onset`, and falls as a power of t from there.
inline double power_law(double t, double onset, double power) {
  return t <= onset ? 1 : std::pow(onset / t, power);
}

/// The mean of sinc over centre ± reach, for 0 ≤ reach ≤ centre.
double mean_sinc(double centre, double reach);

double bessel_j0(double x);

/// ln φ of Student's t, for any ν > 0.
double student_log_characteristic(double dof, double t);

/// Of (X − 1)/`relative_u`, for a lognormal X of mean 1.
Characteristic lognormal_characteristic(double relative_u, double t);
double lognormal_envelope(double relative_u, double t);

}  // namespace gumshoe::engine
