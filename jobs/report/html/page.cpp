#include "jobs/report/html/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/text/text.hpp"
#include "jobs/report/html/frame.hpp"
#include "jobs/report/html/style.hpp"
#include "jobs/result/finding.hpp"

namespace gumshoe::jobs::html {
namespace {

// Beyond this, a cell may be broken into lines.
constexpr std::size_t kLongCell = 28;

// The terminal has no subscripts.
std::string header_markup(const std::string& header) {
  if (header == "En") return "<i>E</i><sub>n</sub>";
  if (header == "R_B") return "<i>R</i><sub>B</sub>";
  if (header == "ℓk") return "ℓ<sub>k</sub>";
  // A setting's path may break after a dot.
  return replace_all(escaped(header), ".", ".<wbr>");
}

std::string cell_markup(const std::string& cell, bool left, bool in_header, bool fails) {
  std::string classes = left ? "l" : "";
  if (!in_header && display_width(cell) > kLongCell)
    classes += cell.starts_with('[') ? " interval" : " long";
  if (fails) classes += " fails";
  return fmt::format("<{0}{1}>{2}</{0}>", in_header ? "th" : "td",
                     classes.empty() ? "" : fmt::format(" class='{}'", trim(classes)),
                     in_header ? header_markup(cell) : escaped(cell));
}

std::string table_markup(const Passage& table) {
  if (table.rows.empty()) return "";
  std::vector<bool> used;
  for (const auto& row : table.rows) {
    used.resize(std::max(used.size(), row.size()));
    if (&row == table.rows.data()) continue;
    for (std::size_t i = 0; i < row.size(); ++i) used[i] = used[i] || !row[i].empty();
  }
  std::string markup = "<div class='table'><table><thead>\n";
  for (const auto& row : table.rows) {
    const bool in_header = &row == table.rows.data();
    markup += "<tr>";
    for (std::size_t i = 0; i < used.size(); ++i) {
      const bool left = i < table.alignment.size() && table.alignment[i] == 'l';
      if (used[i])
        markup += cell_markup(i < row.size() ? row[i] : "", left, in_header,
                              table.marked.contains({&row - table.rows.data(), i}));
    }
    markup += in_header ? "</tr>\n</thead><tbody>\n" : "</tr>\n";
  }
  return markup + "</tbody></table></div>\n";
}

// Safe in a double-quoted attribute, and far shorter than base64.
std::string data_address(const std::string& svg) {
  std::string address = "data:image/svg+xml;charset=utf-8,";
  for (const char c : svg) {
    const bool plain = is_letter(c) || is_digit(c) ||
                       std::string_view(" '=/.,:;()-").find(c) != std::string_view::npos;
    if (plain) {
      address += c;
    } else {
      address += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return address;
}

}  // namespace

void Page::chapter(const std::string& heading) {
  if (++chapters_ == 2) opening_ = std::exchange(body_, {});
  body_ += fmt::format("<h2 id='part-{}'>{}</h2>\n", chapters_, escaped(heading));
  if (chapters_ > 1)
    contents_ += fmt::format("<a href='#part-{}'>{}</a>\n", chapters_, escaped(heading));
}

void Page::add(const Text& text) {
  for (const Passage& passage : text.passages()) {
    if (passage.role == Passage::Role::table) {
      body_ += table_markup(passage);
    } else {
      const char* tag = passage.role == Passage::Role::heading ? "h3" : "p";
      body_ += fmt::format("<{0}>{1}</{0}>\n", tag, escaped(passage.words));
    }
  }
}

void Page::add(const Findings& findings, Plots picture) {
  const bool beside = picture.size() == 1 && picture[0].svg.width() <= kOneColumn;
  body_ += fmt::format("<div{}>\n<ul class='findings'>\n", beside ? " class='beside'" : "");
  for (const Finding& finding : findings) {
    body_ += fmt::format("<li class='{0}' data-code='{1}'><strong>{0}</strong> {2}</li>\n",
                         level_name(finding.level), escaped(finding.code), escaped(finding.text));
  }
  body_ += "</ul>\n";
  add(std::move(picture));
  body_ += "</div>\n";
}

void Page::add(Plots plots, Plots more) {
  for (Plot& plot : more) plots.push_back(std::move(plot));
  if (plots.empty()) return;
  body_ += "<div class='figures'>\n";
  for (const auto& [name, caption, svg] : plots) {
    const std::string element = svg.element(caption);
    body_ += fmt::format(
        "<figure{0}>\n{1}<figcaption><strong>Figure {2}.</strong> {3}\n"
        "<a download='figure-{2}-{4}.svg' href=\"{5}\">Save as SVG</a></figcaption>\n</figure>\n",
        svg.width() <= kOneColumn ? " class='narrow'" : "", element, ++figures_, escaped(caption),
        name, data_address(element));
  }
  body_ += "</div>\n";
}

void Page::add_folded(const std::string& summary, const Text& text) {
  if (text.passages().empty()) return;
  body_ += fmt::format("<details><summary>{}</summary>\n", escaped(summary));
  add(text);
  body_ += "</details>\n";
}

void Page::add_terms(const std::vector<std::pair<std::string, std::string>>& terms) {
  body_ += "<dl>\n";
  for (const auto& [term, value] : terms) {
    if (!value.empty())
      body_ += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(term), escaped(value));
  }
  body_ += "</dl>\n";
}

std::string Page::document() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
      "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
      "<meta http-equiv='Content-Security-Policy' "
      "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}{3}"
      "<nav aria-label='Contents'>\n{4}</nav>\n{5}</body>\n</html>\n",
      escaped(title_), kStyle, description_.empty() ? "" : "<p>" + escaped(description_) + "</p>\n",
      opening_, contents_, body_);
}

}  // namespace gumshoe::jobs::html
