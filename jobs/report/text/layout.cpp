#include "jobs/report/text/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"
#include "jobs/result/validation_gap.hpp"

namespace gumshoe::jobs {

SparseTable::SparseTable(std::string alignment, std::vector<std::string> header)
    : alignment_(std::move(alignment)) {
  alignment_.resize(header.size(), 'r');
  rows_.push_back(std::move(header));
}

void SparseTable::add(std::vector<std::string> row) {
  row.resize(alignment_.size());
  rows_.push_back(std::move(row));
}

void SparseTable::mark(std::size_t column, bool fails) {
  if (fails) marked_.emplace(rows_.size() - 1, column);
}

Text SparseTable::text() const {
  if (rows_.size() < 2) return "";
  const std::string dash = fixed(std::nullopt, 0);
  std::vector<std::size_t> kept;
  std::string alignment;
  for (std::size_t c = 0; c < alignment_.size(); ++c) {
    const auto says = [&](const auto& row) { return !row[c].empty() && row[c] != dash; };
    if (std::none_of(rows_.begin() + 1, rows_.end(), says)) continue;
    kept.push_back(c);
    alignment += alignment_[c];
  }
  TextTable table(alignment);
  for (const std::vector<std::string>& row : rows_) {
    std::vector<std::string> cells;
    cells.reserve(kept.size());
    for (const std::size_t c : kept) cells.push_back(row[c]);
    table.add(std::move(cells));
    for (std::size_t c = 0; c < kept.size(); ++c)
      table.mark(c, marked_.contains({&row - rows_.data(), kept[c]}));
  }
  return table.text();
}

Text section(const std::string& heading, const Text& body) {
  return body.empty() ? "" : Text("\n" + heading + "\n", {Passage::Role::heading, heading}) + body;
}

std::string heading_at(const std::string& heading, const Json& point) {
  const std::string name = text_at(point, "name");
  return name.empty() ? heading : heading + " at " + name;
}

int digits_of(const Json& result) {
  return static_cast<int>(std::clamp(number_at(result, "digits").value_or(2), 1.0, 17.0));
}

Rounding common_rounding(const JsonList& items, std::string_view path, const Json& result) {
  Figure least;
  for (const Json* item : items) {
    const Figure u = number_at(*item, path);
    if (u && *u > 0) least = std::min(least.value_or(*u), *u);
  }
  return Rounding(least, digits_of(result));
}

std::string p_text(Figure p) {
  return p && *p < 0.0005 ? "< 0.001" : fixed(p, 3);
}

std::string estimate_text(const Json& json, const std::string& path) {
  const Figure p = number_at(json, path);
  const Figure se = number_at(json, path + "_se");
  if (!p || !se || *se == 0) return probability_figure(p);
  if (const auto rare = rare_event(p, se); rare && rare->count < 10) {
    return rare->nearly_certain ? "> " + probability_figure(1 - rare->upper_bound)
                                : "< " + probability_figure(rare->upper_bound);
  }
  const Rounding rounding(se, 1);
  return rounding(p) + " ± " + rounding(se);
}

std::string mc_interval_text(const Json& quantity, const Rounding& rounding) {
  const Json& ends = propagated_interval(quantity);
  const Figure low = number_at(ends, "0");
  return low ? rounding.interval(low, number_at(ends, "1")) : "";
}

std::string mc_interval_heading(const Json& result) {
  return "propagated " + percent(number_at(result, "coverage").value_or(0.95));
}

Text per_point_text(const JsonList& points, std::string (*describe)(const Json& point)) {
  std::vector<std::string> sentences;
  std::vector<std::vector<std::string>> names;
  for (const Json* point : points) {
    const std::string sentence = describe(*point);
    const auto index =
        static_cast<std::size_t>(std::ranges::find(sentences, sentence) - sentences.begin());
    if (index == sentences.size()) {
      sentences.push_back(sentence);
      names.emplace_back();
    }
    names[index].push_back(text_at(*point, "name"));
  }
  Text text;
  for (std::size_t i = 0; i < sentences.size(); ++i) {
    if (sentences[i].empty()) continue;
    text += paragraph((sentences.size() > 1 ? short_list(names[i]) + ": " : "") + sentences[i]);
  }
  return text;
}

}  // namespace gumshoe::jobs
