#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/read/document/document.hpp"

// What scenarios and results call the settings of the models. Each list is in its enum's order.
namespace gumshoe::jobs {

inline std::vector<std::string> names_of(Reference /*unused*/) {
  return {"weighted-mean", "mean", "median", "dersimonian-laird",
          "mandel-paule",  "reml", "pilot",  "given"};
}
inline std::vector<std::string> names_of(ExclusionRule /*unused*/) {
  return {"none", "en", "mad", "largest-consistent-subset"};
}
inline std::vector<std::string> names_of(Exclusion::Reason /*unused*/) {
  return {"include", "en", "mad", "largest-consistent-subset"};
}
inline std::vector<std::string> names_of(LoopCovariance /*unused*/) {
  return {"means", "readings"};
}
inline std::vector<std::string> names_of(Instability /*unused*/) {
  return {"gaussian", "student", "pooled"};
}
inline std::vector<std::string> names_of(Bilateral /*unused*/) {
  return {"automatic", "validated", "analytic", "none"};
}
inline std::vector<std::string> names_of(LinkMethod /*unused*/) {
  return {"full-covariance", "weighted-differences", "through-pilot", "difference-of-means",
          "given"};
}

template <class Choice>
std::string name_of(Choice choice) {
  return names_of(choice).at(static_cast<std::size_t>(choice));
}

/// Leaves `choice` as it is unless the settings have `key`.
template <class Choice>
void read_choice(const Setting& settings, std::string_view key, Choice& choice) {
  if (const Setting* found = settings.find(key)) {
    choice = static_cast<Choice>(found->choice(names_of(choice)));
  }
}

}  // namespace gumshoe::jobs
