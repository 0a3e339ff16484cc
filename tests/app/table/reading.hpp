#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "app/table/table.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::testing {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

inline app::Table results(const std::string& bytes, const app::TableOptions& options = {}) {
  return app::read_results_table({"t.csv", bytes}, {}, options);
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

inline std::string refusal(const std::string& bytes, const app::TableOptions& options = {}) {
  return refusal_of([&] { results(bytes, options); });
}

inline Numbers numbers(const app::Table& table, const char* column) {
  Numbers found;
  for (const app::Row& row : table.rows) found.push_back(table.cell(row, column).number.value);
  return found;
}

inline Texts texts(const app::Table& table, const char* column) {
  Texts found;
  for (const app::Row& row : table.rows) found.push_back(table.cell(row, column).text);
  return found;
}

inline Numbers standard_u(const app::Table& table) {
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

}  // namespace gumshoe::testing
