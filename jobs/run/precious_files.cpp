#include "jobs/run/precious_files.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>
#include <vector>

#include "engine/store/output_path.hpp"
#include "engine/store/stored_run.hpp"
#include "jobs/kinds/kind.hpp"

namespace gumshoe::jobs {
namespace {

namespace fs = std::filesystem;
using engine::StoredKind;
using Lines = std::vector<std::string_view>;

// Empty for a stream, and where there is no file. Without zeros, UTF-16 reads well enough.
std::string start_of_file(const fs::path& path) {
  if (engine::is_stream(path)) return "";
  std::string start(1U << 16U, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  std::erase(start, '\0');
  return start;
}

Lines pieces_of(std::string_view text, const char* separators) {
  Lines pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (end > 0) pieces.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

bool opens_scenario_table(std::string_view line) {
  const Lines words = pieces_of(line, "[].= \t\"\xef\xbb\xbf\xff\xfe");
  constexpr std::array kTables{"inputs", "model", "comparison", "link"};
  return line.find_first_of("[=") != std::string_view::npos && !words.empty() &&
         std::ranges::count(kTables, words[0]) > 0;
}

// Most lines have a number, and all of those the same number of one separator.
bool is_delimited(Lines lines) {
  std::erase_if(lines, [](std::string_view line) { return line.starts_with('#'); });
  if (lines.size() < 2) return false;
  return std::ranges::any_of(std::string_view(",;\t|"), [&](char separator) {
    const auto count = std::ranges::count(lines[lines.size() / 2], separator);
    const auto is_row = [&](std::string_view line) {
      return std::ranges::count(line, separator) == count &&
             line.find_first_of("0123456789") != std::string_view::npos;
    };
    return count > 0 && 2 * std::ranges::count_if(lines, is_row) >= std::ssize(lines);
  });
}

std::string stored_work(StoredKind kind) {
  switch (kind) {
    case StoredKind::checkpoint: return "the checkpoint of another run";
    case StoredKind::samples: return "the samples of a run";
    case StoredKind::part: return "a part of the samples of a run";
    case StoredKind::foreign_hdf5: return "an HDF5 file that gumshoe did not write";
    case StoredKind::other: break;
  }
  return "";
}

// Its first word: "Dij" is followed by a laboratory.
std::string_view heading_stem(std::string_view heading) {
  if (heading.starts_with('"')) heading.remove_prefix(1);
  return heading.substr(0, heading.find(' '));
}

// A table of gumshoe's opens with the same headings in every run. A study's opens with the path of
// a key that it sweeps.
bool is_earlier_table(std::string_view line, std::string_view name, std::string_view headings) {
  constexpr std::size_t kCompared = 5;
  Lines old = pieces_of(line, ",");
  Lines fresh = pieces_of(headings, ",\n");
  if (old.empty()) return false;
  if (name == "study") {
    const Lines steps = pieces_of(heading_stem(old[0]), ".[");
    return steps.size() > 1 && is_scenario_key(steps[0]) &&
           line.find(';') == std::string_view::npos;
  }
  if (fresh.empty()) return true;  // not known yet; it is checked again before it is written
  old.resize(std::min(old.size(), kCompared));
  fresh.resize(std::min(fresh.size(), kCompared));
  // The matrix of a comparison without bilateral figures has four columns.
  if (name == "bilateral-matrix" && old.size() >= 4) return old[2] == "D" && old[3] == "U";
  return std::ranges::equal(old, fresh, {}, heading_stem, heading_stem);
}

}  // namespace

std::string precious_file(const fs::path& path, Written output) {
  const std::string start = start_of_file(path);
  if (start.empty()) return "";
  const StoredKind kind = engine::stored_kind(path);
  if (kind == StoredKind::samples && output == Written::samples) return "";
  if (kind != StoredKind::other) return stored_work(kind);
  const bool is_result =
      start.starts_with("{\n  \"format\": \"gumshoe-result\"") ||
      (start.starts_with("<!DOCTYPE html>") && start.find("<style>") != std::string::npos);
  if (is_result) return "";
  std::string ending = engine::target_of(path).extension().string();
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const Lines lines = pieces_of(start, "\r\n");
  if (ending == ".toml" ||
      (!start.starts_with('{') && std::ranges::any_of(lines, opens_scenario_table)))
    return "a scenario";
  constexpr std::array kTableEndings{".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".ncb"};
  const bool is_workbook = start.starts_with("PK\x03\x04") || start.starts_with("\xd0\xcf\x11\xe0");
  const bool is_json = start.starts_with('{') || start.starts_with('[');
  const bool is_table = is_workbook || std::ranges::count(kTableEndings, ending) > 0 ||
                        (!is_json && is_delimited(lines));
  return is_table ? "a table" : "";
}

std::string precious_file(const fs::path& path, std::string_view name, std::string_view headings) {
  const std::string start = start_of_file(path);
  const Lines lines = pieces_of(start, "\r\n");
  if (lines.empty()) return "";
  const StoredKind kind = engine::stored_kind(path);
  if (kind != StoredKind::other) return stored_work(kind);
  // A spreadsheet program leaves these marks on a table that was edited in it.
  const bool saved_again =
      start.starts_with("\xef\xbb\xbf") || start.find('\r') != std::string::npos;
  const bool has_no_figure =
      lines.size() == 1 && start.find_first_of("0123456789") == std::string::npos;
  if (has_no_figure || (!saved_again && is_earlier_table(lines[0], name, headings))) return "";
  return "a table that gumshoe did not write";
}

}  // namespace gumshoe::jobs
