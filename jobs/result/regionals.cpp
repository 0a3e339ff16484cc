#include "jobs/result/regionals.hpp"

#include <algorithm>

namespace gumshoe::jobs {

std::vector<RegionalPoints> regionals_of(const Json& result) {
  std::vector<RegionalPoints> regionals;
  for (const Json* first : items_at(result, "points")) {
    JsonList all = items_at(*first, "other_regionals");
    all.insert(all.begin(), first);
    for (const Json* point : all) {
      const std::string name = text_at(*point, "comparison");
      auto own = std::ranges::find(regionals, name, &RegionalPoints::name);
      if (own == regionals.end()) own = regionals.insert(own, {name});
      own->points.push_back(point);
      own->cipm.push_back(&json_at(*first, "cipm"));
    }
  }
  return regionals;
}

JsonList cipm_points_of(const Json& result) {
  JsonList points;
  for (const Json* point : items_at(result, "points")) {
    if (!items_at(*point, "cipm.labs").empty()) points.push_back(&json_at(*point, "cipm"));
  }
  return points;
}

}  // namespace gumshoe::jobs
