#include "jobs/kinds/study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "engine/run/parallel.hpp"
#include "engine/sampler/draw_cache.hpp"
#include "jobs/kinds/parallel.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostRemarks = 20;
constexpr std::int64_t kDrawBytesPerThread = 128 << 20;

// Evaluates a variant without sampling, so that it cannot fail hours into the run.
Evaluation rehearse(const Scenario& scenario, const Sweep& sweep, std::size_t variant,
                    const Focus* focus) {
  const Setting document = sweep.document(variant);
  try {
    if (&kind_of(document) != scenario.kind)
      scenario.document.at("study").fail("a sweep cannot change the kind of scenario");
    engine::GumOnlySimulator simulator(scenario.options_of(document));
    return evaluate_scenario(scenario, document, simulator, focus);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}\n  (in the variant with {})", error.what(), sweep.describe(variant)),
        error.place());
  }
}

StudyColumns columns_of(Scenario& scenario, const Sweep& sweep) {
  const Evaluation first = rehearse(scenario, sweep, 0, nullptr);
  scenario.stated_coverage = number_at(*first.figures, "stated_coverage");
  scenario.work_shares = sweep.size() * point_count(*first.figures);
  return {scenario, sweep.document(0)};
}

bool has_gaps(const Json& rows) {
  return std::any_of(rows.begin(), rows.end(), [](const Json& row) {
    return std::any_of(row.begin(), row.end(), [](const Json& cell) { return cell.is_null(); });
  });
}

Json setting_json(const Setting& setting) {
  if (setting.type == Setting::Type::flag) return setting.flag();
  if (setting.type == Setting::Type::number) return number_json(setting.number());
  return setting_text(setting);
}

// The first few different warnings or notes, each with the first variant that gave it.
class Remarks {
 public:
  void add(const Json& texts, const std::string& variant) {
    for (const Json& json : texts) {
      const std::string text = text_at(json);
      const auto old =
          std::find_if(kept_.begin(), kept_.end(), [&](const Remark& r) { return r.text == text; });
      if (old != kept_.end()) {
        ++old->count;
      } else if (kept_.size() < kMostRemarks) {
        kept_.push_back({text, variant});
      } else {
        ++dropped_;
      }
    }
  }

  [[nodiscard]] std::vector<std::string> texts(std::size_t variants) const {
    std::vector<std::string> all;
    for (const auto& [text, variant, count] : kept_) {
      const std::string others =
          count > 1 ? fmt::format(" and in {} more variants", count - 1) : "";
      all.push_back(count == variants ? text : fmt::format("With {}{}: {}", variant, others, text));
    }
    if (dropped_ > 0)
      all.push_back(fmt::format("Other variants gave {} more like these.", dropped_));
    return all;
  }

 private:
  struct Remark {
    std::string text;
    std::string variant;
    std::size_t count = 1;
  };
  std::vector<Remark> kept_;
  std::size_t dropped_ = 0;
};

// The longest simulation stands for all, and one that hit its cap for the rest.
void widen(SimulationRecord& record, std::uint64_t trials, Stopped stopped) {
  record.trials = std::max(record.trials, trials);
  record.stopped = std::max(record.stopped, stopped);
}

}  // namespace

Study::Study(Scenario& scenario)
    : scenario_(&scenario), sweep_(scenario), columns_(columns_of(scenario, sweep_)) {
  std::set<std::string> seen;
  for (const auto& names : {sweep_.names(), columns_.names()}) {
    for (const std::string& name : names) {
      if (seen.insert(name).second) continue;
      scenario.document.at("study").fail(fmt::format(
          "two columns would be called '{}': choose other names under 'columns'", name));
    }
  }
  parallel_for(sweep_.size(), scenario.options(), [&](std::size_t variant) {
    rehearse(scenario, sweep_, variant, &columns_.focus());
  });
}

std::string Study::evaluate_variant(std::size_t variant, int threads,
                                    engine::DrawCache& draws) const {
  const Setting document = sweep_.document(variant);
  RunOptions options = scenario_->options_of(document);
  options.threads = threads;
  engine::GumOnlySimulator analytic(options);
  Evaluation evaluation = evaluate_scenario(*scenario_, document, analytic, &columns_.focus());
  if (has_gaps(columns_.rows(*evaluation.figures))) {
    engine::LocalSimulator sampler(options, &draws);
    evaluation = evaluate_scenario(*scenario_, document, sampler, &columns_.focus());
  }
  SimulationRecord record;
  for (const SimulationRecord& run : evaluation.simulations) widen(record, run.trials, run.stopped);
  const Json packed = {{"trials", record.trials},
                       {"stopped", record.stopped},
                       {"warnings", texts_of(evaluation.warnings)},
                       {"notes", evaluation.notes},
                       {"rows", columns_.rows(*evaluation.figures)}};
  return packed.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Evaluation Study::run(engine::Runner& runner) const {
  const int cached_threads = std::min(engine::thread_count(scenario_->options().threads), 4);
  engine::DrawCache draws(cached_threads * kDrawBytesPerThread);
  std::vector<std::string> packed = runner.map(
      sweep_.size(),
      [&](std::size_t variant, int threads) { return evaluate_variant(variant, threads, draws); });
  Json rows = Json::array();
  Remarks warnings;
  Remarks notes;
  SimulationRecord record;
  for (std::size_t variant = 0; variant < packed.size(); ++variant) {
    if (packed[variant].empty()) continue;
    const Json json = Json::parse(std::exchange(packed[variant], {}));
    widen(record, json.at("trials"), json.at("stopped"));
    warnings.add(json.at("warnings"), sweep_.describe(variant));
    notes.add(json.at("notes"), sweep_.describe(variant));
    for (const Json& cells : json.at("rows")) {
      Json& row = rows.emplace_back(Json::array());
      for (const Setting& value : sweep_.values(variant)) row.push_back(setting_json(value));
      row.insert(row.end(), cells.begin(), cells.end());
    }
  }
  auto figures = std::make_shared<Json>();
  Json& study = (*figures)["study"];
  study["of"] = scenario_->kind->name;
  study["variants"] = sweep_.size();
  study["swept"] = sweep_.names();
  study["columns"] = sweep_.names();
  for (const std::string& name : columns_.names()) study["columns"].push_back(name);
  study["rows"] = std::move(rows);
  Evaluation evaluation{.figures = figures, .notes = notes.texts(sweep_.size())};
  for (const std::string& text : warnings.texts(sweep_.size()))
    evaluation.warnings.push_back({text});
  evaluation.findings = rehearse(*scenario_, sweep_, 0, nullptr).findings;
  for (Finding& finding : evaluation.findings) finding.text.insert(0, "In the first variant: ");
  if (record.trials > 0) evaluation.simulations = {record};
  return evaluation;
}

}  // namespace gumshoe::jobs
