#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <tuple>

#include "gumshoe/error.hpp"
#include "jobs/read/document/document.hpp"
#include "jobs/read/document/strict_toml.hpp"

namespace gumshoe::jobs {
namespace {

class Converter {
 public:
  Converter(std::string_view text, const std::string& file)
      : file_(std::make_shared<const std::string>(file)), lines_(1) {
    for (const char byte : text) {
      if (byte == '\n') {
        lines_.emplace_back();
      } else if ((static_cast<unsigned char>(byte) & 0xc0U) != 0x80) {
        lines_.back() += byte;
      }
    }
  }

  [[nodiscard]] Setting convert(const toml::node& node, std::string path) const {
    Setting setting{.path = std::move(path),
                    .file = file_,
                    .line = node.source().begin.line,
                    .column = node.source().begin.column};
    if (const toml::table* table = node.as_table()) {
      add_entries(*table, setting);
    } else if (const toml::array* list = node.as_array()) {
      setting.type = Setting::Type::list;
      for (const toml::node& item : *list) {
        setting.children.push_back(
            convert(item, fmt::format("{}[{}]", setting.path, setting.children.size())));
      }
    } else if (const auto* text = node.as_string()) {
      setting.type = Setting::Type::text;
      setting.typed = text->get();
    } else {
      read_single_value(node, setting);
    }
    return setting;
  }

 private:
  void add_entries(const toml::table& table, Setting& setting) const {
    std::vector<std::tuple<toml::source_index, toml::source_index, std::string, const toml::node*>>
        entries;
    for (const auto& [key, value] : table) {
      entries.emplace_back(key.source().begin.line, key.source().begin.column, key.str(), &value);
    }
    std::sort(entries.begin(), entries.end());
    for (const auto& [line, column, key, value] : entries) {
      setting.children.push_back(
          convert(*value, setting.path.empty() ? key : setting.path + "." + key));
      setting.children.back().key = key;
    }
  }

  void read_single_value(const toml::node& node, Setting& setting) const {
    const std::string_view rest =
        std::string_view(lines_.at(setting.line - 1)).substr(setting.column - 1);
    setting.typed = rest.substr(0, rest.find_first_of(" \t,]}#"));
    if (const auto* flag = node.as_boolean()) {
      setting.type = Setting::Type::flag;
      setting.printed.value = flag->get() ? 1 : 0;
    } else if (const auto* date = node.as_date()) {
      namespace chrono = std::chrono;
      const toml::date& day = date->get();
      const chrono::sys_days days{chrono::year(day.year) / day.month / day.day};
      setting.type = Setting::Type::date;
      setting.printed.value = static_cast<double>(days.time_since_epoch().count());
    } else if (node.is_number()) {
      setting.type = Setting::Type::number;
      std::erase(setting.typed, '_');
      const auto printed = parse_printed_number(setting.typed);
      setting.printed.last_digit = printed ? printed->last_digit : 0;
      setting.printed.value = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                                : node.as_floating_point()->get();
      const bool underflows =
          setting.printed.value == 0 &&
          setting.typed.find_first_of("123456789") < setting.typed.find_first_of("eE");
      if (underflows) setting.must_be("zero, or large enough for double precision");
    } else {
      setting.fail("no setting takes a time of day");
    }
  }

  std::shared_ptr<const std::string> file_;
  std::vector<std::string> lines_;  // one byte for each character, as toml++ counts columns
};

std::string_view line_of(std::string_view text, std::size_t line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return text.substr(0, std::min<std::size_t>(text.find('\n'), 200));
}

// For the slips of those who know numbers and formulas, but not TOML.
std::string_view advice_for(std::string_view line) {
  const auto is_digit = [&](std::size_t at) {
    return at < line.size() && line[at] >= '0' && line[at] <= '9';
  };
  for (std::size_t at = 1; at < line.size(); ++at) {
    if (line[at] == ',' && is_digit(at - 1) && is_digit(at + 1))
      return "\n  Numbers take a decimal point, not a comma.";
    if (line[at] == '.' && is_digit(at - 1) != is_digit(at + 1))
      return "\n  A decimal point needs a digit on each side, as in 0.5 and 5.0.";
  }
  const bool unquoted = line.find('=') != std::string_view::npos &&
                        line.find_first_of("\"'") == std::string_view::npos;
  return unquoted ? "\n  Formulas, names and texts go in quotes." : "";
}

}  // namespace

Setting read_document(const SourceFile& file, std::vector<std::string>& notes,
                      std::vector<Warning>* warnings) {
  const std::string typed = decode_text(file, notes, "", warnings);
  const std::string text = strict_toml(typed, file.name);
  try {
    Setting document = Converter(text, file.name).convert(toml::parse(text), "");
    if (warnings != nullptr) warn_of_decimal_commas(document, *warnings);
    return document;
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    throw InputError(
        fmt::format("{}:{}: this is not valid TOML. {}\n    {}{}", file.name, line,
                    error.description(), line_of(typed, line), advice_for(line_of(typed, line))),
        {file.name, line});
  }
}

}  // namespace gumshoe::jobs
