#include "jobs/report/text/quantity_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/report/text/layout.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

// A result is never printed more coarsely than to two digits of u.
int shown_digits(const Json& result) {
  return std::max(2, digits_of(result));
}

std::string coverage_of(const Json& result) {
  return percent(number_at(result, "coverage").value_or(0.95));
}

std::string interval_text(const Rounding& rounding, const Json& ends) {
  return rounding.interval(number_at(ends, "0"), number_at(ends, "1"));
}

std::string errors_text(const Json& se) {
  if (!se.is_array()) return significant(number_at(se), 1);
  return errors_text(json_at(se, "0")) + ", " + errors_text(json_at(se, "1"));
}

std::vector<double> merged_bins(const Json& probability, std::size_t merged) {
  std::vector<double> bins((probability.size() + merged - 1) / merged);
  for (std::size_t i = 0; i < probability.size(); ++i) {
    bins[i / merged] += number_at(probability[i]).value_or(0);
  }
  return bins;
}

std::string bars(const std::vector<double>& bins) {
  constexpr int kRows = 4;
  static constexpr std::array kEighths = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const double tallest = *std::max_element(bins.begin(), bins.end());
  std::string text;
  for (int row = kRows - 1; row >= 0 && tallest > 0; --row) {
    std::string line = "  ";
    for (const double bin : bins) {
      const double eighths = std::round((bin / tallest * kRows - row) * 8);
      line += kEighths.at(static_cast<std::size_t>(std::clamp(eighths, 0.0, 8.0)));
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

// An interval under the histogram, with an arrow where it leaves the picture.
std::string ruler(const Json& ends, double low, double bin_width, std::size_t columns,
                  const std::string& label) {
  const Figure from = number_at(ends, "0");
  const Figure to = number_at(ends, "1");
  if (!from || !to) return "";
  const double first = std::floor((*from - low) / bin_width);
  const double last = std::floor((*to - low) / bin_width);
  std::string line = "  ";
  for (std::size_t i = 0; i < columns; ++i) {
    const auto at = static_cast<double>(i);
    if (i == 0 && first < 0) {
      line += "<";
    } else if (i + 1 == columns && last > at) {
      line += ">";
    } else if (at == first) {
      line += at == last ? "│" : "├";
    } else if (at == last) {
      line += "┤";
    } else {
      line += at > first && at < last ? "─" : " ";
    }
  }
  return line + "  " + label + '\n';
}

std::vector<std::string> budget_row(const Json& line) {
  const Rounding rounding(number_at(line, "u"));
  const Figure share = number_at(line, "share");
  const Figure sensitivity = number_at(line, "sensitivity");
  return {text_at(line, "input"),
          rounding(number_at(line, "value")),
          rounding(number_at(line, "u")),
          text_at(line, "unit"),
          text_at(line, "distribution"),
          dof_text(number_at(line, "dof")),
          sensitivity ? fmt::format("{:.5g}", *sensitivity) : fixed(sensitivity, 0),
          significant(number_at(line, "contribution"), 2),
          share ? fixed(100 * *share, 1) + " %" : fixed(share, 0)};
}

}  // namespace

Rounding rounding_of(const Json& quantity, int digits) {
  const double width = number_at(quantity, "mc.interval.1").value_or(0) -
                       number_at(quantity, "mc.interval.0").value_or(0);
  // Heavy tails make u far wider than the bulk of a distribution.
  const double sampled = std::min(number_at(quantity, "mc.u").value_or(width / 4), width);
  const double gum = number_at(quantity, "gum.u").value_or(0);
  if (!(sampled > 0)) return Rounding(gum > 0 ? gum : number_at(quantity, "mc.u"), digits);
  // A derivative that all but vanishes would ask for digits that mean nothing.
  const bool by_gum = gum > sampled / 1000 && gum < sampled * 1.1;
  return Rounding(by_gum ? gum : sampled, digits);
}

Text side_by_side_text(const Json& quantity, const Json& result) {
  const int digits = shown_digits(result);
  const Rounding rounded = rounding_of(quantity, digits);
  const auto figure = [&](std::string_view path) { return rounded(number_at(quantity, path)); };
  const auto u = [&](std::string_view path) {
    return significant(number_at(quantity, path), digits);
  };
  const auto ends = [&](std::string_view path) {
    return interval_text(rounded, json_at(quantity, path));
  };
  const auto se = [&](const std::string& key) {
    return errors_text(json_at(quantity, "mc.se." + key));
  };
  const std::string coverage = coverage_of(result);
  const bool exact = number_at(quantity, "exact.median").has_value();
  TextTable table("lllll");
  const auto add = [&](std::vector<std::string> row, const std::string& exact_cell) {
    if (exact) row.push_back(exact_cell);
    table.add(std::move(row));
  };
  add({"", "GUM", "Monte Carlo", "standard error"}, "exact");
  add({"estimate", figure("gum.value"), figure("mc.mean"), se("mean")}, figure("exact.mean"));
  add({"standard uncertainty", u("gum.u"), u("mc.u"), se("u")}, u("exact.u"));
  if (number_at(quantity, "gum.u_second_order") && u("gum.u_second_order") != u("gum.u")) {
    table.add({"  to second order", u("gum.u_second_order")});
  }
  add({coverage + " interval", ends("gum.interval"), ends("mc.interval"), se("interval")},
      ends("exact.interval"));
  table.add({"shortest " + coverage + " interval", "", ends("mc.shortest"), se("shortest")});
  add({"median", "", figure("mc.median"), se("median")}, figure("exact.median"));
  if (const Figure k = number_at(quantity, "gum.k")) {
    table.add({"coverage factor",
               fmt::format("{} (ν = {})", fixed(k, 2), dof_text(number_at(quantity, "gum.dof")))});
  }
  if (const double lost = number_at(quantity, "mc.non_finite").value_or(0); lost > 0) {
    table.add({"trials without a value", "", count_text(lost)});
  }
  return table.text();
}

Text verdict_text(const Json& quantity, const Json& result) {
  const Json& validation = json_at(quantity, "validation");
  const std::string verdict = text_at(validation, "verdict");
  const bool exact = text_at(validation, "basis") == "exact";
  const std::string distances = fmt::format(
      "The ends of its interval lie {} and {} from {}; the tolerance for {} digit{} of "
      "u is {}.",
      significant(number_at(validation, "d_low"), 2),
      significant(number_at(validation, "d_high"), 2), exact ? "the exact ones" : "Monte Carlo's",
      digits_of(result), digits_of(result) == 1 ? "" : "s",
      significant(number_at(validation, "tolerance"), 1));
  if (json_at(validation, "d_low").is_null()) {
    return paragraph("Validation is not applicable, for want of two intervals to compare.");
  }
  return paragraph(fmt::format("The GUM result is {}. {}", verdict, distances));
}

Text budget_text(const Json& quantity, std::size_t most_lines) {
  const Json& budget = json_at(quantity, "gum.budget");
  if (!budget.is_array() || budget.empty()) return "";
  std::vector<std::pair<double, std::size_t>> ranked;
  for (const Json& line : budget) {
    ranked.emplace_back(-number_at(line, "contribution").value_or(0), ranked.size());
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), most_lines));
  std::vector<bool> shown(budget.size());
  for (const auto& line : ranked) shown[line.second] = true;
  TextTable table("lrrll");
  table.add(
      {"input", "value", "u", "", "distribution", "ν", "sensitivity", "contribution", "share"});
  for (std::size_t i = 0; i < budget.size(); ++i) {
    if (shown[i]) table.add(budget_row(budget[i]));
  }
  const std::size_t hidden = budget.size() - ranked.size();
  return table.text() +
         (hidden > 0 ? fmt::format("  and {} smaller (--full lists all)\n", hidden) : "");
}

Text sobol_text(const Json& quantity, std::size_t most_lines) {
  JsonList lines = items_at(quantity, "mc.budget");
  if (lines.empty()) return "";
  std::ranges::stable_sort(lines, std::greater(),
                           [](const Json* line) { return number_at(*line, "total"); });
  const std::size_t hidden = lines.size() - std::min(lines.size(), most_lines);
  lines.resize(lines.size() - hidden);
  const auto share = [](Figure part) {
    return part ? fixed(100 * *part, 1) + " %" : fixed(part, 0);
  };
  TextTable table("lrrr");
  table.add({"Monte Carlo variance from", "alone", "with interactions", "standard error"});
  for (const Json* line : lines) {
    table.add({text_at(*line, "input"), share(number_at(*line, "first_order")),
               share(number_at(*line, "total")),
               share(std::max(number_at(*line, "first_order_se"), number_at(*line, "total_se")))});
  }
  return table.text() +
         (hidden > 0 ? fmt::format("  and {} smaller (--full lists all)\n", hidden) : "");
}

std::string histogram_text(const Json& quantity, const Json& result) {
  constexpr std::size_t kColumns = 70;
  const Json& probability = json_at(quantity, "mc.histogram.probability");
  const double low = number_at(quantity, "mc.histogram.range.0").value_or(0);
  const double high = number_at(quantity, "mc.histogram.range.1").value_or(0);
  if (!probability.is_array() || probability.size() < 2 || !(high > low)) return "";
  const std::size_t merged = (probability.size() + kColumns - 1) / kColumns;
  const std::vector<double> bins = merged_bins(probability, merged);
  const double width =
      (high - low) * static_cast<double>(merged) / static_cast<double>(probability.size());
  const Rounding rounded = rounding_of(quantity, 2);
  const std::string left = rounded(low);
  const std::string right = rounded(low + width * static_cast<double>(bins.size()));
  const std::size_t room = std::max(bins.size(), left.size() + right.size() + 1) - left.size();
  const std::string coverage = coverage_of(result);
  return bars(bins) + fmt::format("  {}{:>{}}\n", left, right, room) +
         ruler(json_at(quantity, "mc.interval"), low, width, bins.size(),
               coverage + " Monte Carlo") +
         ruler(json_at(quantity, "gum.interval"), low, width, bins.size(), coverage + " GUM");
}

}  // namespace gumshoe::jobs
