#include "jobs/result/finding.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace gumshoe::jobs {

const char* level_name(Level level) {
  switch (level) {
    case Level::problem: return "problem";
    case Level::caution: return "caution";
    case Level::ok: break;
  }
  return "ok";
}

Json findings_json(Findings findings) {
  std::ranges::stable_sort(findings, {}, &Finding::level);
  Json list = Json::array();
  for (const Finding& finding : findings) {
    Json figures = Json::object();
    for (const auto& [name, figure] : finding.figures) figures[name] = number_json(figure);
    list.push_back({{"level", level_name(finding.level)},
                    {"code", finding.code},
                    {"text", finding.text},
                    {"figures", std::move(figures)},
                    {"subjects", finding.subjects}});
  }
  return list;
}

Findings findings_of(const Json& result) {
  Findings findings;
  for (const Json* json : items_at(result, "findings")) {
    Finding finding{Level::problem, text_at(*json, "code"), text_at(*json, "text")};
    for (const Level level : {Level::caution, Level::ok}) {
      if (text_at(*json, "level") == level_name(level)) finding.level = level;
    }
    for (const auto& [name, figure] : json_at(*json, "figures").items()) {
      if (figure.is_number()) finding.figures[name] = figure.get<double>();
    }
    for (const Json* name : items_at(*json, "subjects")) finding.subjects.push_back(text_at(*name));
    findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace gumshoe::jobs
