#pragma once

#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "gumshoe/error.hpp"

namespace gumshoe::models {

using Matrix = std::vector<std::vector<double>>;

constexpr double square(double x) {
  return x * x;
}

/// Whether a degree of equivalence exceeds its expanded uncertainty.
constexpr bool is_discrepant(double en) {
  return en > 1 || en < -1;
}

/// The upper one of two middle values.
inline double middle_value(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

template <class T>
bool contains(const std::vector<T>& list, const T& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

/// Two words with a space between them; either may be empty.
inline std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + " " + second;
}

/// " in loop 'A'", or nothing for the unnamed loop.
inline std::string in_loop(const std::string& loop) {
  return loop.empty() ? "" : " in loop '" + loop + "'";
}

/// Says where an error is: at a row if the caller named one, else at the measurement point.
class Refuser {
 public:
  explicit Refuser(const std::string& point, const std::string& comparison = "")
      : place_(point.empty() ? "" : "point '" + point + "'") {
    if (!comparison.empty()) place_ += (point.empty() ? "" : ", ") + comparison + " comparison";
  }

  [[noreturn]] void operator()(const std::string& cause, const std::string& row = "") const {
    const std::string& place = row.empty() ? place_ : row;
    throw InputError(place.empty() ? cause : place + ": " + cause, fields_of(row));
  }

 private:
  // "results.csv:12"
  static Place fields_of(const std::string& row) {
    const std::size_t colon = row.rfind(':');
    if (colon == std::string::npos) return {.file = row};
    Place place{row.substr(0, colon)};
    const char* end = row.data() + row.size();
    return std::from_chars(row.data() + colon + 1, end, place.line).ptr == end ? place : Place{row};
  }

  std::string place_;
};

}  // namespace gumshoe::models
