#include "app/command/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "app/input/text.hpp"

namespace gumshoe::app {
namespace {

constexpr const char* kExamples = R"(Examples:
  gumshoe run mass.toml                      GUM and Monte Carlo, until the figures are stable
  gumshoe run mass.toml --trials 1e7 --samples mass.h5 --json mass.json
  gumshoe compare results.csv --exclude en --csv tables
  gumshoe link cipm.csv regional.csv --lab-correlation 0.8
  gumshoe check scenarios/*/scenario.toml    audit published figures
  gumshoe report mass.h5 --html mass.html    a stored run again
  gumshoe run --help                         the flags of one verb

Exit status: 0 done; 1 check found an unexpected disagreement; 2 bad input or usage;
3 the run failed or was interrupted.)";

enum class Takes { text, number, nothing };

struct Flag {
  const char* name;
  Takes takes;
  const char* placeholder;
  const char* help;
  std::string_view only_verb;
};

// clang-format off
constexpr auto kRunFlags = std::to_array<Flag>({
    {"--trials", Takes::number, "N", "Such as 1e7; without it, the run stops once it is stable"},
    {"--max-trials", Takes::number, "N", "Where such an adaptive run gives up (1e9)"},
    {"--seed", Takes::number, "N", "Selects the random numbers (1)"},
    {"--threads", Takes::number, "N", "The results do not depend on it (every core)"},
    {"--coverage", Takes::number, "P", "The coverage probability (0.95)"},
    {"--digits", Takes::number, "N", "The significant digits of u that matter (2)"}});

constexpr auto kTableFlags = std::to_array<Flag>({
    {"--reference", Takes::text, "NAME", "weighted-mean (default), mean, median, dersimonian-laird,\nmandel-paule or reml"},
    {"--exclude", Takes::text, "RULE", "none (default), en, mad or largest-consistent-subset"},
    {"--pilot", Takes::text, "LAB", "The laboratory that measured more than once"},
    {"--lab-correlation", Takes::number, "R", "Between two results of one laboratory"},
    {"--method", Takes::text, "NAME", "How the link is estimated (full-covariance)", "link"},
    {"--linking-labs", Takes::text, "A,B", "The laboratories that link (all in common)", "link"},
    {"--cipm-pilot", Takes::text, "LAB", "The CIPM comparison's pilot, if it is another", "link"},
    {"--drift", Takes::nothing, "", "Correct the results along the line of the pilot's readings"},
    {"--covariance", Takes::text, "FILE", "The covariance matrix of the results", "compare"},
    {"--points", Takes::text, "A,B", "Only these points"},
    {"--bilateral", Takes::text, "HOW", "validated, analytic or none (by the number of laboratories)"},
    {"--k", Takes::number, "K", "The coverage factor of a column of expanded uncertainties"},
    {"--sheet", Takes::text, "NAME", "The sheet of a workbook"},
    {"--dates", Takes::text, "ORDER", "day-first or month-first, where dates leave it open"},
    {"--decimal", Takes::text, "MARK", "point or comma, where numbers leave it open"}});

constexpr auto kOutputFlags = std::to_array<Flag>({
    {"--json", Takes::text, "FILE", "The whole result; - for standard output"},
    {"--html", Takes::text, "FILE", "A report on one self-contained page"},
    {"--csv", Takes::text, "DIR", "The tables, one file each"},
    {"--full", Takes::nothing, "", "Print the full tables"}});

constexpr auto kStoreFlags = std::to_array<Flag>({
    {"--samples", Takes::text, "FILE.h5", "The trials, with the result and the scenario"},
    {"--sample-inputs", Takes::nothing, "", "Store the trials of the inputs too"},
    {"--checkpoint", Takes::text, "PATH", "Save progress there; the same command resumes"},
    {"--checkpoint-every", Takes::number, "SECONDS", "How often (60)"},
    {"--shard", Takes::text, "I/N", "Run part I of N into the checkpoint"}});

struct Verb {
  const char* name;
  const char* files;
  int least;
  int most;
  const char* help;
};

constexpr auto kVerbs = std::to_array<Verb>({
    {"run", "SCENARIO.toml", 1, 1, "Evaluate a scenario: a model, a comparison, a link or a study"},
    {"compare", "RESULTS.csv", 1, 1, "Evaluate a comparison straight from a table"},
    {"link", "CIPM.csv REGIONAL.csv", 2, 2, "Evaluate two comparisons and link them"},
    {"check", "SCENARIO.toml...", 1, 1 << 20, "Audit the published figures that scenarios state"},
    {"report", "SAMPLES.h5", 1, 1, "Give the results again, from a stored run"}});
// clang-format on

void add_flags(CLI::App& verb, std::span<const Flag> flags, const char* group) {
  for (const Flag& flag : flags) {
    if (!flag.only_verb.empty() && flag.only_verb != verb.get_name()) continue;
    CLI::Option* option = flag.takes == Takes::nothing
                              ? verb.add_flag(flag.name)->disable_flag_override()
                              : verb.add_option(flag.name);
    option->description(flag.help)->type_name(flag.placeholder)->group(group);
  }
}

void add_verb(CLI::App& app, const Verb& verb) {
  const std::string name = verb.name;
  CLI::App& parser = *app.add_subcommand(name, verb.help)->group("Verbs");
  parser.add_option("FILE")->description(verb.files)->expected(0, -1)->allow_extra_args();
  if (name == "compare" || name == "link") add_flags(parser, kTableFlags, "The evaluation");
  if (name != "report") add_flags(parser, kRunFlags, "The run");
  add_flags(parser, kOutputFlags, "What is written");
  if (name == "report" || name == "check") return;
  add_flags(parser, kStoreFlags, "Samples and long runs");
  parser.add_option("--merge")
      ->description("Join the checkpoints of all shards")
      ->type_name("PARTS")
      ->expected(1, -1)
      ->allow_extra_args()
      ->group("Samples and long runs");
}

Setting given_setting(const std::string& text, Takes takes, const std::string& flag) {
  Setting setting = takes == Takes::nothing ? Setting::of_flag(true) : Setting::of_text(text);
  setting.path = flag;
  if (text.empty()) setting.must_be("given a value");
  if (takes != Takes::number) return setting;
  const auto number = parse_printed_number(text);
  if (!number || number->concise_u) setting.must_be("a number");
  setting.type = Setting::Type::number;
  setting.printed.value = number.value_or(PrintedNumber{}).value;
  return setting;
}

// Under keys such as lab_correlation.
Setting given_flags(const CLI::App& verb, std::span<const Flag> flags) {
  Setting table;
  for (const Flag& flag : flags) {
    const CLI::Option* option = verb.get_option_no_throw(flag.name);
    if (option == nullptr || option->count() == 0) continue;
    std::string key = std::string(flag.name).substr(2);
    std::replace(key.begin(), key.end(), '-', '_');
    table.set(key, given_setting(option->results().back(), flag.takes, flag.name));
  }
  return table;
}

engine::Shard read_shard(const Setting& shard) {
  const std::size_t slash = shard.text().find('/');
  if (slash == std::string::npos) shard.must_be("a part and the number of parts, such as 3/8");
  const std::uint64_t count =
      given_setting(shard.text().substr(slash + 1), Takes::number, "N of --shard I/N")
          .whole_number(1, 1'000'000);
  return {given_setting(shard.text().substr(0, slash), Takes::number, "I of --shard I/N")
              .whole_number(1, count),
          count};
}

engine::RunPlan read_plan(const CLI::App& verb, const Setting& outputs) {
  const Setting flags = given_flags(verb, kStoreFlags);
  engine::RunPlan plan{.samples = flags.text_or("samples", ""),
                       .sample_inputs = flags.has("sample_inputs"),
                       .checkpoint = flags.text_or("checkpoint", "")};
  const std::map<std::string, std::string> needs = {
      {"sample_inputs", "samples"}, {"checkpoint_every", "checkpoint"}, {"shard", "checkpoint"}};
  for (const auto& [flag, needed] : needs) {
    if (flags.has(flag) && !flags.has(needed)) flags.at(flag).fail("it needs --" + needed);
  }
  if (const Setting* seconds = flags.find("checkpoint_every")) {
    if (seconds->finite_number() < 0) seconds->must_be("zero or positive");
    plan.checkpoint_seconds = seconds->number();
  }
  if (const CLI::Option* merge = verb.get_option_no_throw("--merge")) {
    plan.merge.assign(merge->results().begin(), merge->results().end());
  }
  if (const Setting* shard = flags.find("shard")) {
    plan.shard = read_shard(*shard);
    if (!plan.merge.empty()) shard->fail("a run is a shard or merges shards, not both");
    for (const Setting& output : outputs.entries())
      output.fail("a shard has no results: give this flag with --merge");
  }
  return plan;
}

void read_verb(const CLI::App& parser, Arguments& arguments) {
  const Verb& verb = *std::find_if(kVerbs.begin(), kVerbs.end(),
                                   [&](const Verb& v) { return parser.get_name() == v.name; });
  arguments.verb = verb.name;
  arguments.files = parser.get_option("FILE")->results();
  if (std::ssize(arguments.files) < verb.least || std::ssize(arguments.files) > verb.most) {
    throw InputError(fmt::format("usage: gumshoe {} {} [FLAGS], but {} files were given", verb.name,
                                 verb.files, arguments.files.size()));
  }
  const Setting outputs = given_flags(parser, kOutputFlags);
  arguments.json = outputs.text_or("json", "");
  arguments.html = outputs.text_or("html", "");
  arguments.csv = outputs.text_or("csv", "");
  arguments.full = outputs.has("full");
  arguments.plan = read_plan(parser, outputs);
  arguments.run_flags = given_flags(parser, kRunFlags);
  arguments.table_flags = given_flags(parser, kTableFlags);
  Setting& files = arguments.table_flags.set("files", {.type = Setting::Type::list});
  for (const std::string& file : arguments.files)
    files.children.push_back(given_setting(file, Takes::text, "the file"));
}

[[noreturn]] void refuse_unknown(const CLI::App& app) {
  const bool has_verb = !app.get_subcommands().empty();
  const CLI::App& parser = has_verb ? *app.get_subcommands()[0] : app;
  const std::string word = app.remaining(true).at(0);
  std::vector<std::string> known;
  for (const CLI::Option* option : parser.get_options()) known.push_back(option->get_name());
  if (has_verb) {
    throw InputError(fmt::format("'{}' is no flag of 'gumshoe {}'.{} See 'gumshoe {} --help'", word,
                                 parser.get_name(), suggestion(word, known), parser.get_name()));
  }
  for (const Verb& verb : kVerbs) known.emplace_back(verb.name);
  throw InputError(
      fmt::format("'{}' is no verb.{} The verbs are run, compare, link, check and report", word,
                  suggestion(word, known)));
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& command) {
  Arguments arguments{.command = command};
  CLI::App app("gumshoe: measurement uncertainty by the GUM and by Monte Carlo, side by side",
               "gumshoe");
  app.set_version_flag("--version", fmt::format("gumshoe {}", version()));
  app.require_subcommand(0, 1)->footer(kExamples);
  app.get_formatter()->label("SUBCOMMAND", "VERB");
  for (const Verb& verb : kVerbs) add_verb(app, verb);
  try {
    app.parse(std::vector<std::string>(command.rbegin(), std::prev(command.rend())));
    if (app.get_subcommands().empty()) throw InputError("a verb is needed\n\n" + app.help());
    read_verb(*app.get_subcommands()[0], arguments);
  } catch (const CLI::CallForVersion& answer) {
    arguments.answer = std::string(answer.what()) + '\n';
  } catch (const CLI::CallForHelp&) {
    arguments.answer = app.help();
  } catch (const CLI::ExtrasError&) {
    refuse_unknown(app);
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}. See 'gumshoe --help'", error.what()));
  }
  return arguments;
}

}  // namespace gumshoe::app
