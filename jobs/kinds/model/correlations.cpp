#include "jobs/kinds/model/correlations.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostCorrelated = 4000;

std::vector<const Names::Entry*> members_of(const Setting& list, Names& names) {
  if (list.items().size() < 2 || list.items().size() > kMostCorrelated) {
    list.must_be(fmt::format("the names of 2 to {} inputs", kMostCorrelated));
  }
  std::vector<const Names::Entry*> members;
  std::set<std::string> seen;
  for (const Setting& name : list.items()) {
    const Names::Entry& entry = names.named_by(name);
    if (entry.formula || entry.setting->type != Setting::Type::table) {
      name.fail(fmt::format("'{}' is a {}, and only inputs with an uncertainty can be correlated",
                            name.text(), entry.formula ? "formula" : "constant"));
    }
    if (!seen.insert(name.text()).second)
      name.fail(fmt::format("'{}' is named twice", name.text()));
    members.push_back(&entry);
  }
  return members;
}

void check_matrix(const Setting& matrix, const std::vector<Setting>& inputs) {
  const std::size_t n = inputs.size();
  if (matrix.items().size() != n) matrix.must_be(fmt::format("{} rows, one for each input", n));
  for (std::size_t i = 0; i < n; ++i) {
    const Setting& row = matrix.items()[i];
    if (row.items().size() != n) row.must_be(fmt::format("{} numbers, one for each input", n));
    if (row.items()[i].number() != 1) {
      row.items()[i].must_be(
          fmt::format("1, the correlation of '{}' with itself: the matrix holds r, not covariances",
                      inputs[i].text()));
    }
    for (std::size_t j = 0; j < i; ++j) {
      const Setting& mirror = matrix.items()[j].items()[i];
      // Programs export matrices that are symmetric only to rounding.
      if (std::abs(row.items()[j].number() - mirror.number()) <= 1e-12) continue;
      row.items()[j].must_be(fmt::format("{}, as above the diagonal for '{}' and '{}'",
                                         mirror.typed, inputs[j].text(), inputs[i].text()));
    }
  }
}

void read_entry(const Setting& entry, Names& names, Model& model) {
  entry.allow_keys({"inputs", "r", "matrix"});
  const auto members = members_of(entry.at("inputs"), names);
  const Setting* matrix = entry.find("matrix");
  if (matrix != nullptr && entry.has("r")) entry.fail("give 'r' or 'matrix', not both");
  if (matrix == nullptr && !entry.has("r")) {
    entry.fail(members[0]->setting->has("readings")
                   ? "'r' is missing. If these readings were taken together, name the inputs under "
                     "[[simultaneous]] instead, which takes their correlation from the readings"
                   : "give 'r' for every pair of these inputs, or a 'matrix'");
  }
  if (matrix != nullptr) check_matrix(*matrix, entry.at("inputs").items());
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (std::size_t j = i + 1; j < members.size(); ++j) {
      const Setting& stated = matrix != nullptr ? matrix->items()[i].items()[j] : entry.at("r");
      const double r = stated.number();
      at_place(stated, [&] { model.correlate(members[i]->quantity, members[j]->quantity, r); });
    }
  }
}

// The first entry that names an input which the engine's message quotes.
const Setting& entry_meant(const Setting& list, std::string_view message) {
  for (const Setting& entry : list.items()) {
    for (const Setting& name : entry.at("inputs").items()) {
      if (message.find("'" + name.text() + "'") != std::string_view::npos) return entry;
    }
  }
  return list;
}

}  // namespace

void read_correlations(const Setting& document, Names& names, Model& model,
                       const Context& context) {
  const Setting* list = document.find("correlations");
  if (list == nullptr) return;
  for (const Setting& entry : list->items()) read_entry(entry, names, model);
  if (context.varied()) return;
  try {
    model.check_correlations();
  } catch (const InputError& error) {
    entry_meant(*list, error.what()).fail(error.what());
  }
}

}  // namespace gumshoe::jobs
