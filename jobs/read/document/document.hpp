#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/error.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/source_file.hpp"
#include "jobs/read/text/spellings.hpp"

namespace gumshoe::jobs {

/// One value of a scenario, with its place in the file and the digits that it was typed with.
/// Tables keep the user's order. Every getter throws InputError for a value of the wrong type.
struct Setting {
  enum class Type { table, list, text, number, flag, date };

  Type type = Type::table;
  std::string key;   ///< in its table
  std::string path;  ///< as messages name it: "inputs.rho.half_width", or "--pilot"
  std::shared_ptr<const std::string> file;  ///< null for what the command line gave
  std::size_t line = 0;
  std::size_t column = 0;
  std::string typed;      ///< a text, or any other single value as it was written
  PrintedNumber printed;  ///< a date is in days from 1970-01-01; a flag is 0 or 1
  std::vector<Setting> children;

  static Setting of_text(std::string text);
  static Setting of_number(double number);
  static Setting of_flag(bool flag);

  /// Puts `value` under `name` in this table, in place of what was there.
  Setting& set(std::string_view name, Setting value);

  [[nodiscard]] const Setting* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// For a key that is required.
  [[nodiscard]] const Setting& at(std::string_view name) const;
  /// An empty table if the key is absent.
  [[nodiscard]] const Setting& table_or_empty(std::string_view name) const;
  /// Refuses any other key, and suggests the near one.
  void allow_keys(const std::vector<std::string>& names) const;

  /// The entries of a table.
  [[nodiscard]] const std::vector<Setting>& entries() const;
  /// The items of a list.
  [[nodiscard]] const std::vector<Setting>& items() const;
  /// An exact number, such as k, r or dof. Measured ones go through Context::measured.
  /// Never NaN, but it may be infinite.
  [[nodiscard]] double number() const;
  [[nodiscard]] double finite_number() const;
  /// 1e7 counts as a whole number.
  [[nodiscard]] std::uint64_t whole_number(std::uint64_t least, std::uint64_t most) const;
  [[nodiscard]] bool flag() const;
  /// Days from 1970-01-01.
  [[nodiscard]] double date() const;
  [[nodiscard]] const std::string& text() const;
  /// A text, or a number as it was typed: points and loops may be called 10.
  [[nodiscard]] const std::string& name() const;
  /// A list of names, or one name.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Which of `choices` the text is.
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& choices) const;

  [[nodiscard]] std::optional<double> number_if(std::string_view name) const;
  [[nodiscard]] bool flag_or(std::string_view name, bool otherwise) const;
  [[nodiscard]] std::string text_or(std::string_view name, std::string_view otherwise) const;

  /// "mass.toml:5: inputs.rho"
  [[nodiscard]] std::string place() const;
  /// The same, as fields.
  [[nodiscard]] Place where() const;
  /// "mass.toml:5: inputs.rho REMARK"
  [[nodiscard]] Warning warning(std::string_view remark) const;
  /// Throws InputError: "mass.toml:5: inputs.rho: PROBLEM".
  [[noreturn]] void fail(std::string_view problem) const;
  /// Throws InputError: "mass.toml:5: inputs.rho.u is -1, but it must be RULE".
  [[noreturn]] void must_be(std::string_view rule) const;
};

/// Gives each name one spelling throughout the document's keys and texts.
Spellings unify_spellings(Setting& document);

/// Reads TOML in any encoding that decode_text() reads. Throws InputError.
Setting read_document(const SourceFile& file, std::vector<std::string>& notes,
                      std::vector<Warning>* warnings = nullptr);

/// Warns of each list under `setting` whose numbers seem to have decimal commas, which TOML takes
/// for separators.
void warn_of_decimal_commas(const Setting& setting, std::vector<Warning>& warnings);

}  // namespace gumshoe::jobs
