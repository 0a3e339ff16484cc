#include "jobs/read/document/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string shown(const Setting& setting) {
  constexpr std::size_t kLongest = 60;
  if (setting.type == Setting::Type::table) return "a table";
  if (setting.type == Setting::Type::list) {
    return setting.children.empty() ? "an empty list"
                                    : fmt::format("a list of {}", setting.children.size());
  }
  if (setting.type != Setting::Type::text) return setting.typed;
  return setting.typed.size() > kLongest ? "a long text" : '"' + setting.typed + '"';
}

void respell(Setting& setting, Spellings& spellings) {
  if (setting.type == Setting::Type::text) spellings.unify(setting.typed);
  std::set<std::string_view> keys;
  for (Setting& child : setting.children) {
    spellings.unify(child.key);
    if (setting.type == Setting::Type::table && !keys.insert(child.key).second) {
      child.fail("this key is given twice, in two Unicode spellings");
    }
    respell(child, spellings);
  }
}

}  // namespace

Spellings unify_spellings(Setting& document) {
  Spellings spellings;
  respell(document, spellings);
  return spellings;
}

Setting Setting::of_text(std::string text) {
  return {.type = Type::text, .typed = std::move(text)};
}

Setting Setting::of_number(double number) {
  return {.type = Type::number, .typed = fmt::format("{}", number), .printed = {.value = number}};
}

Setting Setting::of_flag(bool flag) {
  return {.type = Type::flag, .typed = flag ? "true" : "false", .printed = {flag ? 1.0 : 0.0}};
}

Setting& Setting::set(std::string_view name, Setting value) {
  if (type != Type::table) must_be("a table");
  value.key = name;
  if (value.path.empty()) value.path = path.empty() ? value.key : path + "." + value.key;
  for (Setting& child : children) {
    if (child.key == value.key) return child = std::move(value);
  }
  return children.emplace_back(std::move(value));
}

const Setting* Setting::find(std::string_view name) const {
  for (const Setting& child : entries()) {
    if (child.key == name) return &child;
  }
  return nullptr;
}

const Setting& Setting::at(std::string_view name) const {
  const Setting* child = find(name);
  if (child == nullptr) fail(fmt::format("'{}' is missing", name));
  return *child;
}

const Setting& Setting::table_or_empty(std::string_view name) const {
  static const Setting empty;
  const Setting* child = find(name);
  if (child != nullptr && child->type != Type::table) child->must_be("a table");
  return child != nullptr ? *child : empty;
}

void Setting::allow_keys(const std::vector<std::string>& names) const {
  for (const Setting& child : entries()) {
    if (std::find(names.begin(), names.end(), child.key) != names.end()) continue;
    child.fail(fmt::format("unknown key '{}'.{} The keys here are: {}", child.key,
                           suggestion(child.key, names), join(names, ", ")));
  }
}

const std::vector<Setting>& Setting::entries() const {
  if (type != Type::table) must_be("a table of keys and values");
  return children;
}

const std::vector<Setting>& Setting::items() const {
  if (type == Type::table) must_be(fmt::format("a list: head each entry [[{}]]", path));
  if (type != Type::list) must_be("a list in square brackets");
  return children;
}

double Setting::number() const {
  if (type == Type::text && file && parse_printed_number(typed))
    must_be("a number, without quotes");
  if (type != Type::number || std::isnan(printed.value)) must_be("a number");
  return printed.value;
}

double Setting::finite_number() const {
  if (std::isinf(number())) must_be("a finite number");
  return printed.value;
}

std::uint64_t Setting::whole_number(std::uint64_t least, std::uint64_t most) const {
  const double value = number();
  // Digits are read again because a seed may have more of them than a double holds.
  std::uint64_t whole = 0;
  const char* end = typed.data() + typed.size();
  const auto [stop, error] = std::from_chars(typed.data(), end, whole);
  bool is_whole = error == std::errc() && stop == end;
  if (!is_whole && value >= 0 && value <= 0x1p53 && value == std::floor(value)) {
    whole = static_cast<std::uint64_t>(value);
    is_whole = true;
  }
  if (!is_whole || whole < least || whole > most) {
    must_be(fmt::format("a whole number from {} to {}", least, most));
  }
  return whole;
}

bool Setting::flag() const {
  if (type != Type::flag) must_be("true or false");
  return printed.value != 0;
}

double Setting::date() const {
  if (type != Type::date) must_be("a date such as 2002-07-18, without quotes");
  return printed.value;
}

const std::string& Setting::text() const {
  if (type != Type::text) must_be("a text in quotes");
  return typed;
}

const std::string& Setting::name() const {
  return type == Type::number ? typed : text();
}

std::vector<std::string> Setting::names() const {
  if (type != Type::list) return {name()};
  std::vector<std::string> all;
  all.reserve(children.size());
  for (const Setting& child : children) all.push_back(child.name());
  return all;
}

std::size_t Setting::choice(const std::vector<std::string>& choices) const {
  const auto found = std::find(choices.begin(), choices.end(), typed);
  if (type != Type::text || found == choices.end()) {
    must_be(fmt::format("one of: {}.{}", join(choices, ", "), suggestion(typed, choices)));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::optional<double> Setting::number_if(std::string_view name) const {
  const Setting* child = find(name);
  return child != nullptr ? std::optional(child->number()) : std::nullopt;
}

bool Setting::flag_or(std::string_view name, bool otherwise) const {
  const Setting* child = find(name);
  return child != nullptr ? child->flag() : otherwise;
}

std::string Setting::text_or(std::string_view name, std::string_view otherwise) const {
  const Setting* child = find(name);
  return child != nullptr ? child->text() : std::string(otherwise);
}

std::string Setting::place() const {
  if (!file) return path;
  return path.empty() ? *file : fmt::format("{}:{}: {}", *file, line, path);
}

Place Setting::where() const {
  return file ? Place{*file, path.empty() ? 0 : line, path} : Place{.key = path};
}

Warning Setting::warning(std::string_view remark) const {
  return {fmt::format("{} {}", place(), remark), where()};
}

void Setting::fail(std::string_view problem) const {
  const std::string start = place();
  throw InputError(fmt::format("{}{}{}", start, start.empty() ? "" : ": ", problem), where());
}

void Setting::must_be(std::string_view rule) const {
  throw InputError(fmt::format("{} is {}, but it must be {}", place(), shown(*this), rule),
                   where());
}

}  // namespace gumshoe::jobs
