#include "tests/jobs/table/savings/savings.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <functional>
#include <sstream>
#include <stdexcept>

#include "jobs/read/text/text.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

using jobs::replace_all;
using jobs::SourceFile;
using Files = std::vector<SourceFile>;
using Change = std::function<std::string(const std::string&)>;

enum K5Column { kPoint, kLoop, kLab, kDate, kValue, kExpanded, kFactor };

Cells split(const std::string& csv) {
  Cells rows;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

std::string joined(const Cells& rows, const std::string& separator = ",",
                   const std::string& round_cell = "") {
  std::string text;
  for (const auto& row : rows) {
    for (const std::string& cell : row) {
      text += fmt::format("{0}{1}{2}{1}", &cell == row.data() ? "" : separator, round_cell, cell);
    }
    text += '\n';
  }
  return text;
}

Cells changed(Cells rows, const std::vector<K5Column>& columns, const Change& change) {
  for (std::size_t r = 1; r < rows.size(); ++r) {
    for (const K5Column c : columns) rows[r][c] = change(rows[r][c]);
  }
  return rows;
}

// A shorter header drops the last columns.
Cells headed(Cells rows, const std::vector<std::string>& header) {
  for (auto& row : rows) row.resize(header.size());
  rows.front() = header;
  return rows;
}

// `pattern` takes the year, the month, the day, the month's name and the spreadsheet serial.
Cells dated(const Cells& rows, const std::string& pattern, int serial_of_1970 = 25'569) {
  return changed(rows, {kDate}, [&](const std::string& iso) {
    constexpr std::array kNames{"January",   "February", "March",    "April",
                                "May",       "June",     "July",     "August",
                                "September", "October",  "November", "December"};
    const int year = std::stoi(iso);
    const int month = std::stoi(iso.substr(5));
    const int day = std::stoi(iso.substr(8));
    const std::chrono::sys_days date(std::chrono::year(year) / month / day);
    return fmt::format(fmt::runtime(pattern), year, month, day, kNames.at(month - 1),
                       date.time_since_epoch().count() + serial_of_1970);
  });
}

Cells with_decimal_commas(const Cells& rows) {
  return changed(rows, {kValue, kExpanded}, [](const auto& x) { return replace_all(x, ".", ","); });
}

Files layouts(const Cells& k5) {
  const std::string csv = joined(k5);
  Cells reversed = k5;
  for (auto& row : reversed) std::ranges::reverse(row);
  Cells remarks = headed(k5, {"point", "loop", "lab", "date", "value", "U", "k", "", "Remarks"});
  remarks[3].back() = "\"late, and \"\"damaged\"\"\nin transit\"";
  return {{"semicolons.csv", joined(k5, ";")},
          {"tabs.tsv", joined(k5, "\t")},
          {"declared-separator.csv", "sep=;\n" + joined(k5, ";")},
          {"quotes.csv", joined(k5, ",", "\"")},
          {"spaces.csv", joined(k5, ",", " ")},
          {"no-break-spaces.csv", joined(k5, ",", "\u00A0")},
          {"no-last-line-end.csv", csv.substr(0, csv.size() - 1)},
          {"titles.csv", "EURAMET.EM-K5.2018,,,,,,\nResults; draft B, May 2023\n,,,,,,\n\n" + csv},
          {"empty-rows.csv", replace_all(csv, "\n", "\n\n,,,,,,\n")},
          {"empty-columns.csv", replace_all(replace_all("\n" + csv, ",", ",,"), "\n", ",\n,")},
          {"comments.csv", "# lab, value and \"U\n" + replace_all(csv, "\n", "\n# checked\n")},
          {"footnote.csv", csv + "\nNote: in parts per million, at 53 Hz\n"},
          {"columns-reversed.csv", joined(reversed)},
          {"remarks.csv", joined(remarks)}};
}

Files numbers(const Cells& k5) {
  const Cells commas = with_decimal_commas(k5);
  const auto each = [&](const Change& change) {
    return joined(changed(k5, {kValue, kExpanded}, change));
  };
  return {
      {"decimal-commas.csv", joined(commas, ";")},
      {"decimal-commas.tsv", joined(commas, "\t")},
      {"decimal-commas-quoted.csv", joined(commas, ",", "\"")},
      {"unicode-minus.csv", each([](const auto& x) { return replace_all(x, "-", "\u2212"); })},
      {"plus.csv", each([](const auto& x) { return x.starts_with('-') ? x : "+" + x; })},
      {"exponents.csv", each([](const auto& x) { return fmt::format("{:.5E}", std::stod(x)); })}};
}

Files headers(const Cells& k5) {
  const auto with = [&](const std::string& header) {
    return joined(headed(k5, split(header).front()));
  };
  const std::string units = with("Point,Loop,NMI,Date,Result / µW/VA,U (k=2) / µW/VA");
  return {
      {"capitals.csv", with("POINT,LOOP,LAB,DATE,VALUE,U,K")},
      {"common-names.csv",
       with("Measurement point,Loop,Laboratory,Date,Result,Expanded uncertainty,Coverage factor")},
      {"k-in-header.csv", with("point,loop,Participant,date,value,U (k=2)")},
      {"uncertainty-with-k.csv", with("point,loop,lab,date,value,Uncertainty,k")},
      {"units.csv", units},
      {"windows-1252.csv", encoded(units, "WINDOWS-1252")}};
}

Files dates(const Cells& k5) {
  return {{"day-first.csv", joined(dated(k5, "{2:02}/{1:02}/{0}"))},
          {"day-first-dots.csv", joined(dated(k5, "{2}.{1}.{0}"))},
          {"month-first.csv", joined(dated(k5, "{1}/{2}/{0}"))},
          {"short-month-names.csv", joined(dated(k5, "{2}-{3:.3}-{0}"))},
          {"month-names.csv", joined(dated(k5, "\"{3} {2}, {0}\""))},
          {"serials.csv", joined(dated(k5, "{4}"))},
          {"midnight.csv", joined(dated(k5, "{0}-{1:02}-{2:02} 00:00:00"))}};
}

Files workbooks(const Cells& k5) {
  const std::string stored_date = R"(<c s="1"><v>{4}</v></c>)";
  const Sheet results{"Results", sheet_data(dated(k5, stored_date))};
  const Sheet cover{"Cover", sheet_data({{"EURAMET.EM-K5.2018"}, {"Pilot", "VSL"}})};
  const Sheet mac{"Results", sheet_data(dated(k5, stored_date, 24'107))};
  const Sheet typed{"Results", sheet_data(with_decimal_commas(k5))};
  return {{"one-sheet.xlsx", zipped(workbook_parts({results}))},
          {"cover-sheet.xlsx", zipped(workbook_parts({cover, results}))},
          {"dates-from-1904.xlsx", zipped(workbook_parts({mac}, "", true))},
          {"numbers-as-text.xlsx", zipped(workbook_parts({typed}))}};
}

}  // namespace

SourceFile project_file(const std::string& path) {
  const char* root = std::getenv("GUMSHOE_SOURCE");
  return jobs::read_source_file(std::filesystem::path(root != nullptr ? root : ".") / path);
}

std::string encoded(const std::string& text, const char* encoding) {
  std::string source = text;
  std::string bytes(4 * text.size(), '\0');
  char* in = source.data();
  char* out = bytes.data();
  std::size_t in_left = source.size();
  std::size_t out_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) throw std::runtime_error(fmt::format("{} cannot hold the text", encoding));
  return bytes.substr(0, bytes.size() - out_left);
}

Files text_savings(const std::string& text, const std::string& extension) {
  const std::string windows = replace_all(text, "\n", "\r\n");
  return {{"bom" + extension, "\uFEFF" + text},
          {"crlf" + extension, windows},
          {"cr" + extension, replace_all(text, "\n", "\r")},
          {"bom-crlf" + extension, "\uFEFF" + windows},
          {"utf-16le" + extension, encoded("\uFEFF" + windows, "UTF-16LE")},
          {"utf-16be" + extension, encoded("\uFEFF" + windows, "UTF-16BE")},
          {"utf-16-unmarked" + extension, encoded(windows, "UTF-16LE")}};
}

Files k5_savings() {
  const std::string csv = project_file("scenarios/euramet-em-k5/results.csv").bytes;
  const Cells k5 = split(csv);
  Files files = text_savings(csv, ".csv");
  for (const auto& kind : {layouts, numbers, headers, dates, workbooks}) {
    for (SourceFile& file : kind(k5)) files.push_back(std::move(file));
  }
  const std::string german = joined(with_decimal_commas(dated(k5, "{2:02}.{1:02}.{0}")), "\t");
  files.push_back(
      {"all-at-once.txt",
       encoded(replace_all("\uFEFFÜbersicht\n\n" + german, "\n", "\t\r\n"), "UTF-16LE")});
  return files;
}

}  // namespace gumshoe::testing
