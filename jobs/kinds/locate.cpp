#include "jobs/kinds/address.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <set>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

const Json* member(const Json& json, const std::string& key) {
  const auto found = json.find(key);
  return found != json.end() ? &*found : nullptr;
}

std::optional<std::size_t> index_in(const Json& json, std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  const bool valid = error == std::errc() && end == text.data() + text.size();
  return valid && json.is_structured() && index < json.size() ? std::optional(index) : std::nullopt;
}

// Whether an entry's first texts, joined by commas, are `names`.
bool is_called(const Json& entry, std::string_view names) {
  if (!entry.is_object()) return false;
  for (const Json& field : entry) {
    if (!field.is_string()) continue;
    const auto& name = field.get_ref<const std::string&>();
    if (names == name) return true;
    if (!names.starts_with(name + ',')) return false;
    names.remove_prefix(std::min(names.size(), names.find_first_not_of(' ', name.size() + 1)));
  }
  return false;
}

std::string choices(std::string_view wanted, const std::vector<std::string>& names) {
  constexpr std::size_t kShown = 24;
  std::string advice = suggestion(wanted, names);
  if (!advice.empty() || names.empty()) return advice;
  for (std::size_t i = 0; i < std::min(kShown, names.size()); ++i) {
    advice += (i == 0 ? " There are: " : ", ") + names[i];
  }
  return names.size() > kShown ? advice + ", …" : advice;
}

// Walks down a result. After a wrong turn every further move does nothing.
class Walk {
 public:
  Walk(const Json& result, const Scope& scope) : at_(&result), scope_(&scope) {}

  [[nodiscard]] bool has(const std::string& key) const { return member(*at_, key) != nullptr; }

  void enter_key(const std::string& key) {
    if (at_->is_array()) enter_by_scope();
    if (!problem_.empty()) return;
    const Json* next = member(*at_, key);
    if (next == nullptr) return stop(fmt::format("there is no '{}'.{}", key, choices(key, keys())));
    se_ = member(*at_, key + "_se");
    if (const Json* errors = member(*at_, "se"); se_ == nullptr && errors != nullptr) {
      se_ = key == "probability" ? errors : member(*errors, key);
    }
    last_key_ = key;
    at_ = next;
  }

  void enter_brackets(const std::string& text) {
    if (!problem_.empty()) return;
    const auto called = [&](const Json& entry) { return is_called(entry, text); };
    const auto matches = at_->is_array() ? std::count_if(at_->begin(), at_->end(), called) : 0;
    if (matches > 1) return stop(fmt::format("several of '{}' are called '{}'", last_key_, text));
    if (matches == 1) {
      at_ = &*std::find_if(at_->begin(), at_->end(), called);
    } else if (const auto index = index_in(*at_, text); index && !has(text)) {
      at_ = &*std::next(at_->begin(), static_cast<std::ptrdiff_t>(*index));
      se_ = se_ != nullptr ? &json_at(*se_, text) : nullptr;
    } else if (at_->is_object()) {
      enter_key(text);
    } else if (!at_->is_null()) {
      stop(fmt::format("'{}' has no entry [{}]", last_key_, text));
    }
  }

  // For outputs and events, which are kept by name.
  void enter_named(const std::string& key) {
    enter_key(key + "s");
    if (!problem_.empty()) return;
    used_.insert(key);
    if (scope_->contains(key)) return enter_key(scope_->at(key));
    if (at_->size() == 1) return enter_key(at_->begin().key());
    stop(fmt::format("say which '{}'.{}", key, choices("", keys())));
  }

  void enter_by_scope() {
    if (!problem_.empty()) return;
    std::vector<const Json*> matches;
    matches.reserve(at_->size());
    for (const Json& entry : *at_) matches.push_back(&entry);
    for (const auto& [key, name] : *scope_) {
      if (key == "point" && used_.contains(key)) continue;
      if (!narrow(matches, key, name)) return;
    }
    if (matches.size() != 1) {
      return stop(fmt::format("'{}' has {} entries: say which", last_key_, matches.size()));
    }
    at_ = matches[0];
  }

  Located end() {
    for (const auto& [key, name] : *scope_) {
      if (!used_.contains(key)) stop(fmt::format("it does not belong to any '{}'", key));
    }
    if (at_->is_array()) stop(fmt::format("it is a list: name an entry, as in {}[0]", last_key_));
    if (at_->is_object()) stop("it holds several figures." + choices("", keys()));
    if (!problem_.empty()) return {.problem = problem_};
    return {at_, se_};
  }

 private:
  bool narrow(std::vector<const Json*>& entries, const std::string& key, const std::string& name) {
    const std::string field = key == "point" && last_key_ == "points" ? "name" : key;
    std::vector<std::string> names;
    std::vector<const Json*> kept;
    for (const Json* entry : entries) {
      const Json* value = member(*entry, field);
      if (value != nullptr && value->is_string() && value->get_ref<const std::string&>() == name) {
        kept.push_back(entry);
      }
    }
    if (!kept.empty()) {
      entries = std::move(kept);
      used_.insert(key);
      return true;
    }
    for (const Json* entry : entries) {
      if (member(*entry, field) != nullptr) names.push_back(text_at(*entry, field));
    }
    if (!names.empty())
      stop(fmt::format("there is no {} '{}'.{}", key, name, choices(name, names)));
    return names.empty();
  }

  [[nodiscard]] std::vector<std::string> keys() const {
    std::vector<std::string> all;
    if (!at_->is_object()) return all;
    for (const auto& entry : at_->items()) all.push_back(entry.key());
    return all;
  }

  void stop(const std::string& problem) {
    if (problem_.empty()) problem_ = problem;
  }

  const Json* at_;
  const Json* se_ = nullptr;
  const Scope* scope_;
  std::set<std::string> used_;
  std::string last_key_;
  std::string problem_;
};

void go_to_start(Walk& walk, const Scope& scope, const std::string& first) {
  if (scope.contains("point") || (walk.has("points") && !walk.has(first))) {
    walk.enter_key("points");
    walk.enter_by_scope();
  } else if (scope.contains("output") || scope.contains("event") || !walk.has(first)) {
    walk.enter_named(scope.contains("event") || first == "probability" ? "event" : "output");
  }
  if (walk.has(first)) return;
  const bool of_quantity = first == "gum" || first == "mc" || first == "exact" ||
                           first == "validation" || first == "u_scatter";
  if (scope.contains("lab") && walk.has("labs")) {
    walk.enter_key("labs");
  } else if (scope.contains("input")) {
    walk.enter_key("gum");
    walk.enter_key("budget");
  } else if (walk.has("references") && (of_quantity || scope.contains("loop"))) {
    walk.enter_key("references");
  }
}

}  // namespace

Located locate(const Json& result, const Address& address) {
  Walk walk(result, address.scope);
  go_to_start(walk, address.scope, address.steps[0].text);
  for (const PathStep& step : address.steps) {
    if (step.bracketed) {
      walk.enter_brackets(step.text);
    } else {
      walk.enter_key(step.text);
    }
  }
  return walk.end();
}

}  // namespace gumshoe::jobs
