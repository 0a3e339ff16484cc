#include "jobs/options/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// clang-format off
constexpr auto kVerbs = std::to_array<VerbDefinition>({
    {Verb::run, "run", "SCENARIO.toml", 1, 1, "Evaluate a scenario: a model, a comparison, a link or a study"},
    {Verb::compare, "compare", "RESULTS.csv", 1, 1, "Evaluate a comparison straight from a table"},
    {Verb::link, "link", "CIPM.csv REGIONAL.csv...", 2, 51, "Link regional comparisons to a CIPM one"},
    {Verb::check, "check", "SCENARIO.toml...", 1, 1U << 20U, "Audit the published figures that scenarios state"},
    {Verb::pack, "pack", "SAMPLES.h5", 1, 1, "Make a set of samples files one file"},
    {Verb::report, "report", "SAMPLES.h5", 1, 1, "Give the results again, from a stored run"}});
// clang-format on

std::string option_name(std::string_view given) {
  if (given.starts_with("--")) given.remove_prefix(2);
  return replace_all(given, "_", "-");
}

void read_option(const Option& option, const Job& job, Setting& settings) {
  const std::string key = replace_all(option.name, "-", "_");
  const std::string flag = "--" + option.name;
  for (const auto& [name, value] : job.options) {
    if (option_name(name) != option.name) continue;
    Setting setting = given_setting(value, option.takes, flag);
    if (option.takes == Option::Takes::texts) {
      Setting list =
          settings.has(key) ? settings.at(key) : Setting{.type = Setting::Type::list, .path = flag};
      list.children.push_back(std::move(setting));
      settings.set(key, std::move(list));
    } else if (settings.has(key)) {
      setting.fail("it is given twice");
    } else if (option.takes != Option::Takes::nothing || setting.flag()) {
      settings.set(key, std::move(setting));
    }
  }
}

// In the order of the definitions, so that the order of typing does not change a run's identity.
void read_group(const std::vector<Option>& group, const Job& job, Setting& settings,
                std::vector<std::string>& known) {
  for (const Option& option : group) {
    if (std::ranges::count(option.verbs, job.verb) == 0) continue;
    known.push_back(option.name);
    read_option(option, job, settings);
  }
}

}  // namespace

std::span<const VerbDefinition> verbs() {
  return kVerbs;
}

Setting given_setting(const std::string& text, Option::Takes takes, const std::string& flag) {
  Setting setting = Setting::of_text(text);
  setting.path = flag;
  if (text.empty()) setting.must_be("given a value");
  if (takes == Option::Takes::nothing) {
    setting = Setting::of_flag(setting.choice({"false", "true"}) == 1);
    setting.path = flag;
  }
  if (takes != Option::Takes::number) return setting;
  const auto number = parse_printed_number(text);
  if (!number || number->concise_u) setting.must_be("a number");
  setting.type = Setting::Type::number;
  setting.printed.value = number.value_or(PrintedNumber{}).value;
  return setting;
}

GivenOptions read_options(const Job& job) {
  const VerbDefinition& verb = *std::ranges::find(kVerbs, job.verb, &VerbDefinition::verb);
  if (job.inputs.size() < verb.least_inputs || job.inputs.size() > verb.most_inputs) {
    throw InputError(fmt::format("usage: gumshoe {} {} [FLAGS], but {} files were given", verb.name,
                                 verb.inputs, job.inputs.size()));
  }
  GivenOptions given;
  std::vector<std::string> known;
  read_group(run_options(), job, given.run, known);
  read_group(comparison_options(), job, given.table, known);
  read_group(reading_options(), job, given.table, known);
  for (const auto& option : job.options) {
    const std::string name = option_name(option.first);
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError(fmt::format("{} is no option of '{}'.{}", in_quotes(option.first), verb.name,
                                 suggestion(name, known)),
                     {.key = "--" + name});
  }
  Setting& files = given.table.set("files", {.type = Setting::Type::list});
  for (const std::string& file : job.inputs)
    files.children.push_back(given_setting(file, Option::Takes::text, "the file"));
  return given;
}

}  // namespace gumshoe::jobs
