#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "gumshoe/error.hpp"
#include "jobs/read/table/table.hpp"

namespace gumshoe::testing {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

inline jobs::Table results(const std::string& bytes, const jobs::TableOptions& options = {}) {
  return jobs::read_results_table({"t.csv", bytes}, {}, options);
}

/// The message of the InputError that `read` throws.
template <class Read>
std::string refusal_of(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

inline std::string refusal(const std::string& bytes, const jobs::TableOptions& options = {}) {
  return refusal_of([&] { results(bytes, options); });
}

inline Numbers numbers(const jobs::Table& table, const char* column) {
  Numbers found;
  for (const jobs::Row& row : table.rows) found.push_back(table.cell(row, column).number.value);
  return found;
}

inline Texts texts(const jobs::Table& table, const char* column) {
  Texts found;
  for (const jobs::Row& row : table.rows) found.push_back(table.cell(row, column).text);
  return found;
}

inline Numbers standard_u(const jobs::Table& table) {
  Numbers u = numbers(table, "u");
  const Numbers k = numbers(table, "k");
  for (std::size_t i = 0; i < u.size(); ++i) u[i] /= k[i];
  return u;
}

inline ::testing::AssertionResult says(const std::string& message, const std::string& part) {
  if (message.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << message;
}

inline ::testing::AssertionResult says(const Texts& messages, const std::string& part) {
  std::string all;
  for (const std::string& message : messages) all += message + '\n';
  return says(all, part);
}

inline ::testing::AssertionResult says(const std::vector<Warning>& warnings,
                                       const std::string& part) {
  Texts texts;
  for (const Warning& warning : warnings) texts.push_back(warning.text);
  return says(texts, part);
}

}  // namespace gumshoe::testing
