#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/kinds/kind.hpp"
#include "jobs/kinds/model/complex_json.hpp"
#include "jobs/kinds/model/diagnosis/diagnosis.hpp"
#include "jobs/kinds/model/findings.hpp"
#include "jobs/kinds/model/fit_json.hpp"
#include "jobs/kinds/model/read_model.hpp"
#include "jobs/kinds/quantity_json.hpp"

namespace gumshoe::jobs {
namespace {

void put_text(Json& json, const char* key, const std::string& text) {
  if (!text.empty()) json[key] = text;
}

// Without the search for an earlier key, which would take quadratic time.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

Json outputs_json(const ModelResult& result, const LabelledModel& read, const Context& context) {
  Json outputs = json_object(result.outputs.size());
  for (const QuantityResult& output : result.outputs) {
    Json json = quantity_json(output, context);
    const Labels& labels = read.quantities.at(output.name);
    put_text(json, "formula", labels.formula);
    put_text(json, "unit", labels.unit);
    put_text(json, "description", labels.description);
    if (context.wants("budget")) {
      for (Json& line : json["gum"]["budget"]) {
        const Labels& input = read.quantities.at(text_at(line, "input"));
        put_text(line, "unit", input.unit);
        put_text(line, "description", input.description);
      }
    }
    append(outputs, output.name, std::move(json));
  }
  return outputs;
}

Json events_json(const ModelResult& result, const LabelledModel& read) {
  Json events = json_object(result.events.size());
  for (const EventResult& event : result.events) {
    Json json = event_json(event);
    put_text(json, "condition", read.events.at(event.name).formula);
    put_text(json, "description", read.events.at(event.name).description);
    append(events, event.name, std::move(json));
  }
  return events;
}

Json correlations_json(const ModelResult& result) {
  Json list = Json::array();
  for (const OutputCorrelation& pair : result.correlations) {
    Json& json = list.emplace_back(json_object(5));
    json["first"] = pair.first;
    json["second"] = pair.second;
    json["gum"] = number_json(pair.gum);
    put_estimate(json, "mc", pair.mc);
  }
  return list;
}

Json region_json(const std::optional<CoverageRegion>& region) {
  Json json;
  if (!region) return json;
  json["gum_k"] = number_json(region->gum_k);
  put_estimate(json, "mc_k", region->mc_k);
  return json;
}

Json evaluate_model(const Setting& document, Context& context) {
  const LabelledModel read = read_model(document, context);
  const bool joint = read.output_count > 1 && read.output_count <= engine::kMostJointOutputs;
  if (read.output_count > engine::kMostJointOutputs) {
    context.note(fmt::format("Correlations and coverage regions are left out beyond {} outputs.",
                             engine::kMostJointOutputs));
  }
  const ModelResult result = context.simulator().run(
      read.model, {.correlations = joint && context.wants("correlations"),
                   .regions = joint && context.wants("regions"),
                   .budgeted_outputs = context.wants("budget") ? engine::kEveryOutput : 0,
                   .explains_verdicts = true});
  for (const std::string& warning : result.warnings) context.warn(warning);
  if (context.wants("findings") && !context.varied()) diagnose(read, result, context);
  Json json = json_object(7);
  json["certificate_k"] = number_json(context.certificate_k);
  json["outputs"] = outputs_json(result, read, context);
  json["events"] = events_json(result, read);
  json["correlations"] = correlations_json(result);
  json["regions"]["ellipsoid"] = region_json(result.ellipsoid);
  json["regions"]["rectangle"] = region_json(result.rectangle);
  json["complex"] = context.wants("complex") ? complex_json(read, result, context) : Json::object();
  json["fits"] = Json::object();
  for (const LabelledFit& fit : read.fits) json["fits"][fit.name] = fit_json(fit, context);
  return json;
}

// A name that would end the brackets is addressed by its position.
std::string address_of(std::string_view group, const std::string& name, std::size_t index) {
  const bool plain = name.find(']') == std::string::npos;
  return fmt::format("{}[{}].", group, plain ? name : std::to_string(index));
}

std::vector<StudyColumn> model_study_columns(const Json& result) {
  std::vector<StudyColumn> columns;
  std::size_t index = 0;
  for (const auto& [name, output] : result.at("outputs").items()) {
    const std::string at = address_of("outputs", name, index++);
    columns.insert(columns.end(), {{name, at + "gum.value"},
                                   {name + "_u", at + "gum.u"},
                                   {name + "_mc_u", at + "mc.u"},
                                   {name + "_mc_low", at + "mc.interval[0]"},
                                   {name + "_mc_high", at + "mc.interval[1]"},
                                   {name + "_verdict", at + "validation.verdict"}});
  }
  index = 0;
  for (const auto& [name, event] : result.at("events").items()) {
    columns.push_back({"p_" + name, address_of("events", name, index++) + "probability"});
  }
  return columns;
}

}  // namespace

const Kind& model_kind() {
  static const Kind kind{.name = "model",
                         .keys = {"outputs", "units", "inputs", "correlations", "simultaneous",
                                  "fits", "model", "events"},
                         .evaluate = evaluate_model,
                         .findings = model_findings,
                         .study_columns = model_study_columns,
                         .self_contained = names_no_file,
                         .complete = complete_model};
  return kind;
}

}  // namespace gumshoe::jobs
