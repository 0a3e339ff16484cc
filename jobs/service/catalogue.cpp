#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "engine/distributions/shape.hpp"
#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/link/published.hpp"
#include "jobs/kinds/model/input.hpp"
#include "jobs/kinds/scenario.hpp"
#include "jobs/read/formula/functions.hpp"
#include "jobs/read/table/view.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/service/calls.hpp"

namespace gumshoe::jobs::service {
namespace {

using Words = std::vector<std::string>;

Json choice_json(std::string_view name, std::string_view label) {
  return {{"name", name}, {"label", label}};
}

template <class Value>
Json defined_menu(const std::vector<Value>& values) {
  Json menu = Json::array();
  for (const Value value : values) {
    const auto& definition = models::definition_of(value);
    menu.push_back(choice_json(*definition.name, *definition.label));
  }
  return menu;
}

Json menu_of(const Words& names) {
  Json menu = Json::array();
  for (const std::string& name : names)
    menu.push_back(choice_json(name, replace_all(name, "-", " ")));
  return menu;
}

Json published_roles() {
  Words names = {"U", "k", "ignore"};
  for (const Column& column : published_columns()) names.push_back(column.name);
  Json menu = Json::array({choice_json("d", "degree of equivalence")});
  for (const auto& [name, label] : result_roles()) {
    if (std::ranges::count(names, name) > 0) menu.push_back(choice_json(name, label));
  }
  return menu;
}

// The sets of keys of which each states the distribution in full.
std::vector<Words> forms_of(const engine::ShapeDefinition& shape) {
  const Words keys = keys_of(shape);
  std::vector<Words> forms;
  for (const std::string& key : keys) {
    if (key == "lower") forms.push_back({"lower", "upper"});
    if (is_one_of(key, "u|sd|relative_u|half_width|relative_half_width"))
      forms.push_back({"value", key});
    if (is_one_of(key, "U|relative_U")) forms.push_back({"value", key, "k"});
    if (key == "coverage") forms.push_back({"value", "U", key});
  }
  if (forms.empty()) forms.push_back({"value"});
  for (Words& form : forms) {
    if (!shape.form_key.empty()) form.emplace_back(shape.form_key);
    if (std::isfinite(shape.example.dof)) form.emplace_back("dof");
  }
  return forms;
}

void find_named_files(const Setting& setting, const std::filesystem::path& folder,
                      const Files& files, std::set<std::string>& named) {
  const std::string path = (folder / setting.typed).lexically_normal().string();
  if (files.memory.contains(path)) named.insert(path);
  for (const Setting& child : setting.children) find_named_files(child, folder, files, named);
}

Json examples_json(const Files& files) {
  Json examples = Json::array();
  for (const auto& [name, bytes] : files.memory) {
    if (!name.ends_with(".toml")) continue;
    const Scenario scenario = load_scenario(files, name, {});
    std::set<std::string> named;
    find_named_files(scenario.document, scenario.path.parent_path(), files, named);
    examples.push_back({{"name", name},
                        {"title", scenario.document.text_or("title", name)},
                        {"kind", scenario.document.has("study") ? "study" : scenario.kind->name},
                        {"files", named}});
  }
  return examples;
}

}  // namespace

Json catalogue(const Service& service) {
  Json json = {{"version", version()},
               {"references", defined_menu(models::references())},
               {"rules", defined_menu(models::exclusion_rules())},
               {"reference_uncertainties", menu_of(reference_uncertainty_names())},
               {"link_methods", menu_of(names_of(LinkMethod()))},
               {"link_forms", menu_of(names_of(LinkForm()))},
               {"published_roles", published_roles()}};
  for (const auto& [name, label] : result_roles())
    json["roles"].push_back(choice_json(name, label));
  for (const std::string& name : function_names())
    json["functions"].push_back(choice_json(name, find_function(name)->description));
  for (const engine::ShapeDefinition& shape : engine::shape_definitions()) {
    Json choice = choice_json(shape.name, replace_all(shape.name, "-", " "));
    choice["description"] = shape.description;
    choice["forms"] = Json::array();
    for (const Words& form : forms_of(shape)) choice["forms"].push_back(form);
    json["distributions"].push_back(std::move(choice));
  }
  json["examples"] = examples_json({service.examples});
  json["files"] = service.examples;
  return json;
}

}  // namespace gumshoe::jobs::service
