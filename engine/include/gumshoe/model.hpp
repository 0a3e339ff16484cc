#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gumshoe/distribution.hpp"
#include "gumshoe/quantity.hpp"
#include "gumshoe/step.hpp"

namespace gumshoe {

/// n readings of one of N quantities that were observed together.
struct Readings {
  std::string name;
  std::vector<double> values;
};

/// The degrees of freedom of the multivariate t that simultaneous readings are drawn from.
enum class SimultaneousDof {
  n_minus_one,        ///< each quantity keeps the distribution that it has alone
  n_minus_quantities  ///< JCGM 102, 5.3.2
};

/// A measurement model Y = f(X₁, …, X_N) (JCGM 100, 4.1): inputs, the formulas on them, and the
/// outputs wanted.
///
///     Model model;
///     const Quantity v = model.input("V", Distribution::normal(5.0, 0.003));
///     const Quantity i = model.input("I", Distribution::rectangular(0.02, 1e-5));
///     model.output("R", v / i);
///     const ModelResult result = evaluate(model);
///
/// Inputs are independent unless a method below says otherwise. Nothing has a unit.
/// Every method throws InputError for what breaks its rule.
class Model {
 public:
  Model();
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  Model(Model&&) = default;
  Model& operator=(Model&&) = default;
  ~Model() = default;

  /// A new input quantity. Its name also selects its random numbers, so other inputs may come and
  /// go without changing them. A name that is taken gets a number appended.
  Quantity input(const std::string& name, const Distribution& distribution);

  /// Type A evaluation of readings taken together, with their covariance (JCGM 100, 5.2.3):
  /// u(x̄, ȳ) = Σ(xₖ − x̄)(yₖ − ȳ)/(n(n − 1)). Each list needs the same n ≥ 2 readings. They are
  /// drawn from one multivariate t, and count as one component with ν = n − 1.
  std::vector<Quantity> simultaneous(const std::vector<Readings>& readings,
                                     SimultaneousDof dof = SimultaneousDof::n_minus_one);

  /// States r = u(a, b)/(u(a)·u(b)) of two inputs, −1 ≤ r ≤ 1 (JCGM 100, 5.2.2). Their samples will
  /// have that r: exactly if both are normal, and otherwise through a Gaussian copula.
  void correlate(const Quantity& a, const Quantity& b, double r);

  /// Makes inputs one component of the Welch–Satterthwaite formula, with `dof` degrees of freedom.
  /// The Student inputs among them must have that ν, and are drawn from one multivariate t.
  /// Use it where one estimate of scatter gave all their uncertainties, as for the parameters of a
  /// fit: for correlated inputs the formula does not hold otherwise.
  void share_dof(const std::vector<Quantity>& inputs, double dof);

  /// Names a formula, so that messages can point at it.
  Quantity define(const std::string& name, const Quantity& formula);

  /// The results of a Step.
  std::vector<Quantity> apply(std::shared_ptr<const Step> step,
                              const std::vector<Quantity>& arguments);

  /// Asks for the result of `quantity`, under a name that no other output has. At most 20 000.
  void output(const std::string& name, const Quantity& quantity);
  /// Asks for the probability that `condition` holds.
  void event(const std::string& name, const Quantity& condition);

  /// Throws if no joint distribution has the stated correlations. Evaluation checks this too.
  void check_correlations() const;

 private:
  friend struct engine::Access;
  std::shared_ptr<engine::Graph> graph_;
};

}  // namespace gumshoe
