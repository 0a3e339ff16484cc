#include "jobs/kinds/link/sides.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

LinkSide read_side(const Setting& settings, Context& context) {
  LinkSide side{.name = name_in(settings, "name"), .settings = &settings};
  if (settings.has("name") && tidy(side.name).empty()) settings.at("name").fail("it is empty");
  Setting own = settings;
  std::erase_if(own.children, [](const Setting& entry) { return entry.key == "name"; });
  if (settings.key == "cipm" && settings.has("published")) {
    PublishedScenario read = read_published(own, context);
    side.scenario = std::move(read.names);
    side.published = std::move(read.points);
    return side;
  }
  for (const char* key : {"published", "reference_u"}) {
    if (!settings.has(key)) continue;
    settings.at(key).fail(settings.key == "cipm"
                              ? "this belongs with 'published', in place of 'results'"
                              : "only [cipm] can be given by its published degrees of equivalence");
  }
  side.scenario = read_comparison(own, context);
  return side;
}

// Of the first file of results, as it was typed. Empty if they are inline.
std::string file_of(const Setting& settings) {
  const Setting* source = settings.find("results");
  if (source != nullptr && source->type == Setting::Type::list) source = source->items().data();
  if (source != nullptr && source->type == Setting::Type::table) source = source->find("file");
  return source != nullptr ? source->text() : "";
}

// A file's name is enough unless another regional comparison has it too.
std::string default_name(const LinkSide& side, const std::vector<LinkSide>& regionals) {
  const auto short_name = [](const LinkSide& one) {
    return std::filesystem::path(file_of(*one.settings)).filename().string();
  };
  if (short_name(side).empty()) {
    return regionals.size() == 1 ? "regional"
                                 : fmt::format("regional {}", &side - regionals.data() + 1);
  }
  if (std::ranges::count(regionals, short_name(side), short_name) == 1) return short_name(side);
  const std::string sheet = side.settings->text_or("sheet", "");
  return file_of(*side.settings) + (sheet.empty() ? "" : ", " + sheet);
}

void name_sides(LinkSides& sides) {
  std::vector<std::string> names;
  if (sides.cipm && sides.cipm->name.empty()) sides.cipm->name = "CIPM";
  if (sides.cipm) names.push_back(sides.cipm->name);
  for (LinkSide& side : sides.regionals) {
    if (side.name.empty()) side.name = default_name(side, sides.regionals);
    if (contains(names, side.name)) {
      (side.settings->has("name") ? side.settings->at("name") : *side.settings)
          .fail(
              fmt::format("two comparisons are called {}: give each once, under a name of its own",
                          in_quotes(side.name)));
    }
    names.push_back(side.name);
  }
}

// One pilot may be named for several comparisons, and take part in only one.
void check_pilots(const LinkSides& sides) {
  std::vector<const LinkSide*> all;
  if (sides.cipm) all.push_back(&*sides.cipm);
  for (const LinkSide& side : sides.regionals) all.push_back(&side);
  for (const LinkSide* side : all) {
    const Setting* pilot = side->settings->find("pilot");
    if (pilot == nullptr) continue;
    std::vector<std::string> labs = side->scenario.labs;
    for (const LinkSide* other : all) {
      if (other != side && name_in(*other->settings, "pilot") == pilot->name())
        labs.insert(labs.end(), other->scenario.labs.begin(), other->scenario.labs.end());
    }
    check_known(*pilot, labs, "laboratory");
  }
}

}  // namespace

LinkSides read_sides(const Setting& document, Context& context) {
  constexpr std::size_t kMostRegionals = 50;
  LinkSides sides;
  if (document.has("cipm")) sides.cipm = read_side(document.at("cipm"), context);
  if (const Setting* regional = document.find("regional")) {
    if (regional->type != Setting::Type::list) {
      sides.regionals.push_back(read_side(*regional, context));
    } else if (regional->items().empty() || regional->items().size() > kMostRegionals) {
      regional->fail(fmt::format("give from 1 to {} regional comparisons", kMostRegionals));
    } else {
      for (const Setting& item : regional->items())
        sides.regionals.push_back(read_side(item, context));
    }
  }
  name_sides(sides);
  check_pilots(sides);
  return sides;
}

}  // namespace gumshoe::jobs
