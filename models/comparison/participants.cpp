#include "models/comparison/participants.hpp"

#include <fmt/core.h>

#include "models/comparison/input_checks.hpp"

namespace gumshoe::models {
namespace {

constexpr std::size_t kMostLoops = 50;

void check_repeat(const Comparison& comparison, const Measurement& row, const Measurement& earlier,
                  const Refuser& refuse) {
  if (row.lab != comparison.pilot) {
    refuse(fmt::format("'{}' appears twice{}, but only the pilot may repeat, and {}", row.lab,
                       earlier.place.empty() ? "" : " (first at " + earlier.place + ")",
                       comparison.pilot.empty() ? "no pilot is named (--pilot)"
                                                : "the pilot is '" + comparison.pilot + "'"),
           row.place);
  }
  if (!comparison.lab_correlation) {
    refuse(fmt::format("the pilot '{}' repeats, so the correlation between its readings is needed: "
                       "state the laboratory correlation (--lab-correlation), which has no default",
                       row.lab),
           row.place);
  }
}

void gather(const Comparison& comparison, const Refuser& refuse, Participants& participants,
            ComparisonResult& result) {
  std::map<std::string, std::size_t> loops;
  for (const Measurement& row : comparison.measurements) {
    const auto [loop, new_loop] = loops.try_emplace(row.loop, loops.size());
    const auto [lab, new_lab] = participants.labs.try_emplace(row.lab, participants.labs.size());
    if (participants.labs.size() > kMostLabs || loops.size() > kMostLoops) {
      refuse(new_loop ? fmt::format("more than {} loops, the limit", kMostLoops)
                      : fmt::format("more than {} laboratories, the limit", kMostLabs),
             row.place);
    }
    if (new_loop) result.loops.push_back({.loop = row.loop});
    if (new_lab) result.labs.push_back({.lab = row.lab});
    participants.pilot_entry.resize(loops.size());
    std::vector<std::size_t>& own = result.labs[lab->second].entries;
    if (!new_lab) check_repeat(comparison, row, *participants.entries[own[0]].rows[0], refuse);
    std::optional<std::size_t>& pilot = participants.pilot_entry[loop->second];
    if (row.lab == comparison.pilot && pilot) {
      participants.entries[*pilot].rows.push_back(&row);
      continue;
    }
    if (row.lab == comparison.pilot) pilot = participants.entries.size();
    own.push_back(participants.entries.size());
    participants.entries.push_back({lab->second, loop->second, row.lab, {&row}});
  }
}

void apply_include_column(Participants& participants, ComparisonResult& result) {
  for (Entry& entry : participants.entries) {
    const std::string& lab = result.labs[entry.lab].lab;
    const std::string& loop = result.loops[entry.loop].loop;
    if (result.labs[entry.lab].entries.size() > 1) entry.name += " (" + loop + ")";
    const bool included = std::any_of(entry.rows.begin(), entry.rows.end(),
                                      [](const Measurement* row) { return row->include; });
    if (!included) {
      result.exclusions.push_back({lab, loop});
    } else if (const std::size_t unused = std::erase_if(
                   entry.rows, [](const Measurement* row) { return !row->include; })) {
      result.warnings.push_back(fmt::format(
          "the include column leaves {} of the pilot's readings{} out of its mean and of the "
          "standard's instability",
          unused, in_loop(loop)));
    }
    result.entries.push_back(
        {.lab = lab, .loop = loop, .readings = entry.rows.size(), .included = included});
  }
}

void check_pilot(const Comparison& comparison, const Participants& participants,
                 const Refuser& refuse, ComparisonResult& result) {
  for (std::size_t l = 0; l < result.loops.size() && !comparison.pilot.empty(); ++l) {
    if (participants.pilot_entry[l]) continue;
    const std::string absence = fmt::format("the pilot '{}' has no result{}", comparison.pilot,
                                            in_loop(result.loops[l].loop));
    if (comparison.reference == Reference::pilot) refuse(absence + ", but it is the reference");
    if (comparison.standard.drift) refuse(absence + ", so no drift can be fitted");
    result.warnings.push_back(absence + ", so nothing shows the standard's instability there");
  }
}

}  // namespace

Participants::Participants(const Comparison& comparison, const Refuser& refuse,
                           ComparisonResult& result) {
  gather(comparison, refuse, *this, result);
  if (labs.size() < 2 && comparison.reference != Reference::given) {
    refuse(fmt::format("'{}' is the only laboratory{}, but a comparison needs at least two",
                       result.labs[0].lab,
                       comparison.name.empty() || entries[0].place().empty()
                           ? ""
                           : " at point '" + comparison.name + "'"),
           entries[0].place());
  }
  apply_include_column(*this, result);
  check_pilot(comparison, *this, refuse, result);
}

std::optional<std::size_t> Participants::find_lab(const std::string& name) const {
  const auto found = labs.find(name);
  return found == labs.end() ? std::nullopt : std::optional(found->second);
}

LoopStatement statement_of(const Comparison& comparison, const std::string& loop) {
  LoopStatement merged{loop};
  for (const std::string& wanted : {std::string(), loop}) {
    for (const LoopStatement& statement : comparison.loops) {
      if (statement.loop != wanted) continue;
      if (statement.instability) merged.instability = statement.instability;
      if (statement.reference) merged.reference = statement.reference;
    }
  }
  return merged;
}

}  // namespace gumshoe::models
