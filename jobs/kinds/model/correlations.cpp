#include "jobs/kinds/model/correlations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "engine/graph/joint.hpp"
#include "engine/matrix/spectrum.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostCorrelated = 4000;
constexpr std::size_t kMostMended = 300;
// Programs export matrices that are symmetric, and 1 on the diagonal, only to their rounding.
constexpr double kExportError = 1e-12;

struct StatedPair {
  const Names::Entry* first;
  const Names::Entry* second;
  const Setting* setting;
  double r;
  bool among_many;  // too many to mend

  // A bare 0 or 1 states a fact, and is no rounded figure.
  [[nodiscard]] double slack() const {
    return setting->printed.last_digit < 1 ? setting->printed.last_digit / 2 : 0;
  }
};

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
    if (entry.setting->has("components") || entry.fitted) {
      name.fail(entry.fitted
                    ? fmt::format("'{}' has its correlations from its fit", name.text())
                    : fmt::format("'{0}' is a sum of components: name one, as \"{0}.{1}\"",
                                  name.text(), entry.setting->at("components").entries()[0].key));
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
    if (std::abs(row.items()[i].number() - 1) > kExportError) {
      row.items()[i].must_be(
          fmt::format("1, the correlation of '{}' with itself: the matrix holds r, not covariances",
                      inputs[i].text()));
    }
    for (std::size_t j = 0; j < i; ++j) {
      const Setting& mirror = matrix.items()[j].items()[i];
      if (std::abs(row.items()[j].number() - mirror.number()) <= kExportError) continue;
      row.items()[j].must_be(fmt::format("{}, as above the diagonal for '{}' and '{}'",
                                         mirror.typed, inputs[j].text(), inputs[i].text()));
    }
  }
}

void read_entry(const Setting& entry, Names& names, std::vector<StatedPair>& pairs) {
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
      const bool nearly_one = std::abs(r) > 1 && std::abs(r) <= 1 + kExportError;
      pairs.push_back({members[i], members[j], &stated, nearly_one ? std::copysign(1.0, r) : r,
                       members.size() > kMostMended});
    }
  }
}

// The pairs of each set of inputs that correlations connect.
std::vector<std::vector<StatedPair*>> connected_sets(std::vector<StatedPair>& pairs) {
  std::map<const Names::Entry*, const Names::Entry*> leader;
  const auto leader_of = [&](const Names::Entry* entry) {
    const Names::Entry*& own = leader.try_emplace(entry, entry).first->second;
    while (leader.at(own) != own) own = leader.at(own);
    return own;
  };
  for (const StatedPair& pair : pairs) {
    if (pair.among_many) continue;
    const Names::Entry* first = leader_of(pair.first);
    leader[leader_of(pair.second)] = first;
  }
  std::map<const Names::Entry*, std::size_t> index;
  std::vector<std::vector<StatedPair*>> sets;
  for (StatedPair& pair : pairs) {
    if (pair.among_many) continue;
    const auto [set, is_new] = index.try_emplace(leader_of(pair.first), sets.size());
    if (is_new) sets.emplace_back();
    sets[set->second].push_back(&pair);
  }
  return sets;
}

// Leaves a set alone if it is possible as it stands, or if no rounding explains it.
void mend_rounding(const std::vector<StatedPair*>& set, std::vector<RoundedCorrelation>& rounded,
                   Context& context) {
  std::map<const Names::Entry*, std::size_t> row;
  for (const StatedPair* pair : set) {
    for (const Names::Entry* entry : {pair->first, pair->second})
      row.try_emplace(entry, row.size());
    if (row.size() > kMostMended || std::abs(pair->r) > 1) return;
  }
  engine::SquareMatrix slack(row.size(), std::vector<double>(row.size()));
  engine::SquareMatrix stated = slack;
  for (std::size_t i = 0; i < row.size(); ++i) stated[i][i] = 1;
  std::set<std::pair<std::size_t, std::size_t>> seen;
  for (const StatedPair* pair : set) {
    const std::size_t i = row[pair->first];
    const std::size_t j = row[pair->second];
    if (!seen.emplace(std::minmax(i, j)).second && stated[i][j] != pair->r) return;
    stated[i][j] = stated[j][i] = pair->r;
    slack[i][j] = slack[j][i] = pair->slack();
  }
  if (engine::factor_correlations(stated)) return;
  const auto nearest = engine::nearest_semi_definite(stated, slack);
  if (!nearest) return;
  double change = 0;
  for (StatedPair* pair : set) {
    const double taken = std::clamp((*nearest)[row[pair->first]][row[pair->second]], -1.0, 1.0);
    rounded.push_back(
        {pair->first->setting->key, pair->second->setting->key, pair->r, taken, pair->slack()});
    change = std::max(change, std::abs(taken - std::exchange(pair->r, taken)));
  }
  context.warn(set[0]->setting->warning(fmt::format(
      "is among correlations that are impossible as typed, which rounding explains: the nearest "
      "possible ones are taken, and no r changes by more than {:.2g}",
      change)));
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

std::vector<RoundedCorrelation> read_correlations(const Setting& document, Names& names,
                                                  Model& model, Context& context) {
  const Setting* list = document.find("correlations");
  if (list == nullptr) return {};
  std::vector<StatedPair> pairs;
  for (const Setting& entry : list->items()) read_entry(entry, names, pairs);
  std::vector<RoundedCorrelation> rounded;
  for (const auto& set : connected_sets(pairs)) mend_rounding(set, rounded, context);
  for (const StatedPair& pair : pairs) {
    at_place(*pair.setting,
             [&] { model.correlate(pair.first->quantity(), pair.second->quantity(), pair.r); });
  }
  try {
    if (!context.varied()) model.check_correlations();
  } catch (const InputError& error) {
    entry_meant(*list, error.what()).fail(error.what());
  }
  return rounded;
}

}  // namespace gumshoe::jobs
