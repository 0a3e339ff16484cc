#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/text/text.hpp"
#include "jobs/report/html/axis.hpp"
#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/comparison_text.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostSinglePoints = 4;

std::string p_phrase(Figure p) {
  const std::string text = p_text(p);
  return (text.starts_with('<') ? "p " : "p = ") + text;
}

// Laboratories, each with the points at which something holds of it.
class Mentions {
 public:
  void add(const std::string& lab, const std::string& point) {
    const auto index = static_cast<std::size_t>(std::ranges::find(labs_, lab) - labs_.begin());
    if (index == labs_.size()) {
      labs_.push_back(lab);
      points_.emplace_back();
    }
    points_[index].push_back(point);
    ++count_;
  }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::string text() const {
    std::vector<std::string> parts = labs_;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::vector<std::string>& points = points_[i];
      if (points.size() > 1) parts[i] += fmt::format(" at {} points", points.size());
      if (points.size() == 1 && !points[0].empty()) parts[i] += " at " + points[0];
    }
    return short_list(std::move(parts));
  }

 private:
  std::vector<std::string> labs_;
  std::vector<std::vector<std::string>> points_;
  std::size_t count_ = 0;
};

class Concluder {
 public:
  explicit Concluder(const Json& result)
      : result_(&result), points_(items_at(result, "points")), unit_(text_at(result, "unit")) {}

  Conclusions conclude() {
    if (!points_.empty() && !flag_at(*points_[0], "method.simulated")) {
      conclusions_ = comparison_verdicts(*result_);
      references();
      links();
      consistency("link.consistency", "link.significance", "The linking laboratories");
      consistency("cipm.consistency", "cipm.method.significance", "The CIPM results in use");
      consistency("consistency", "method.significance",
                  text_at(*result_, "kind") == "link" ? "The regional results in use"
                                                      : "The results in use");
      exclusions();
      equivalence("doe", "degrees of equivalence");
      equivalence("linked_doe", "linked degrees of equivalence");
    }
    procedure();
    return std::move(conclusions_);
  }

 private:
  void references() {
    std::size_t count = 0;
    for (const Json* point : points_) count += items_at(*point, "references").size();
    for (const Json* point : points_) {
      if (count > kMostSinglePoints || holds_equivalences(*point)) continue;
      for (const Json* loop : items_at(*point, "references")) {
        const std::string name = result_label("The reference value", text_at(*loop, "loop"));
        conclusions_.push_back({Outcome::fact, value_sentence(heading_at(name, *point), *loop)});
      }
    }
  }

  [[nodiscard]] std::string value_sentence(const std::string& subject, const Json& quantity) const {
    const Rounding rounding(number_at(quantity, "u"), shown_digits(*result_));
    return fmt::format("{} is {}, with U = {}.", subject,
                       with_unit(rounding(number_at(quantity, "value")), unit_),
                       with_unit(rounding(number_at(quantity, "U")), unit_));
  }

  void links() {
    JsonList linked = points_;
    std::erase_if(linked, [](const Json* point) { return !number_at(*point, "link.value"); });
    const auto is_significant = [](const Json* point) {
      return number_at(*point, "link.t_internal.p").value_or(1) <
             number_at(*point, "link.significance").value_or(0);
    };
    if (linked.size() > kMostSinglePoints) {
      std::vector<std::string> names;
      for (const Json* point : linked) {
        if (is_significant(point)) names.push_back(text_at(*point, "name"));
      }
      conclusions_.push_back(
          {Outcome::fact,
           fmt::format("The link differs significantly from zero at {} of {} points.",
                       names.empty() ? "none" : std::to_string(names.size()), linked.size()),
           names.empty() ? "" : short_list(names) + "."});
      return;
    }
    for (const Json* point : linked) {
      const Json& link = json_at(*point, "link");
      const Figure p = number_at(link, "t_internal.p");
      conclusions_.push_back(
          {Outcome::fact, value_sentence(heading_at("The link", *point), link),
           p ? fmt::format("It {} significantly from zero ({}).",
                           is_significant(point) ? "differs" : "does not differ", p_phrase(p))
             : ""});
    }
  }

  void consistency(const char* path, const char* level, const std::string& subject) {
    std::vector<std::string> failed;
    std::size_t tested = 0;
    const Json* worst = nullptr;
    for (const Json* point : points_) {
      const Figure p = number_at(json_at(*point, path), "p");
      if (!p) continue;
      ++tested;
      if (*p < number_at(*point, level).value_or(0)) failed.push_back(text_at(*point, "name"));
      if (worst == nullptr || p < number_at(json_at(*worst, path), "p")) worst = point;
    }
    if (worst == nullptr) return;
    const Json& test = json_at(*worst, path);
    const std::string where = points_.size() == 1 ? ""
                              : failed.empty()    ? " at every point tested"
                                                  : " at " + short_list(failed);
    conclusions_.push_back(
        {failed.empty() ? Outcome::holds : Outcome::fails,
         fmt::format("{} {} the χ² test of consistency{}.", subject,
                     failed.empty() ? "pass" : "fail", where),
         fmt::format("{} Birge ratio is {} ({}).",
                     tested > 1 ? heading_at("At worst,", *worst) + ", the" : "The",
                     fixed(number_at(test, "birge"), 2), p_phrase(number_at(test, "p")))});
  }

  void exclusions() {
    Mentions excluded;
    for (const Json* point : points_) {
      for (const Json* each : items_at(*point, "exclusions")) {
        excluded.add(result_label(text_at(*each, "lab"), text_at(*each, "loop")),
                     text_at(*point, "name"));
      }
    }
    if (excluded.count() == 0) return;
    conclusions_.push_back(
        {Outcome::fact,
         fmt::format("{} {} excluded from the reference value:", excluded.count(),
                     excluded.count() == 1 ? "result is" : "results are"),
         excluded.text() + "."});
  }

  void equivalence(const std::string& doe, const std::string& plural) {
    Mentions beyond;
    std::size_t count = 0;
    for (const Json* point : points_) {
      for (const Json* lab : items_at(*point, "labs")) {
        const Figure en = number_at(*lab, doe + ".en");
        count += en ? 1 : 0;
        if (std::abs(en.value_or(0)) > 1) beyond.add(text_at(*lab, "lab"), text_at(*point, "name"));
      }
    }
    if (count == 0) return;
    if (beyond.count() == 0) {
      conclusions_.push_back(
          {Outcome::holds, fmt::format("All {} lie within their expanded uncertainty.", plural)});
      return;
    }
    conclusions_.push_back(
        {Outcome::fails,
         fmt::format("Of {} {}, {} expanded uncertainty:", count, plural,
                     beyond.count() == 1 ? "1 exceeds its"
                                         : fmt::format("{} exceed their", beyond.count())),
         beyond.text() + "."});
  }

  static std::string percent_span(const Extent& extent) {
    const std::string low = fixed(100 * extent.low, 1) + " %";
    const std::string high = fixed(100 * extent.high, 1) + " %";
    return low == high ? low : low + " to " + high;
  }

  void procedure() {
    Extent coverage;
    Extent exclusion;
    for (const Json* point : points_) {
      for (const Json* loop : items_at(*point, "procedure.references"))
        coverage.add(number_at(*loop, "coverage"));
      if (text_at(*point, "method.exclude") != "none")
        exclusion.add(number_at(*point, "procedure.p_any_exclusion"));
    }
    if (coverage.empty()) return;
    conclusions_.push_back(
        {Outcome::fact,
         fmt::format("In simulated repeats of the whole procedure, the reference's {} interval "
                     "covers the true value in {} of trials.",
                     percent(number_at(*result_, "coverage").value_or(0)), percent_span(coverage)),
         exclusion.empty() ? ""
                           : fmt::format("The rule excludes at least one result in {} of them.",
                                         percent_span(exclusion))});
  }

  const Json* result_;
  JsonList points_;
  std::string unit_;
  Conclusions conclusions_;
};

}  // namespace

Conclusions comparison_conclusions(const Json& result) {
  return Concluder(result).conclude();
}

}  // namespace gumshoe::jobs::html
