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

/// A measurement model: inputs, the formulas on them, and the outputs wanted.
///
///     Model model;
///     const Quantity v = model.input("V", Distribution::normal(5.0, 0.003));
///     const Quantity i = model.input("I", Distribution::rectangular(0.02, 1e-5));
///     model.output("R", v / i);
///     const ModelResult result = evaluate(model);
///
/// Every method throws InputError for what breaks its rule.
class Model {
 public:
  Model();
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  Model(Model&&) = default;
  Model& operator=(Model&&) = default;
  ~Model() = default;

  /// The name also selects the input's random numbers; one that is taken gets a number appended.
  Quantity input(const std::string& name, const Distribution& distribution);

  /// Type A evaluation of readings taken together, with their covariance (JCGM 100, 5.2.3).
  std::vector<Quantity> simultaneous(const std::vector<Readings>& readings,
                                     SimultaneousDof dof = SimultaneousDof::n_minus_one);

  /// States the correlation coefficient of two inputs, −1 ≤ r ≤ 1. Their samples will have that r.
  void correlate(const Quantity& a, const Quantity& b, double r);

  /// Makes inputs one component of the Welch–Satterthwaite formula, with `dof` degrees of freedom.
  /// The Student inputs among them must have that ν, and are drawn from one multivariate t.
  void share_dof(const std::vector<Quantity>& inputs, double dof);

  /// Names a formula, so that messages can point at it.
  Quantity define(const std::string& name, const Quantity& formula);

  std::vector<Quantity> apply(std::shared_ptr<const Step> step,
                              const std::vector<Quantity>& arguments);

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
