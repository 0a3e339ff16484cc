#pragma once

#include <algorithm>
#include <cmath>
#include <map>

#include "gumshoe/job.hpp"
#include "tests/app/program.hpp"

namespace gumshoe::testing {

using Level = Finding::Level;
using Flags = std::vector<std::pair<std::string, std::string>>;
using FileTexts = std::map<std::string, std::string>;

inline Job model_job(const std::string& scenario, const Flags& flags, const FileTexts& files) {
  Job job{Verb::run, {"s.toml"}, flags};
  job.files.memory["s.toml"] = scenario;
  for (const auto& [name, text] : files) job.files.memory[name] = text;
  return job;
}

/// A model scenario, run from memory.
class ModelRun {
 public:
  explicit ModelRun(const std::string& scenario, const Flags& flags = {{"trials", "2e5"}},
                    const FileTexts& files = {})
      : report(run(model_job(scenario, flags, files))),
        json(nlohmann::json::parse(report.json())) {}

  /// NaN for a figure that does not exist.
  [[nodiscard]] double operator[](const std::string& path) const {
    return report.number(path).value_or(NAN);
  }
  [[nodiscard]] double of(const std::string& output, const std::string& path) const {
    return (*this)["outputs[" + output + "]." + path];
  }
  [[nodiscard]] std::string certificate(const std::string& output = "y") const {
    return json.at("outputs").at(output).at("certificate").at("text");
  }

  /// The first with this code. Throws if there is none.
  [[nodiscard]] Finding finding(const std::string& code) const {
    for (const Finding& one : report.findings()) {
      if (one.code == code) return one;
    }
    throw std::runtime_error("no finding '" + code + "' among " + json.at("findings").dump(1));
  }
  /// The codes of the problems and cautions, in their order, with spaces between.
  [[nodiscard]] std::string alarms() const {
    std::string codes;
    for (const Finding& one : report.findings()) {
      if (one.level != Level::ok) codes += (codes.empty() ? "" : " ") + one.code;
    }
    return codes;
  }

  Report report;
  nlohmann::json json;
};

/// The message with which a scenario is refused.
inline std::string model_refusal(const std::string& scenario, const Flags& flags = {},
                                 const FileTexts& files = {}) {
  try {
    run(model_job(scenario, flags, files));
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was not refused";
}

/// `inputs` are lines of [inputs], and the model is y = `formula`.
inline std::string model_of(const std::string& inputs, const std::string& formula,
                            const std::string& rest = "") {
  return "[inputs]\n" + inputs + "\n[model]\ny = '" + formula + "'\n" + rest;
}

}  // namespace gumshoe::testing
