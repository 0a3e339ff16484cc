#include "app/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "app/flags.hpp"
#include "app/serve/serve.hpp"
#include "app/table_verb.hpp"
#include "gumshoe/evaluate.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::app {
namespace {

constexpr const char* kExamples = R"(Examples:
  gumshoe run mass.toml                      GUM and Monte Carlo, until the figures are stable
  gumshoe run mass.toml --trials 1e7 --samples mass.h5 --json mass.json
  gumshoe compare results.csv --exclude en --csv tables
  gumshoe table results.xlsx                 the table as it was understood
  gumshoe link cipm.csv regional.csv --lab-correlation 0.8
  gumshoe check scenarios/*/scenario.toml    audit published figures
  gumshoe report mass.h5 --html mass.html    a stored run again
  gumshoe run --help                         the flags of one verb

Exit status: 0 done; 1 check found an unexpected disagreement; 2 bad input or usage;
3 the run failed or was interrupted.)";

using jobs::Option;
using jobs::VerbDefinition;

void add_flags(CLI::App& parser, Verb verb, const std::vector<Option>& flags, const char* group) {
  for (const Option& flag : flags) {
    if (std::ranges::count(flag.verbs, verb) == 0) continue;
    const std::string name = "--" + flag.name;
    CLI::Option* option = flag.takes == Option::Takes::nothing
                              ? parser.add_flag(name)->disable_flag_override()
                              : parser.add_option(name);
    option->description(flag.help)->type_name(flag.placeholder)->group(group);
    if (flag.takes != Option::Takes::texts) continue;
    option->take_all();
    // A shell's pattern gives all the parts after one flag.
    if (flag.name == "merge") option->expected(1, -1)->allow_extra_args();
  }
}

void add_verb(CLI::App& app, const VerbDefinition& verb) {
  CLI::App& parser = *app.add_subcommand(verb.name, verb.help)->group("Verbs");
  parser.add_option("FILE")->description(verb.inputs)->expected(0, -1)->allow_extra_args();
  add_flags(parser, verb.verb, jobs::comparison_options(), "The evaluation");
  add_flags(parser, verb.verb, jobs::reading_options(), "Reading tables");
  add_flags(parser, verb.verb, jobs::run_options(), "The run");
  add_flags(parser, verb.verb, output_flags(), "What is written");
  add_flags(parser, verb.verb, jobs::store_options(), "Samples and long runs");
}

void add_table_verb(CLI::App& app) {
  CLI::App& parser =
      *app.add_subcommand("table", "Print a table of results as it was understood")->group("Verbs");
  parser.add_option("FILE")->description("RESULTS.csv, or - for standard input")->required();
  add_flags(parser, Verb::compare, jobs::reading_options(), "Reading tables");
  parser.add_option("--unit", "The unit of the values, if the table states none")
      ->type_name("UNIT");
  parser.add_option("--json", "The roles of the columns and the doubts too, as JSON")
      ->type_name("-");
}

GivenFlags given_flags(const CLI::App& parser, const std::vector<Option>& flags) {
  GivenFlags given;
  for (const Option& flag : flags) {
    const CLI::Option* option = parser.get_option_no_throw("--" + flag.name);
    if (option == nullptr || option->count() == 0) continue;
    if (flag.takes == Option::Takes::nothing) {
      given.emplace_back(flag.name, "true");
    } else if (flag.takes == Option::Takes::texts) {
      for (const std::string& value : option->results()) given.emplace_back(flag.name, value);
    } else {
      given.emplace_back(flag.name, option->results().back());
    }
  }
  return given;
}

void read_verb(const CLI::App& parser, Arguments& arguments) {
  Job& job = arguments.job;
  for (const VerbDefinition& verb : jobs::verbs()) {
    if (parser.get_name() == verb.name) job.verb = verb.verb;
  }
  arguments.shows_table = parser.get_name() == "table";
  if (arguments.shows_table) job.verb = Verb::compare;
  job.inputs = parser.get_option("FILE")->results();
  job.files.folder = "";
  for (const auto& group :
       {jobs::comparison_options(), jobs::reading_options(), jobs::run_options()}) {
    for (auto& option : given_flags(parser, group)) job.options.push_back(std::move(option));
  }
  read_own_flags(given_flags(parser, output_flags()), given_flags(parser, jobs::store_options()),
                 arguments);
  read_standard_input(job);
}

[[noreturn]] void refuse_unknown(const CLI::App& app) {
  const bool has_verb = !app.get_subcommands().empty();
  const CLI::App& parser = has_verb ? *app.get_subcommands()[0] : app;
  const std::string word = app.remaining(true).at(0);
  std::vector<std::string> known;
  for (const CLI::Option* option : parser.get_options()) known.push_back(option->get_name());
  if (has_verb) {
    throw InputError(fmt::format("'{}' is no flag of 'gumshoe {}'.{} See 'gumshoe {} --help'", word,
                                 parser.get_name(), jobs::suggestion(word, known),
                                 parser.get_name()));
  }
  std::string verbs;
  for (const VerbDefinition& verb : jobs::verbs()) {
    known.emplace_back(verb.name);
    verbs += fmt::format("{}{}", verbs.empty() ? "" : ", ", verb.name);
  }
  known.insert(known.end(), {"table", "serve"});
  throw InputError(fmt::format("'{}' is no verb.{} The verbs are {}, table and serve", word,
                               jobs::suggestion(word, known), verbs));
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& command) {
  Arguments arguments{.control = {.command = command}};
  CLI::App app("gumshoe: measurement uncertainty by the GUM and by Monte Carlo, side by side",
               "gumshoe");
  app.set_version_flag("--version", fmt::format("gumshoe {}", version()));
  app.require_subcommand(0, 1)->footer(kExamples);
  app.get_formatter()->label("SUBCOMMAND", "VERB");
  for (const VerbDefinition& verb : jobs::verbs()) add_verb(app, verb);
  add_table_verb(app);
  app.add_subcommand("serve", serve::kHelp)->group("Verbs");  // main() takes it first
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
