#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/run/simulator.hpp"
#include "gumshoe/comparison.hpp"
#include "models/quantities/forms.hpp"
#include "models/quantities/inputs.hpp"

namespace gumshoe::models {

/// The one graph of a comparison, or of two and their link.
struct Workspace {
  Model model;
  Basis basis{model};
  SharedEstimates shared_estimates;
};

/// Asks for outputs in any order, and hands each result to where it belongs.
class Outputs {
 public:
  /// The order in the model. Bilateral outputs have no budget and no stored samples.
  enum Rank { reference, unilateral, bilateral };
  using Receiver = std::function<void(QuantityResult)>;

  explicit Outputs(Workspace& workspace) : workspace_(workspace) {}

  void ask(Rank rank, std::string name, LinearForm form, Receiver receiver);
  /// These must stay where they are until run() is over.
  void ask(Rank rank, std::string name, LinearForm form, QuantityResult& result);
  void ask(std::string name, LinearForm form, Equivalence& result);
  /// Fills in the analytic figures at once, and with a name asks for the Monte Carlo ones.
  void ask_pair(const std::optional<std::string>& name, const LinearForm& form,
                BilateralEquivalence& result);

  /// The outputs have left the result that this returns. Without `sample` they are the GUM's alone.
  ModelResult run(engine::Simulator& simulator, bool sample, const std::string& name);

 private:
  struct Question {
    Rank rank;
    std::string name;
    LinearForm form;
    Receiver receiver;
  };
  Workspace& workspace_;
  std::vector<Question> questions_;
};

/// The GUM's u, or the Monte Carlo one where there is none.
std::optional<double> reported_u(const QuantityResult& quantity);
/// U: twice that, or where there is no variance, half the width of the coverage interval.
std::optional<double> reported_expanded(const QuantityResult& quantity);
/// Eₙ = d/U.
std::optional<double> normalised_error(std::optional<double> d, std::optional<double> expanded);

/// Whether so many bilateral DoEs get Monte Carlo figures. Throws if too many are asked for.
bool validates_pairs(Bilateral setting, std::size_t pairs, const Refuser& refuse);

}  // namespace gumshoe::models
