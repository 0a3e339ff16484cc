#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "models/common.hpp"

namespace gumshoe::models {

/// One component of a laboratory's own error, as an input of the graph.
struct ErrorSource {
  std::string name;
  double u;
  double dof;
  Quantity input;
  /// The estimate that its u comes from. Sources that name the same one share its ν.
  std::string estimate;
};

using Error = std::vector<ErrorSource>;

double standard_uncertainty(const Error& error);

/// Gives two errors the correlation coefficient r: component by component if one budget is a
/// multiple of the other, and else between all pairs in proportion to their shares.
void correlate(Model& model, const Error& first, const Error& second, double r);

/// Throws for a budget with no width, a skewed shape or a name twice.
void check_budget(const std::vector<Component>& budget, const std::string& lab,
                  const std::string& place, const Refuser& refuse);
/// Throws for a u that is not positive, or so extreme that its powers leave a double's range.
void check_uncertainty(double u, const std::string& what, const std::string& place,
                       const Refuser& refuse);
void check_symmetric(const Distribution& distribution, const std::string& what,
                     const std::string& place, const Refuser& refuse);

/// Throws if the inputs' distributions cannot have the correlations that they were given.
void check_joint_distribution(const Model& model, const Refuser& refuse);

/// Gathers the inputs that share an estimate of their uncertainty, from anywhere in the graph.
class SharedEstimates {
 public:
  /// Nothing happens if `dof` is infinite. `own_dof` is what the input has alone.
  void join(const std::string& estimate, double dof, const Quantity& input, double own_dof);
  /// Tells the model, once every input has joined.
  void close(Model& model) const;

 private:
  struct Pool {
    double dof;
    bool needed;  // not for one input that has this ν anyway
    std::vector<Quantity> inputs;
  };
  std::map<std::string, Pool> pools_;
};

}  // namespace gumshoe::models
