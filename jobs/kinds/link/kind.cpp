#include "jobs/kinds/kind.hpp"

#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/scenario.hpp"
#include "jobs/kinds/link/evaluation.hpp"
#include "jobs/kinds/link/findings.hpp"

namespace gumshoe::jobs {
namespace {

std::vector<StudyColumn> study_columns(const Json& /*result*/) {
  return {{"link", "link.value"}, {"u_link", "link.u"}, {"birge", "link.birge"}};
}

Setting from_flags(const Setting& flags) {
  const std::vector<Setting>& files = flags.at("files").items();
  Setting cipm = comparison_from_flags(flags, files.at(0));
  if (const Setting* pilot = flags.find("cipm_pilot")) cipm.set("pilot", *pilot);
  Setting link;
  for (const char* key : {"lab_correlation", "method", "bilateral", "external_uncertainty", "form",
                          "true_lab_correlation"}) {
    if (const Setting* flag = flags.find(key)) link.set(key, *flag);
  }
  if (const Setting* labs = flags.find("linking_labs")) link.set("labs", comma_list(*labs));
  if (const Setting* points = flags.find("points")) link.set("points", comma_list(*points));
  Setting document;
  document.set("title", Setting::of_text("Link of a regional comparison to a CIPM one"));
  // These tables were never typed, so messages must not name them.
  document.set("link", std::move(link)).path.clear();
  document.set("cipm", std::move(cipm));
  Setting regionals{.type = Setting::Type::list};
  for (std::size_t k = 1; k < files.size(); ++k)
    regionals.children.emplace_back(comparison_from_flags(flags, files[k])).key = "regional";
  document.set("regional", files.size() == 2 ? regionals.children[0] : regionals);
  return document;
}

}  // namespace

const Kind& link_kind() {
  static const Kind kKind{.name = "link",
                          .keys = {"link", "cipm", "regional"},
                          .evaluate = evaluate_link_scenario,
                          .findings = link_findings,
                          .study_columns = study_columns,
                          .from_flags = from_flags,
                          .upgrade = upgrade_link_result};
  return kKind;
}

}  // namespace gumshoe::jobs
