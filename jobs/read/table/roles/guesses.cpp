#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/table/roles/roles.hpp"
#include "jobs/read/table/words/role.hpp"

namespace gumshoe::jobs {
namespace {

class Guesser {
 public:
  Guesser(std::vector<Heading>& headings, const Profiles& profiles, Account& account)
      : headings_(headings), profiles_(profiles), account_(account) {}

  // A coverage factor marks an uncertainty in any language.
  void uncertainties() {
    if (std::ranges::any_of(headings_, &Heading::is_any_uncertainty)) return;
    for (Heading& heading : headings_) {
      const Profile& profile = cells(heading);
      if (is_free(heading) && heading.k && profile.is_numeric() && profile.with_width == 0) {
        give(heading, *heading.k == 1 ? "u" : "U");
      }
    }
  }

  // "Replicates" over several columns, of which only the first is headed; "x1, x2, x3".
  void readings() {
    const bool uncertain = std::ranges::any_of(headings_, [](const Heading& heading) {
      return heading.is_any_uncertainty() && heading.role != "u_b" && !heading.foreign;
    });
    const Heading* left = nullptr;
    for (Heading& heading : headings_) {
      const bool numbered = std::ranges::all_of(heading.text, is_digit);
      const bool runs_on = &heading != &headings_.back() && (&heading + 1)->text.empty();
      if (heading.role == "reading" && runs_on && heading.tag.empty() &&
          names_point_or_loop(heading.leftover()))
        heading.tag = heading.leftover();
      if (left != nullptr && left->role == "reading" && numbered && is_free(heading) &&
          cells(heading).is_numeric()) {
        heading.unit = left->unit;
        heading.tag = left->tag;
        give(heading, "reading");
      }
      left = &heading;
    }
    const auto count = std::ranges::count(headings_, "reading", &Heading::role);
    const bool has_value = has("value");
    for (Heading& heading : headings_) {
      // "Reading" beside "u" is the value.
      if (heading.role == "reading" && heading.match != Match::named && uncertain && !has_value &&
          (count == 1 || is_before_uncertainty(heading)) && !cells(heading).counts_rows) {
        give(heading, "value");
      }
    }
  }

  void values() {
    const auto uncertainties = std::ranges::count_if(headings_, [&](const Heading& heading) {
      return is_before_uncertainty(heading) && cells(heading).is_numeric();
    });
    if (has("value") || has("reading")) return;
    std::vector<Heading*> numeric;
    for (Heading& heading : headings_) {
      const Profile& profile = cells(heading);
      const bool open =
          is_free(heading) || (uncertainties > 1 && !heading.is_any_uncertainty() &&
                               heading.match >= Match::weak && heading.match != Match::named);
      if (!open || !profile.is_numeric() || profile.counts_rows || is_misspelt(heading, "value") ||
          heading.senses.any({Sense::reference, Sense::derived, Sense::index})) {
        continue;
      }
      numeric.push_back(&heading);
    }
    for (Heading* heading : numeric) {
      if (is_before_uncertainty(*heading) || cells(*heading).has_widths()) give(*heading, "value");
    }
    const bool uncertain = std::ranges::any_of(headings_, &Heading::is_any_uncertainty);
    if (!has("value") && numeric.size() == 1 && uncertain) give(*numeric.front(), "value");
  }

  // The corner of a wide table may speak of the names beside it, over the groups of columns. In a
  // turned table it does, since the file has those under it.
  void corner() {
    const auto is_tagged = [](const Heading& one) {
      return one.tag.empty() ? one.role == "value" && !one.leftover().empty()
                             : is_one_of(one.role, "value|reading");
    };
    if (std::ranges::count_if(headings_, is_tagged) < 2) return;
    Heading& first = headings_.front();
    if (first.match == Match::named) return;
    const bool points_over = std::ranges::any_of(headings_, [&](const Heading& heading) {
      return is_tagged(heading) && names_point_or_loop(heading.tag + " " + heading.leftover());
    });
    const bool points_down = cells(first).is_numeric() && holds_points(first);
    const GridCell* corner = account_.grid.rows.front().at(first.column);
    const bool over_tags = account_.turned && corner != nullptr && !first.pieces.empty() &&
                           first.pieces.front() == corner->shown();
    if (first.role == "lab" && !points_over && !has("point") && (points_down || over_tags)) {
      if (!points_down) {
        account_.warn(
            first, fmt::format("the names under {} are read as the laboratories, and {} as "
                               "points. If it is the other way round, give {}.",
                               title_of(first), cells(first).examples, column_flag("lab", first)));
      }
      give(first, "point");
    } else if ((over_tags || (account_.turned && corner == nullptr)) && !points_down &&
               !has("lab") &&
               first.senses.any({Sense::point, Sense::point_vague, Sense::condition})) {
      give(first, "lab");
    }
  }

  void lab() {
    if (has("lab")) return;
    std::vector<Heading*> named;
    for (Heading& heading : headings_) {
      const Profile& profile = cells(heading);
      if (heading.role == "value") break;
      // The corner of a turned table may head the headings instead: "Quantity".
      const bool corner = account_.turned && &heading == &headings_.front() &&
                          heading.match != Match::named && profile.levels == profile.filled &&
                          !holds_points(heading) &&
                          (heading.role.empty() || heading.pieces.size() > 1);
      if (profile.filled == 0 ||
          !(corner || (is_free(heading) && heading.senses.only({Sense::filler}))))
        continue;
      if (profile.figures + profile.dates == 0 && !profile.is_answers()) named.push_back(&heading);
    }
    const auto is_value = [](const Heading& heading) { return heading.role == "value"; };
    const auto tagged = [&](const Heading& heading) {
      return is_value(heading) && !heading.tag.empty();
    };
    // Points down the rows, and laboratories over the pairs of columns.
    if (named.size() == 1 && std::ranges::any_of(headings_, tagged) && holds_points(*named[0])) {
      give(*named[0], "point");
    } else if (named.size() == 1 && !is_misspelt(*named[0], "lab")) {
      give(*named[0], "lab");
    }
  }

  // A column of units speaks of the figures on its left.
  void units() {
    const Heading* left = nullptr;
    const auto count = std::ranges::count(headings_, "unit", &Heading::role);
    for (Heading& heading : headings_) {
      const bool figures = left != nullptr && (left->role == "value" || left->is_any_uncertainty());
      const bool open = is_free(heading) && heading.senses.empty() && cells(heading).is_units() &&
                        (heading.text.empty() || cells(heading).levels == 1);
      const bool doubled = heading.role == "unit" && count > 1 && heading.match != Match::named;
      if (figures && (open || doubled)) give(heading, left->role == "value" ? "unit" : "u_unit");
      left = &heading;
    }
  }

 private:
  [[nodiscard]] const Profile& cells(const Heading& heading) const {
    return profiles_.at(heading.column);
  }

  [[nodiscard]] bool has(std::string_view role) const {
    return std::ranges::any_of(headings_, [&](const Heading& heading) {
      return heading.role == role && !heading.foreign &&
             !(role == "value" && cells(heading).counts_rows);
    });
  }

  [[nodiscard]] bool is_free(const Heading& heading) const {
    return heading.role.empty() && std::ranges::all_of(account_.columns, [&](const Column& column) {
             return match_of(heading, column.name) == Match::none;
           });
  }

  [[nodiscard]] static bool is_misspelt(const Heading& heading, const std::string& role) {
    return heading.name.size() > 2 && !suggestion(heading.name, {role}).empty();
  }

  [[nodiscard]] bool holds_points(const Heading& heading) const {
    return names_point_or_loop(cells(heading).examples);
  }

  [[nodiscard]] bool is_before_uncertainty(const Heading& heading) const {
    const Heading* next = &heading + 1;
    const Heading* end = headings_.data() + headings_.size();
    if (next != end && cells(*next).is_units()) ++next;
    return next != end && next->is_any_uncertainty() && !next->foreign &&
           !heading.is_any_uncertainty();
  }

  static void give(Heading& heading, std::string_view role) {
    heading.role = role;
    heading.match = Match::guess;
  }

  std::vector<Heading>& headings_;
  const Profiles& profiles_;
  Account& account_;
};

}  // namespace

void guess_roles(std::vector<Heading>& headings, const Profiles& profiles, Account& account) {
  Guesser guesser(headings, profiles, account);
  if (account.results) {
    guesser.uncertainties();
    guesser.readings();
    guesser.values();
    guesser.corner();
    guesser.lab();
  }
  guesser.units();
}

}  // namespace gumshoe::jobs
