#include "jobs/kinds/scenario.hpp"

#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "engine/random/hash.hpp"
#include "jobs/kinds/exact_findings.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::uint64_t kLeastTrials = 100;
constexpr std::uint64_t kMostTrials = 1'000'000'000'000'000;
constexpr std::uint64_t kMostThreads = 1024;
constexpr std::uint64_t kAny = std::numeric_limits<std::uint64_t>::max();

void read_run(const Setting& run, RunOptions& options) {
  run.allow_keys({"trials", "max_trials", "seed", "threads", "coverage", "digits", "certificate_k",
                  "sensitivity"});
  for (const Setting& entry : run.entries()) {
    if (entry.key == "trials") options.trials = entry.whole_number(kLeastTrials, kMostTrials);
    if (entry.key == "max_trials")
      options.max_trials = entry.whole_number(kLeastTrials, kMostTrials);
    if (entry.key == "seed") options.seed = entry.whole_number(0, kAny);
    if (entry.key == "threads")
      options.threads = static_cast<int>(entry.whole_number(1, kMostThreads));
    if (entry.key == "digits") options.digits = static_cast<int>(entry.whole_number(1, 6));
    if (entry.key == "certificate_k" && !(entry.finite_number() > 0 && entry.number() <= 100))
      entry.must_be("a coverage factor, such as 2");
    if (entry.key == "sensitivity") options.sensitivity = entry.flag();
    if (entry.key == "coverage") {
      options.coverage = entry.number();
      if (options.coverage <= 0 || options.coverage >= 1) {
        entry.must_be("a probability between 0 and 1, such as 0.95");
      }
    }
  }
}

void check_format(const Setting& document) {
  const Setting* stated = document.find("format_version");
  if (stated == nullptr || stated->whole_number(1, kAny) <= kFormatVersion) return;
  stated->fail(fmt::format("format {} needs a newer gumshoe: version {} reads format {}",
                           stated->typed, version(), kFormatVersion));
}

std::optional<double> certificate_k_of(const Scenario& scenario, const Setting& document) {
  const Setting* k = scenario.run_flags.find("certificate_k");
  if (k == nullptr) k = document.table_or_empty("run").find("certificate_k");
  if (k == nullptr) return std::nullopt;
  if (scenario.kind != &model_kind()) k->fail("only a model has a line for the certificate");
  return k->number();
}

Scenario checked(const Files& source, Scenario scenario) {
  check_format(scenario.document);
  scenario.kind = &kind_of(scenario.document);
  // A model's names recur inside its formulas, which must keep their bytes.
  Spellings spellings =
      scenario.document.has("model") ? Spellings() : unify_spellings(scenario.document);
  scenario.files =
      std::make_unique<DataFiles>(source, scenario.path.parent_path(), std::move(spellings));
  for (const char* key : {"title", "description"}) std::ignore = scenario.document.text_or(key, "");
  scenario.options().check();
  return scenario;
}

class RecordingSimulator : public engine::Simulator {
 public:
  RecordingSimulator(Simulator& inner, Evaluation& evaluation)
      : inner_(&inner), evaluation_(&evaluation) {}

  ModelResult run(const Model& model, const engine::Request& request) override {
    ModelResult result = inner_->run(model, request);
    if (samples()) {
      evaluation_->simulations.push_back(
          {request.name, result.simulation.trials, result.simulation.stopped});
      add_exact_findings(result, evaluation_->findings);
    }
    return result;
  }
  [[nodiscard]] const RunOptions& options() const override { return inner_->options(); }
  [[nodiscard]] bool samples() const override { return inner_->samples(); }

 private:
  Simulator* inner_;
  Evaluation* evaluation_;
};

// Messages name a workbook's sheet with it, as "results.xlsx[Sheet 1]"; a place names the file
// alone. A fault of the whole evaluation is laid at the scenario.
Place in_known_file(Place place, const Scenario& scenario) {
  if (place == Place()) return {scenario.path.string()};
  if (place.file.ends_with(']'))
    place.file.erase(std::min(place.file.rfind('['), place.file.size()));
  return place;
}

void add_to_hash(engine::Hash& hash, const Setting& setting) {
  hash.text(setting.key).word(setting.children.size());
  if (setting.type == Setting::Type::number) {
    hash.number(setting.printed.value);
  } else {
    hash.text(setting.typed);
  }
  for (const Setting& child : setting.children) add_to_hash(hash, child);
}

}  // namespace

RunOptions Scenario::options_of(const Setting& variant) const {
  RunOptions options{.stop = stop};
  options.coverage = stated_coverage.value_or(options.coverage);
  read_run(variant.table_or_empty("run"), options);
  read_run(run_flags, options);
  options.max_work /= static_cast<double>(work_shares);
  return options;
}

std::vector<std::filesystem::path> Scenario::paths() const {
  std::vector<std::filesystem::path> all;
  if (!path.empty()) all.push_back(path);
  for (const auto& [name, file] : files->files()) all.push_back(files->path_of(name));
  return all;
}

Scenario load_scenario(const Files& source, const std::filesystem::path& path,
                       const Setting& run_flags) {
  if (is_one_of(lower_case(path.extension().string()), ".csv|.tsv|.xlsx|.xls|.ods|.md|.ncb")) {
    throw InputError(
        fmt::format("{0} is a table, not a scenario: try 'gumshoe compare {0}'", path.string()),
        {path.string()});
  }
  Scenario scenario{.run_flags = run_flags, .path = path};
  SourceFile file = read_job_file(source, path);
  scenario.document = read_document(file, scenario.notes, &scenario.warnings);
  scenario.bytes = std::move(file.bytes);
  return checked(source, std::move(scenario));
}

Scenario scenario_of_verb(const Files& source, const Kind& kind, const Setting& flags,
                          const Setting& run_flags) {
  Setting document = kind.from_flags(flags);
  if (const Setting* title = flags.find("title")) document.set("title", *title);
  return checked(source, {.document = std::move(document), .run_flags = run_flags});
}

std::vector<std::string> texts_of(const std::vector<Warning>& warnings) {
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const Warning& warning : warnings) texts.push_back(warning.text);
  return texts;
}

Evaluation evaluate_scenario(const Scenario& scenario, const Setting& document,
                             engine::Simulator& simulator, const Focus* focus) {
  Evaluation evaluation;
  RecordingSimulator recording(simulator, evaluation);
  Context context(recording, *scenario.files, focus);
  context.certificate_k = certificate_k_of(scenario, document);
  for (const std::string& note : scenario.notes) context.note(note);
  for (const Warning& warning : scenario.warnings) context.warn(warning);
  try {
    evaluation.figures = std::make_shared<Json>(scenario.kind->evaluate(document, context));
  } catch (const InputError& error) {
    throw InputError(error.what(), in_known_file(error.place(), scenario));
  }
  evaluation.warnings = context.warnings();
  for (Warning& warning : evaluation.warnings) {
    if (!warning.place.file.empty()) warning.place = in_known_file(warning.place, scenario);
  }
  std::ranges::copy(context.findings(), std::back_inserter(evaluation.findings));
  evaluation.notes = context.notes();
  evaluation.exclusions = context.exclusions();
  return evaluation;
}

std::size_t point_count(const Json& figures) {
  return std::max<std::size_t>(1, items_at(figures, "points").size());
}

Evaluation preview(Scenario& scenario) {
  const double coverage = scenario.options().coverage;
  engine::GumOnlySimulator simulator(scenario.options());
  Evaluation evaluation = evaluate_scenario(scenario, scenario.document, simulator);
  scenario.stated_coverage = number_at(*evaluation.figures, "stated_coverage");
  scenario.work_shares = point_count(*evaluation.figures);
  return scenario.options().coverage == coverage ? evaluation : preview(scenario);
}

ScenarioHash scenario_hash(const Scenario& scenario) {
  const RunOptions options = scenario.options();
  engine::Hash hash;
  hash.word(options.seed).number(options.coverage).word(options.digits);
  for (const Setting& entry : scenario.document.entries()) {
    const bool decides = entry.key != "run" && entry.key != "claims" && entry.key != "check" &&
                         entry.key != "title" && entry.key != "description";
    if (decides) add_to_hash(hash, entry);
  }
  for (const auto& [name, file] : scenario.files->files()) hash.text(file.bytes);
  if (!scenario.document.has("study")) return [hash](std::uint64_t) { return hash.value(); };
  return [hash, most = options.max_trials](std::uint64_t trials) {
    return engine::Hash(hash).word(trials).word(most).value();
  };
}

}  // namespace gumshoe::jobs
