#include "jobs/options/store_options.hpp"

#include <algorithm>
#include <map>

namespace gumshoe::jobs {
namespace {

void read_shard(const Setting& shard, Control& control) {
  using enum Option::Takes;
  const std::size_t slash = shard.text().find('/');
  if (slash == std::string::npos) shard.must_be("a part and the number of parts, such as 3/8");
  control.shards = given_setting(shard.text().substr(slash + 1), number, "N of --shard I/N")
                       .whole_number(1, 1'000'000);
  control.shard = given_setting(shard.text().substr(0, slash), number, "I of --shard I/N")
                      .whole_number(1, control.shards);
}

}  // namespace

Setting flag_settings(const GivenFlags& given, const std::vector<Option>& flags) {
  Setting settings;
  for (const auto& [name, value] : given) {
    const Option& flag = *std::ranges::find(flags, name, &Option::name);
    Setting setting = given_setting(value, flag.takes, "--" + name);
    if (flag.takes == Option::Takes::nothing && !setting.flag()) continue;
    settings.set(name, std::move(setting));
  }
  return settings;
}

std::vector<Option> store_options() {
  using enum Option::Takes;
  const std::vector runs{Verb::run, Verb::compare, Verb::link};
  return {{"samples", text, "FILE.h5", "The trials, with the result and the scenario", runs},
          {"sample-inputs", nothing, "", "Store the trials of the inputs too", runs},
          {"keep-parts", nothing, "", "Leave the trials in parts, and do not pack them", runs},
          {"keep-parts-above", number, "GB", "The size above which they stay in parts (100)", runs},
          {"verify", nothing, "", "Read every trial, and test its checksum", {Verb::report}},
          {"checkpoint", text, "PATH", "Save progress there; the same command resumes", runs},
          {"checkpoint-every", number, "SECONDS", "How often (60)", runs},
          {"shard", text, "I/N", "Run part I of N into the checkpoint", runs},
          {"merge", texts, "PARTS", "Join the checkpoints of all shards", runs}};
}

void read_store_options(const GivenFlags& given, Control& control) {
  const Setting flags = flag_settings(given, store_options());
  control.samples = flags.text_or("samples", "");
  control.sample_inputs = flags.has("sample-inputs");
  control.checkpoint = flags.text_or("checkpoint", "");
  const std::map<std::string, std::string> needs = {{"sample-inputs", "samples"},
                                                    {"keep-parts", "samples"},
                                                    {"keep-parts-above", "samples"},
                                                    {"checkpoint-every", "checkpoint"},
                                                    {"shard", "checkpoint"}};
  for (const auto& [flag, needed] : needs) {
    if (flags.has(flag) && !flags.has(needed)) flags.at(flag).fail("it needs --" + needed);
  }
  if (const Setting* seconds = flags.find("checkpoint-every")) {
    if (seconds->finite_number() < 0) seconds->must_be("zero or positive");
    control.checkpoint_seconds = seconds->number();
  }
  if (const Setting* gigabytes = flags.find("keep-parts-above")) {
    if (gigabytes->finite_number() < 0) gigabytes->must_be("zero or positive");
    control.keep_parts_above = 1e9 * gigabytes->number();
  }
  if (flags.has("keep-parts")) control.keep_parts_above = 0;
  control.verify = flags.has("verify");
  for (const auto& [name, value] : given) {
    if (name == "merge") control.merge.emplace_back(value);
  }
  if (const Setting* shard = flags.find("shard")) {
    read_shard(*shard, control);
    if (!control.merge.empty()) shard->fail("a run is a shard or merges shards, not both");
  }
}

}  // namespace gumshoe::jobs
