#include "gumshoe/evaluate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/run/simulator.hpp"

namespace gumshoe {
namespace {

constexpr std::uint64_t kLeastTrials = 100;
constexpr std::uint64_t kMostTrials = 1'000'000'000'000'000;
constexpr int kMostThreads = 1024;

template <class T>
void require(std::string_view name, T value, T least, T most) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} is {}, but it must be from {} to {}", name, value, least, most));
}

template <class Named>
const Named& find_named(const std::vector<Named>& list, std::string_view kind,
                        std::string_view name) {
  const auto found =
      std::find_if(list.begin(), list.end(), [&](const Named& item) { return item.name == name; });
  if (found == list.end()) throw InputError(fmt::format("the model has no {} '{}'", kind, name));
  return *found;
}

}  // namespace

void RunOptions::check() const {
  if (trials) require("trials", *trials, kLeastTrials, kMostTrials);
  require("max_trials", max_trials, kLeastTrials, kMostTrials);
  require("threads", threads, 0, kMostThreads);
  require("digits", digits, 1, 6);
  if (!(max_work > 0))
    throw InputError(fmt::format("max_work is {}, but it must be positive", max_work));
  if (!(coverage > 0 && coverage < 1)) {
    throw InputError(fmt::format(
        "coverage is {}, but it must be a probability between 0 and 1, such as 0.95", coverage));
  }
}

ModelResult evaluate(const Model& model, const RunOptions& options) {
  return engine::LocalSimulator(options).run(model, {.correlations = true, .regions = true});
}

std::string_view version() {
  return GUMSHOE_VERSION;
}

std::string_view verdict_name(Verdict verdict) {
  switch (verdict) {
    case Verdict::validated: return "validated";
    case Verdict::not_validated: return "not validated";
    case Verdict::undecided: return "undecided";
    default: return "not applicable";
  }
}

const QuantityResult& ModelResult::output(std::string_view name) const {
  return find_named(outputs, "output", name);
}

const EventResult& ModelResult::event(std::string_view name) const {
  return find_named(events, "event", name);
}

}  // namespace gumshoe
