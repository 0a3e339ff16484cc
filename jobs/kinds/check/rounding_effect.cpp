#include "jobs/kinds/check/rounding_effect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <nlohmann/json.hpp>

#include "jobs/kinds/parallel.hpp"

namespace gumshoe::jobs {
namespace {

// One more draw exceeds the largest of n with probability 1/(n + 1), whatever their distribution.
constexpr std::size_t kDraws = 999;
constexpr std::uint64_t kTrialsOfADraw = 4096;

class Draws {
 public:
  Draws(const Scenario& scenario, const std::vector<const Address*>& addresses, bool sampled)
      : scenario_(&scenario),
        addresses_(&addresses),
        focus_(focus_on(addresses)),
        options_(scenario.options()),
        sampled_(sampled) {
    options_.threads = 1;
    options_.trials = kTrialsOfADraw;
    const Evaluation printed =
        evaluate_scenario(scenario, scenario.document, *simulator(), &focus_);
    frozen_ = printed.exclusions;
    printed_ = figures_in(*printed.figures);
    effect_.changes.resize(addresses.size());
  }

  void add(std::size_t draw) {
    const auto engine = simulator();
    Context context(*engine, *scenario_->files, &focus_);
    context.vary(draw, frozen_);
    try {
      const auto figures = figures_in(scenario_->kind->evaluate(scenario_->document, context));
      const std::scoped_lock lock(mutex_);
      widen(figures);
      count_flips(context.exclusions());
    } catch (const InputError& error) {
      const std::scoped_lock lock(mutex_);
      refusals_[draw] = error.what();
    }
  }

  RoundingEffect finish() {
    for (auto& [flip, share] : effect_.flips) share /= kDraws;
    if (!refusals_.empty()) {
      effect_.warnings.push_back({fmt::format(
          "{} of {} draws within the inputs' last digits broke a rule, and are left out of the "
          "tolerance. The first: {}",
          refusals_.size(), kDraws, refusals_.begin()->second)});
    }
    return std::move(effect_);
  }

 private:
  using Figures = std::vector<std::optional<double>>;

  [[nodiscard]] std::unique_ptr<engine::Simulator> simulator() const {
    if (sampled_) return std::make_unique<engine::LocalSimulator>(options_);
    return std::make_unique<engine::GumOnlySimulator>(options_);
  }

  [[nodiscard]] Figures figures_in(const Json& result) const {
    Figures figures;
    for (const Address* address : *addresses_) {
      const Json* value = locate(result, *address).value;
      figures.push_back(value != nullptr ? number_at(*value) : std::nullopt);
    }
    return figures;
  }

  void widen(const Figures& figures) {
    for (std::size_t i = 0; i < figures.size(); ++i) {
      if (!figures[i] || !printed_[i]) continue;
      const double change = figures[i].value_or(0) - printed_[i].value_or(0);
      Changes& changes = effect_.changes[i];
      changes = {std::max(changes.down, -change), std::max(changes.up, change)};
    }
  }

  void count_flips(const Exclusions& exclusions) {
    for (const auto& [where, now] : exclusions) {
      const auto before = frozen_.find(where);
      if (before == frozen_.end()) continue;
      std::map<std::string, int> difference;
      for (const std::string& name : now) ++difference[name];
      for (const std::string& name : before->second) --difference[name];
      for (const auto& [name, count] : difference) {
        if (count != 0) ++effect_.flips[{where, name}];
      }
    }
  }

  const Scenario* scenario_;
  const std::vector<const Address*>* addresses_;
  Focus focus_;
  RunOptions options_;
  bool sampled_;
  Exclusions frozen_;
  Figures printed_;
  std::mutex mutex_;
  RoundingEffect effect_;
  std::map<std::size_t, std::string> refusals_;
};

}  // namespace

double Changes::towards(double difference) const {
  // The largest of 999 Gaussian draws is 3.24 ± 0.35, so two such rarely differ by this factor.
  constexpr double kLopsided = 1.5;
  const auto [lesser, greater] = std::minmax(down, up);
  if (greater <= kLopsided * lesser) return greater;
  return difference < 0 ? down : up;
}

RoundingEffect rounding_effect(const Scenario& scenario,
                               const std::vector<const Address*>& addresses, bool sampled) {
  Draws draws(scenario, addresses, sampled);
  parallel_for(kDraws, scenario.options(), [&](std::size_t draw) { draws.add(draw); });
  return draws.finish();
}

}  // namespace gumshoe::jobs
