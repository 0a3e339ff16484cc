#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numeric>

#include "engine/graph/joint.hpp"
#include "models/comparison/entry_graph.hpp"

namespace gumshoe::models {
namespace {

constexpr double kRounding = 1e-9;

// The correlation coefficients of the entries' own errors, as the statements add up to them.
class Statements {
 public:
  Statements(const Participants& participants, const ComparisonResult& result,
             const Refuser& refuse)
      : participants_(participants),
        result_(result),
        refuse_(refuse),
        r_(participants.entries.size(), std::vector<double>(participants.entries.size())),
        place_(participants.entries.size()) {
    for (std::size_t i = 0; i < r_.size(); ++i) r_[i][i] = 1;
  }

  void set(std::size_t i, std::size_t j, double r) { r_[i][j] = r_[j][i] = r; }

  void add(const LabCorrelation& stated) {
    const std::string pair = fmt::format("'{}' and '{}'", stated.first, stated.second);
    if (stated.first == stated.second) {
      refuse_(fmt::format("'{}' cannot be correlated with itself", stated.first), stated.place);
    }
    if (stated.r.has_value() == stated.covariance.has_value()) {
      refuse_(fmt::format("{} need either r or a covariance", pair), stated.place);
    }
    if (stated.r && !(std::abs(*stated.r) <= 1)) {
      refuse_(fmt::format("the correlation of {} is r = {}, but it must lie between -1 and 1", pair,
                          *stated.r),
              stated.place);
    }
    const auto [earlier, is_new] =
        pairs_.try_emplace(std::minmax(stated.first, stated.second), &stated);
    if (is_new) {
      add_pair(stated.first, stated.second, stated.r.value_or(0), stated.covariance.value_or(0),
               stated.place);
    } else if (earlier->second->r != stated.r || earlier->second->covariance != stated.covariance) {
      refuse_(fmt::format("the correlation of {} is given twice, with different values", pair),
              stated.place);
    }
  }

  void add(const SharedTraceability& shared) {
    if (shared.u == 0) return;
    const std::string what =
        "the shared uncertainty" + (shared.name.empty() ? "" : " '" + shared.name + "'");
    check_uncertainty(shared.u, what, shared.place, refuse_);
    for (std::size_t a = 0; a < shared.labs.size(); ++a) {
      for (const std::size_t i : entries_of(shared.labs[a])) {
        if (shared.u <= result_.entries[i].u_lab * (1 + kRounding)) continue;
        refuse_(fmt::format("{} is {}, more than the whole u = {} of '{}' that it is part of", what,
                            shared.u, result_.entries[i].u_lab, shared.labs[a]),
                shared.place);
      }
      for (std::size_t b = 0; b < a; ++b) {
        if (shared.labs[a] == shared.labs[b]) {
          refuse_(fmt::format("{} lists '{}' twice", what, shared.labs[a]), shared.place);
        }
        add_pair(shared.labs[b], shared.labs[a], 0, square(shared.u), shared.place);
      }
    }
  }

  void apply(const std::vector<EntryGraph>& entries, Model& model) const {
    std::vector<std::size_t> every(r_.size());
    std::iota(every.begin(), every.end(), 0);
    for (const std::vector<std::size_t>& group : connected_groups(r_, every)) {
      if (group.size() > 2) check_definite(group);
      for (std::size_t a = 0; a < group.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
          correlate(model, entries[group[b]].own, entries[group[a]].own, r_[group[a]][group[b]]);
        }
      }
    }
  }

 private:
  [[nodiscard]] std::vector<std::size_t> entries_of(const std::string& lab) const {
    const std::optional<std::size_t> found = participants_.find_lab(lab);
    return found ? result_.labs[*found].entries : std::vector<std::size_t>();
  }

  void add_pair(const std::string& first, const std::string& second, double r, double covariance,
                const std::string& place) {
    for (const std::size_t i : entries_of(first)) {
      for (const std::size_t j : entries_of(second)) {
        const double sum =
            r_[i][j] + r + covariance / result_.entries[i].u_lab / result_.entries[j].u_lab;
        if (!(std::abs(sum) <= 1 + kRounding)) {
          refuse_(
              fmt::format("the covariance is not positive semi-definite: it gives '{}' and '{}' "
                          "the correlation r = {:.6g}, which must lie between -1 and 1",
                          first, second, sum),
              place);
        }
        set(i, j, std::clamp(sum, -1.0, 1.0));
        place_[std::max(i, j)] = place;
      }
    }
  }

  [[nodiscard]] bool is_definite(const std::vector<std::size_t>& group, std::size_t count) const {
    Matrix matrix(count);
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t b = 0; b < count; ++b) matrix[a].push_back(r_[group[a]][group[b]]);
    }
    return engine::factor_correlations(std::move(matrix)).has_value();
  }

  // Names the first laboratory that makes the matrix impossible, and those before it.
  void check_definite(const std::vector<std::size_t>& group) const {
    constexpr std::size_t kShown = 8;
    if (is_definite(group, group.size())) return;
    std::size_t sound = 2;
    std::size_t unsound = group.size();
    while (unsound - sound > 1) {
      const std::size_t middle = (sound + unsound) / 2;
      (is_definite(group, middle) ? sound : unsound) = middle;
    }
    std::string others;
    for (std::size_t k = 0; k < std::min(sound, kShown); ++k) {
      others += fmt::format("{}'{}'", k > 0 ? ", " : "", participants_.entries[group[k]].name);
    }
    if (sound > kShown) others += fmt::format(" and {} more", sound - kShown);
    const Entry& culprit = participants_.entries[group[sound]];
    refuse_(fmt::format("the covariance is not positive semi-definite: no errors can have the "
                        "correlations stated among {} and '{}'",
                        others, culprit.name),
            place_[group[sound]].empty() ? culprit.place() : place_[group[sound]]);
  }

  const Participants& participants_;
  const ComparisonResult& result_;
  const Refuser& refuse_;
  Matrix r_;
  std::vector<std::string> place_;
  std::map<std::pair<std::string, std::string>, const LabCorrelation*> pairs_;
};

}  // namespace

void correlate_entries(const Comparison& comparison, const Participants& participants,
                       const std::vector<EntryGraph>& entries, const ComparisonResult& result,
                       const Refuser& refuse, Model& model) {
  Statements statements(participants, result, refuse);
  for (const LabResult& lab : result.labs) {
    for (const std::size_t i : lab.entries) {
      for (const std::size_t j : lab.entries) {
        if (j >= i) continue;
        const double r = *comparison.lab_correlation * entries[i].correlation_scale *
                         entries[j].correlation_scale;
        statements.set(i, j, std::min(r, 1.0));
      }
    }
  }
  for (const LabCorrelation& stated : comparison.correlations) statements.add(stated);
  for (const SharedTraceability& shared : comparison.traceability) statements.add(shared);
  statements.apply(entries, model);
}

}  // namespace gumshoe::models
