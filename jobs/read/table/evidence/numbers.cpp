// What the numbers show in any language.

#include <fmt/core.h>

#include <set>
#include <span>

#include "jobs/read/table/evidence/evidence.hpp"
#include "jobs/read/table/evidence/statistics.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kFewestOthers = 3;
constexpr std::size_t kMostSummaries = 4;  // at the foot of one point
// Three honest results scatter by less than u/50 once in 2500 times, and four by less than u/20
// once in 6000. Too small an uncertainty is left to the χ² test until it is plainly a unit's slip.
constexpr double kTooLargeForThree = 50;
constexpr double kTooLarge = 20;
constexpr double kTooSmall = 100;
constexpr double kFarFromTheOthers = 300;
// Of a value from the others, in their scatter or their uncertainty.
constexpr double kNear = 5;
constexpr double kFarOff = 50;
// With few digits, a laboratory's figures are often a summary's by chance. These are the greatest
// chances at which the figures alone stop the run, and draw a warning.
constexpr double kChanceToRefuse = 0.01;
constexpr double kChanceToWarn = 0.015;
constexpr double kChanceInAnyRow = 0.001;

struct Result {
  const Record* record;
  double value;
  double value_digit;
  double u;
  double u_digit;
  bool included;
  bool set_apart;  // by an empty row
};
using Results = std::vector<Result>;

std::vector<double> figures_of(const Results& results, double Result::*figure) {
  std::vector<double> figures;
  for (const Result& result : results) figures.push_back(result.*figure);
  return figures;
}

// `some` draws a warning in the last row and `clear` in any; `strong` stops the run.
enum class Likeness { none, some, clear, strong };

// NIST, PTB, LNE-INM: a name among names of that kind is a laboratory's.
bool is_acronym(const std::string& name) {
  return name.size() <= 12 &&
         std::ranges::all_of(name, [](char c) { return is_ascii(c) && (c < 'a' || c > 'z'); });
}

bool has_latin(const std::string& name) {
  return std::ranges::any_of(name, [](char c) { return is_letter(c) || is_digit(c); });
}

// The reference values that a spreadsheet might hold for these results.
class Centres {
 public:
  explicit Centres(std::span<const Result> results) {
    std::vector<double> values;
    double weights = 0;
    for (const Result& result : results) {
      if (!result.included) continue;
      all_latin_ = all_latin_ && has_latin(result.record->lab);
      all_acronyms_ = all_acronyms_ && is_acronym(result.record->lab);
      values.push_back(result.value);
      weights += 1 / (result.u * result.u);
      weighted_ += result.value / (result.u * result.u);
      least_u_ = values.size() == 1 ? result.u : std::min(least_u_, result.u);
      most_u_ = std::max(most_u_, result.u);
    }
    count_ = values.size();
    if (count_ < kFewestOthers) return;
    weighted_ /= weights;
    u_weighted_ = 1 / std::sqrt(weights);
    double chi2 = 0;
    for (const Result& result : results)
      chi2 += result.included ? std::pow((result.value - weighted_) / result.u, 2) : 0;
    birge_ = std::sqrt(chi2 / static_cast<double>(count_ - 1));
    mean_ = mean_of(values);
    median_ = median_of(values);
    s_ = standard_deviation(values);
    u_median_ = 1.858 * median_deviation(values) / std::sqrt(static_cast<double>(count_ - 1));
  }

  // Otherwise equal digits are no sign.
  [[nodiscard]] bool is_finer_than_scatter(const Result& row) const {
    return count_ >= kFewestOthers && row.value_digit < s_ / 4;
  }

  // `what` receives the name of the centre. The row was picked from `rivals`.
  Likeness likeness(const Result& row, double rivals, std::string& what) const {
    if (!is_finer_than_scatter(row)) return Likeness::none;
    const auto has_u = [&](double u) {
      return std::abs(row.u - u) <= std::max(0.6 * row.u_digit, 0.01 * u);
    };
    const double u_mean = s_ / std::sqrt(static_cast<double>(count_));
    const bool fine_u = row.u_digit < row.u / 9;
    Likeness best = Likeness::none;
    const auto test = [&](const char* name, double centre, bool same_u) {
      if (!(std::abs(row.value - centre) <= std::max(0.6 * row.value_digit, 1e-9 * s_))) return;
      const bool fine = row.value_digit < s_ / 300 && centre != median_;
      const bool combined = row.u < 0.9 * least_u_ && (same_u || has_u(u_weighted_));
      // A word among acronyms, or in another script, is a second sign.
      const std::string& lab = row.record->lab;
      const bool foreign = all_latin_ && !has_latin(lab);
      const bool odd = foreign || (all_acronyms_ && !is_acronym(lab));
      const double chance = row.set_apart || odd ? 0 : chance_of_figures(row);
      const bool strong =
          foreign || (chance < kChanceToRefuse && (combined || (same_u && (fine || odd))));
      const bool clear = same_u && chance_of_figures(row) * rivals < kChanceInAnyRow;
      const bool some = fine || odd || ((same_u || combined) && chance < kChanceToWarn);
      const Likeness found = strong  ? Likeness::strong
                             : clear ? Likeness::clear
                             : some  ? Likeness::some
                                     : Likeness::none;
      if (found > best) what = name;
      best = std::max(best, found);
    };
    test("weighted mean", weighted_, has_u(u_weighted_) || (fine_u && has_u(u_weighted_ * birge_)));
    test("mean", mean_, has_u(u_mean) || (fine_u && has_u(s_)));
    test("median", median_, has_u(u_median_));
    return best;
  }

 private:
  // Roughly, that one more laboratory prints just this value and this uncertainty.
  [[nodiscard]] double chance_of_figures(const Result& row) const {
    const double spread = birge_ > 2 ? s_ : std::min(s_, std::hypot(row.u, u_weighted_));
    const double of_value = 1.2 * row.value_digit / (2.5 * spread);
    const double of_u = row.u < least_u_ ? std::min(1.0, 3 * row.u_digit / least_u_) /
                                               static_cast<double>(count_ + 1)
                                         : row.u_digit / (most_u_ - least_u_ + row.u_digit);
    return of_value * of_u;
  }

  std::size_t count_ = 0;
  bool all_latin_ = true;
  bool all_acronyms_ = true;
  double weighted_ = 0;
  double u_weighted_ = 0;
  double birge_ = 0;
  double least_u_ = 0;
  double most_u_ = 0;
  double mean_ = 0;
  double median_ = 0;
  double s_ = 0;
  double u_median_ = 0;
};

struct Suspect {
  const Record* record = nullptr;
  std::string what;
  std::size_t points = 0;
  std::size_t some = 0;
  std::size_t clear = 0;
  std::size_t strong = 0;
};

void find_summaries(const Results& results, std::map<std::string, Suspect>& suspects) {
  for (const Result& result : results) ++suspects[result.record->lab].points;
  std::set<const Result*> seen;
  const auto note = [&](const Result& row, const std::string& what, Likeness likeness) {
    if (!row.included || !seen.insert(&row).second) return;
    Suspect& suspect = suspects[row.record->lab];
    if (suspect.some++ == 0) {
      suspect.record = row.record;
      suspect.what = what;
    }
    suspect.clear += likeness >= Likeness::clear ? 1 : 0;
    suspect.strong += likeness == Likeness::strong ? 1 : 0;
  };
  const auto test = [&](const Result& row, const Centres& centres, Likeness least, Likeness most,
                        std::size_t rivals = 1) {
    std::string what;
    const Likeness likeness = centres.likeness(row, static_cast<double>(rivals), what);
    if (likeness >= least) note(row, what, std::min(likeness, most));
  };
  const std::span<const Result> all(results);
  if (all.size() <= kFewestOthers) return;
  for (std::size_t foot = 1; foot <= kMostSummaries && foot + kFewestOthers <= all.size(); ++foot) {
    const std::span<const Result> above = all.first(all.size() - foot);
    const Centres centres(above);
    for (const Result& row : all.last(foot))
      test(row, centres, foot == 1 ? Likeness::some : Likeness::strong, Likeness::strong);
    if (foot == 1 || !centres.is_finer_than_scatter(all.back())) continue;
    const auto [low, high] = std::ranges::minmax(above, {}, &Result::value);
    const auto [first, second] =
        std::ranges::minmax_element(all.last(foot).first(2), {}, &Result::value);
    if (first->value != low.value || second->value != high.value) continue;
    note(*first, "least value", Likeness::some);
    note(*second, "greatest value", Likeness::some);
  }
  test(all.front(), Centres(all.subspan(1)), Likeness::clear, Likeness::strong);

  // Sorting moves a summary among the results. A weighted mean has the least uncertainty of all,
  // and a mean is also the mean of all.
  const double mean = mean_of(figures_of(results, &Result::value));
  const auto off_mean = [&](const Result& result) { return std::abs(result.value - mean); };
  const auto best = std::ranges::min_element(results, {}, &Result::u);
  for (const auto row : {best, std::ranges::min_element(results, {}, off_mean)}) {
    Results others = results;
    others.erase(others.begin() + (row - results.begin()));
    test(*row, Centres(others), Likeness::clear, Likeness::some, results.size());
  }
}

void report_summaries(const std::map<std::string, Suspect>& suspects, Account& account) {
  for (const auto& [name, suspect] : suspects) {
    if (2 * suspect.some <= suspect.points || account.keeps(*suspect.record->row)) continue;
    const bool strong = 2 * suspect.strong > suspect.points;
    if (!strong && suspect.clear == 0 && is_acronym(name) && suspect.some == 1) continue;
    const std::string message = fmt::format(
        "{0} looks like a summary: it is the {1} of the other rows. Leave it out with --skip-rows "
        "{0} or, if it is a laboratory, give --keep-rows {0}.",
        in_quotes(name), suspect.what);
    const Spot spot = suspect.record->spot(suspect.record->group->column("lab"));
    if (strong && !(is_acronym(name) && name.size() < 3)) account.refuse(spot, message);
    account.warn(spot, message);
  }
}

// A value that is far off, and that one slip of the hand would bring among the others.
void check_slips(const Results& results, Account& account) {
  if (results.size() <= kFewestOthers) return;
  const std::vector<double> values = figures_of(results, &Result::value);
  const std::vector<double> uncertainties = figures_of(results, &Result::u);
  const double centre = median_of(values);
  const double width = std::max(median_deviation(values), median_of(uncertainties));
  const auto is_near = [&](double value) { return std::abs(value - centre) < kNear * width; };
  if (std::abs(centre) < kFarOff * width) return;
  for (const Result& result : results) {
    if (!result.included || std::abs(result.value - centre) < kFarOff * width) continue;
    const double power = std::round(std::log10(std::abs(result.value / centre)));
    const char* slip = is_near(result.u)        ? "Have it and its uncertainty changed places?"
                       : is_near(-result.value) ? "Is its sign right?"
                       : is_near(result.value / std::pow(10, power))
                           ? "Is it in another unit, or its decimal mark misplaced?"
                           : nullptr;
    if (slip == nullptr) continue;
    const Spot spot = result.record->spot(result.record->group->column("value"));
    account.warn(spot, fmt::format("{} is {}, and the others are about {:.3g}. {} {} corrects it.",
                                   result.record->title("the value"), result.value, centre, slip,
                                   account.cell_flag(spot)));
  }
}

// Returns whether it warned.
bool check_scatter(const Results& results, Account& account) {
  if (results.size() < kFewestOthers) return false;
  const std::vector<double> values = figures_of(results, &Result::value);
  const std::vector<double> uncertainties = figures_of(results, &Result::u);
  const double u = median_of(uncertainties);
  const double s = standard_deviation(values);
  const double robust = median_deviation(values);
  const Record& first = *results.front().record;
  const std::string where = first.point.empty() ? "" : " at " + in_quotes(first.point);
  const bool large = s > 0 && *std::ranges::min_element(uncertainties) >
                                  s * (results.size() == 3 ? kTooLargeForThree : kTooLarge);
  if (large || robust > kTooSmall * u) {
    account.warn(
        first.spot(first.group->uncertainty()),
        fmt::format(
            "the uncertainties{} are about {:.2g}, but the values scatter by {:.2g}. If they are "
            "relative or in "
            "another unit, say so as in --column u_rel/%=N or --column value/V=N --column u/mV=N.",
            where, u, large ? s : 1.48 * robust));
    return true;
  }
  for (const Result& result : results) {
    if (result.u < kFarFromTheOthers * u && result.u > u / kFarFromTheOthers) continue;
    account.warn(
        result.record->spot(result.record->group->uncertainty()),
        fmt::format("{}{} is {:.2g}, and the others are about {:.2g}. Is it in another unit?",
                    result.record->title("the uncertainty"), where, result.u, u));
    return true;
  }
  return false;
}

}  // namespace

void check_replicates(const Roles& roles, Account& account) {
  for (const Group& group : roles.groups) {
    Headings columns = group.all("reading");
    std::erase_if(columns, [&](const Heading* each) {
      return roles.profile(*each).figures < 2 || each->match == Match::named;
    });
    if (columns.size() < 2) continue;
    double widest = 0;
    for (const Heading* each : columns)
      widest = std::max(widest, roles.profile(*each).most - roles.profile(*each).least);
    const auto [low, high] = std::ranges::minmax(
        columns, {}, [&](const Heading* each) { return roles.profile(*each).least; });
    if (widest == 0 || roles.profile(*high).least - roles.profile(*low).most < kTooLarge * widest)
      continue;
    account.warn(
        *high,
        fmt::format(
            "{} and {} are averaged as replicates, though they lie far apart for every laboratory. "
            "If they are of different points, take one at a time, as with {}.",
            title_of(*low), title_of(*high), column_flag("ignore", *high)));
  }
}

void check_numbers(const Records& records, const Table& table, Account& account) {
  std::map<std::string, Results> places;
  for (std::size_t r = 0; r < records.size(); ++r) {
    const Row& row = table.rows[r];
    const Cell& u = table.cell(row, "u");
    if (u.empty) continue;
    const PrintedNumber& value = table.cell(row, "value").number;
    const Cell& include = table.cell(row, "include");
    const double k = table.cell(row, "k").number.value;
    Results& results = places[records[r].place()];
    const bool set_apart = results.size() > 1 && &records[r - 1] == results.back().record &&
                           records[r].row->line > records[r - 1].row->line + 1 &&
                           results[1].record->row->line == results[0].record->row->line + 1;
    results.push_back({&records[r], value.value, value.last_digit, u.number.value / k,
                       u.number.last_digit / k, include.empty || include.number.value != 0,
                       set_apart});
  }
  std::map<std::string, Suspect> suspects;
  bool warned = false;
  for (const auto& [place, results] : places) {
    find_summaries(results, suspects);
    check_slips(results, account);
    warned = warned || check_scatter(results, account);
  }
  report_summaries(suspects, account);
}

}  // namespace gumshoe::jobs
