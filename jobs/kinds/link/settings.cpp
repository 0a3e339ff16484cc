#include "jobs/kinds/link/settings.hpp"

#include <fmt/core.h>

#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/kinds/comparison/settings.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Names = std::vector<std::string>;

void read_names(const Setting& settings, std::string_view key, const Names& known, Names& names) {
  const Setting* stated = settings.find(key);
  if (stated == nullptr) return;
  names = stated->names();
  for (const std::string& name : names) {
    if (contains(known, name)) continue;
    stated->fail(fmt::format("{} is not among the laboratories that can link: {}.{}",
                             in_quotes(name), quoted_list(known), suggestion(name, known)));
  }
}

double correlation_in(const Setting& r) {
  if (r.number() < 0 || r.number() > 1) r.must_be("from 0 to 1");
  return r.number();
}

// One number for all laboratories, or a table that changes those which it names.
void read_correlation(const Setting* stated, std::optional<double>& common,
                      std::map<std::string, double>& by_lab) {
  if (stated == nullptr) return;
  if (stated->type != Setting::Type::table) {
    common = correlation_in(*stated);
    return by_lab.clear();
  }
  if (stated->entries().empty()) stated->fail("it names no laboratory");
  for (const Setting& entry : stated->entries()) by_lab[entry.key] = correlation_in(entry);
}

}  // namespace

const Names& link_keys() {
  static const Names kKeys{"labs",
                           "leave_out",
                           "lab_correlation",
                           "true_lab_correlation",
                           "procedure",
                           "common_components",
                           "apply",
                           "significance",
                           "link_uncertainty",
                           "keep_cipm_doe",
                           "birge_threshold",
                           "bilateral",
                           "external_uncertainty"};
  return kKeys;
}

void read_link_settings(const Setting& settings, const Names& labs, Link& link) {
  read_names(settings, "labs", labs, link.linking_labs);
  read_names(settings, "leave_out", labs, link.left_out);
  if (settings.has("labs") && link.linking_labs.empty()) settings.at("labs").fail("it is empty");
  if (const Setting* common = settings.find("common_components")) {
    link.common_components = common->names();
  }
  read_correlation(settings.find("lab_correlation"), link.lab_correlation, link.lab_correlations);
  read_correlation(settings.find("true_lab_correlation"), link.true_lab_correlation,
                   link.true_lab_correlations);
  link.procedure = settings.flag_or("procedure", link.procedure);
  read_significance(settings, link.significance);
  read_choice(settings, "bilateral", link.bilateral);
  link.apply = settings.flag_or("apply", link.apply);
  link.link_uncertainty = settings.flag_or("link_uncertainty", link.link_uncertainty);
  link.external_uncertainty = settings.flag_or("external_uncertainty", link.external_uncertainty);
  if (link.external_uncertainty && !link.link_uncertainty) {
    settings.fail(
        "'external_uncertainty' widens the link's uncertainty, which link_uncertainty = false "
        "leaves out: choose one");
  }
  link.keep_cipm_doe = settings.flag_or("keep_cipm_doe", link.keep_cipm_doe);
  if (const Setting* threshold = settings.find("birge_threshold")) {
    link.birge_threshold = threshold->finite_number();
    if (*link.birge_threshold <= 0) threshold->must_be("positive");
  }
}

void check_correlated_labs(const Setting& settings, const Names& linking) {
  for (const char* key : {"lab_correlation", "true_lab_correlation"}) {
    const Setting* stated = settings.find(key);
    if (stated == nullptr || stated->type != Setting::Type::table) continue;
    for (const Setting& entry : stated->entries()) {
      if (contains(linking, entry.key)) continue;
      entry.fail(fmt::format("{} does not link, so it has no r. The linking laboratories are {}.{}",
                             in_quotes(entry.key), quoted_list(linking),
                             suggestion(entry.key, linking)));
    }
  }
  for (const Setting& point : settings.table_or_empty("at").entries())
    check_correlated_labs(point, linking);
}

}  // namespace gumshoe::jobs
