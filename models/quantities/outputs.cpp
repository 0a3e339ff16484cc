#include "models/quantities/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gumshoe::models {
namespace {

template <class Figures>
void report(const QuantityResult& quantity, Figures& figures) {
  figures.d = quantity.gum.value;
  figures.u = reported_u(quantity);
  figures.expanded = reported_expanded(quantity);
  figures.en = normalised_error(figures.d, figures.expanded);
}

}  // namespace

std::optional<double> reported_u(const QuantityResult& quantity) {
  return quantity.gum.u ? quantity.gum.u : quantity.mc.u.value;
}

std::optional<double> reported_expanded(const QuantityResult& quantity) {
  if (const std::optional<double> u = reported_u(quantity)) return 2 * *u;
  const IntervalEstimate& interval = quantity.mc.interval;
  if (!interval.low.value || !interval.high.value) return std::nullopt;
  return (*interval.high.value - *interval.low.value) / 2;
}

std::optional<double> normalised_error(std::optional<double> d, std::optional<double> expanded) {
  if (!d || !expanded || *expanded == 0) return std::nullopt;
  return *d / *expanded;
}

bool validates_pairs(Bilateral setting, std::size_t pairs, const Refuser& refuse) {
  constexpr std::size_t kPairsOfForty = 40 * 39 / 2;
  constexpr std::size_t kPairsOfHundred = 100 * 99 / 2;
  if (setting == Bilateral::validated && pairs > kPairsOfHundred) {
    refuse(
        fmt::format("{} bilateral degrees of equivalence are too many to validate by Monte "
                    "Carlo: the limit is {}, those of 100 laboratories. Ask for analytic ones",
                    pairs, kPairsOfHundred));
  }
  return setting == Bilateral::validated ||
         (setting == Bilateral::automatic && pairs <= kPairsOfForty);
}

void Outputs::ask(Rank rank, std::string name, LinearForm form, Receiver receiver) {
  questions_.push_back({rank, std::move(name), std::move(form), std::move(receiver)});
}

void Outputs::ask(Rank rank, std::string name, LinearForm form, QuantityResult& result) {
  ask(rank, std::move(name), std::move(form),
      [&result](QuantityResult quantity) { result = std::move(quantity); });
}

void Outputs::ask(std::string name, LinearForm form, Equivalence& result) {
  ask(unilateral, std::move(name), std::move(form), [&result](QuantityResult quantity) {
    report(quantity, result);
    result.quantity = std::move(quantity);
  });
}

void Outputs::ask_pair(const std::optional<std::string>& name, const LinearForm& form,
                       BilateralEquivalence& result) {
  result.d = workspace_.basis.value(form);
  if (const std::optional<double> variance = workspace_.basis.covariance(form, form)) {
    result.u = std::sqrt(std::max(*variance, 0.0));
    result.expanded = 2 * *result.u;
  }
  result.en = normalised_error(result.d, result.expanded);
  if (!name) return;
  ask(bilateral, *name, form, [&result](QuantityResult quantity) {
    report(quantity, result);
    result.quantity = std::make_shared<const QuantityResult>(std::move(quantity));
  });
}

ModelResult Outputs::run(engine::Simulator& simulator, bool sample, const std::string& name) {
  // Every DoE's budget has a line for every laboratory, which is too much in a large comparison.
  constexpr std::size_t kMostBudgets = 250;
  std::stable_sort(questions_.begin(), questions_.end(),
                   [](const Question& a, const Question& b) { return a.rank < b.rank; });
  std::size_t references = 0;
  std::size_t stored = 0;
  for (const Question& question : questions_) {
    workspace_.model.output(question.name, workspace_.basis.quantity(question.form));
    references += question.rank == reference ? 1 : 0;
    stored += question.rank == bilateral ? 0 : 1;
  }
  engine::GumOnlySimulator analytic(simulator.options());
  engine::Simulator& chosen = sample ? simulator : analytic;
  ModelResult result =
      chosen.run(workspace_.model, {.name = name,
                                    .budgeted_outputs = stored > kMostBudgets ? references : stored,
                                    .stored_outputs = stored,
                                    .reports_exact = true});
  for (std::size_t k = 0; k < questions_.size(); ++k) {
    questions_[k].receiver(std::move(result.outputs[k]));
  }
  result.outputs.clear();
  return result;
}

}  // namespace gumshoe::models
