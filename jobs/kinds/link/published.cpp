#include "jobs/kinds/link/published.hpp"

#include <fmt/core.h>

#include "jobs/kinds/comparison/budget.hpp"
#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/read/files/table_options.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Hands the table's own keys down to each file and row, and reads D as d.
void complete_source(Setting& source, const Setting& settings) {
  if (source.type == Setting::Type::list) {
    for (Setting& item : source.children) complete_source(item, settings);
    return;
  }
  if (source.type == Setting::Type::text) {
    const Setting name = source;
    source = {.key = name.key, .path = name.path, .file = name.file, .line = name.line};
    source.set("file", name);
  }
  if (source.type != Setting::Type::table) return;
  for (const std::string& key : table_keys()) {
    const bool fits = source.has("file") || (key == "k" && source.has("U"));
    if (fits && settings.has(key) && !source.has(key)) source.set(key, settings.at(key));
  }
  for (Setting& entry : source.children) {
    if (entry.key == "D" && !source.has("d")) entry.key = "d";
  }
}

Rows read_published_rows(Setting settings, Context& context) {
  Setting source = settings.at("published");
  complete_source(source, settings);
  settings.set("published", std::move(source));
  return read_rows(settings, "published", published_columns(), context);
}

Rows read_reference_rows(const Setting& settings, const std::string& unit, Context& context) {
  if (!settings.has("reference_u")) {
    settings.at("published")
        .fail(
            "published degrees of equivalence need reference_u beside them: the standard "
            "uncertainty of the KCRV");
  }
  const Setting& stated = settings.at("reference_u");
  if (stated.type == Setting::Type::number) return Rows({row_of_u(stated)});
  return read_rows(settings, "reference_u",
                   {{"u", ColumnType::number, true}, {"point", ColumnType::name}, {"value"}},
                   context, {}, unit);
}

// A summary would take a laboratory's weight in the KCRV.
void check_is_laboratory(const Setting& row) {
  if (!is_one_of(lower_case(row.at("lab").name()),
                 "kcrv|reference|reference value|mean|weighted mean|average|median|total|sum"))
    return;
  row.fail("this row is a summary, not a laboratory: remove it, or name it under skip_rows");
}

// An audit moves each number by up to half a digit more.
double rounding_of(const Setting& number, const Context& context) {
  return number.printed.last_digit * (context.varied() ? 1 : 0.5);
}

// The standard uncertainty of a row, and how far rounding may have moved it.
std::pair<double, double> rounded_u(const Setting& row, const Context& context) {
  const std::optional<double> u = read_u(row, context);
  if (!u) row.fail("it has no uncertainty");
  if (row.has("u")) return {*u, rounding_of(row.at("u"), context)};
  return {*u, rounding_of(row.at("U"), context) / row.at("k").number()};
}

PublishedComparison reference_at(const std::string& point, const Rows& references,
                                 const Setting& settings, const Context& context) {
  const RowList rows = references.at(point);
  if (rows.empty()) settings.at("reference_u").fail("it has no row for " + in_quotes(point));
  if (rows.size() > 1) rows[1]->fail("an earlier row gives this u(KCRV) already");
  PublishedComparison published{.place = place_of(*rows[0])};
  std::tie(published.reference_u, published.reference_u_rounding) = rounded_u(*rows[0], context);
  const Setting* value = settings.find("reference_value");
  if (value != nullptr && rows[0]->has("value"))
    value->fail("the rows of reference_u give the value already");
  if (value == nullptr) value = rows[0]->find("value");
  if (value != nullptr) published.reference_value = context.measured(*value);
  return published;
}

}  // namespace

std::vector<Column> published_columns() {
  return {{"lab", ColumnType::name, true},
          {"d", ColumnType::number, true},
          {"u", ColumnType::number, true},
          {"point", ColumnType::name},
          {"include", ColumnType::flag}};
}

PublishedScenario read_published(const Setting& settings, Context& context) {
  if (settings.has("results")) settings.fail("give either 'results' or 'published', not both");
  std::vector<std::string> keys = table_keys();
  keys.insert(keys.end(), {"published", "reference_u", "reference_value", "leave_out", "unit"});
  settings.allow_keys(keys);
  const Rows rows = read_published_rows(settings, context);
  const std::string unit = unit_in_use(settings, rows.unit(), context);
  const Rows references = read_reference_rows(settings, unit, context);
  references.check_names("point", rows.points());

  PublishedScenario scenario{{.unit = unit}};
  std::vector<std::string>& labs = scenario.names.labs;
  for (const Setting& row : rows.all()) {
    check_is_laboratory(row);
    if (!contains(labs, row.at("lab").name())) labs.push_back(row.at("lab").name());
  }
  std::vector<std::string> left_out;
  if (const Setting* names = settings.find("leave_out")) {
    check_known(*names, labs, "laboratory");
    left_out = names->names();
  }
  for (const std::string& point : rows.points()) {
    PublishedComparison& published =
        scenario.points.emplace_back(reference_at(point, references, settings, context));
    Comparison names{.name = point, .reference = Reference::given, .procedure = false};
    for (const Setting* row : rows.at(point)) {
      const std::string& lab = row->at("lab").name();
      const auto [u, u_rounding] = rounded_u(*row, context);
      published.does.push_back({lab, context.measured(row->at("d")), u,
                                row->flag_or("include", true) && !contains(left_out, lab),
                                rounding_of(row->at("d"), context), u_rounding, place_of(*row)});
      names.measurements.push_back({.lab = lab});
    }
    scenario.names.points.push_back({std::move(names)});
  }
  return scenario;
}

}  // namespace gumshoe::jobs
