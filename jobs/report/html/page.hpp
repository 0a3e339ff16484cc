#pragma once

#include <string>
#include <utility>
#include <vector>

#include "gumshoe/finding.hpp"
#include "jobs/report/html/plots.hpp"
#include "jobs/report/text/text.hpp"

namespace gumshoe::jobs::html {

/// An HTML document, from top to bottom. Every method takes plain text, and escapes it.
class Page {
 public:
  Page(std::string title, std::string description)
      : title_(std::move(title)), description_(std::move(description)) {}

  /// Starts a part that the contents list. The contents follow the first part.
  void chapter(const std::string& heading);
  void add(const Text& text);
  /// The findings, with the picture beside them if it is narrow, and else below.
  void add(const Findings& findings, Plots picture);
  /// Numbered, side by side where they fit, and each with a link that saves it.
  void add(Plots plots, Plots more = {});
  /// Closed until the reader opens it.
  void add_folded(const std::string& summary, const Text& text);
  /// Pairs of a term and its value; those with no value are left out.
  void add_terms(const std::vector<std::pair<std::string, std::string>>& terms);

  [[nodiscard]] std::string document() const;

 private:
  std::string title_;
  std::string description_;
  std::string opening_;
  std::string contents_;
  std::string body_;
  int chapters_ = 0;
  int figures_ = 0;
};

}  // namespace gumshoe::jobs::html
