#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/evaluation/validation.hpp"
#include "engine/matrix/spectrum.hpp"
#include "jobs/kinds/model/conclusions/conclusions.hpp"

namespace gumshoe::jobs {
namespace {

// An output that the others explain to this part of its variance adds no dimension.
constexpr double kLeastEigenvalue = 1e-9;

// Sums up the comparisons of single figures, each with its Monte Carlo error allowed for.
class JointTest {
 public:
  explicit JointTest(int digits) : digits_(digits) {}

  [[nodiscard]] double tolerance(double figure) const {
    return engine::numerical_tolerance(figure, digits_);
  }

  // Without a standard error, a figure is taken as good to 3 % of `scale`.
  void compare(const char* what, double distance, Figure se, double tolerance, double scale) {
    const double error = se.value_or(0.03 * scale);
    if (distance + 2 * error > tolerance) open_ = true;
    if (distance - 3 * error > tolerance && std::ranges::count(failed_, what) == 0)
      failed_.emplace_back(what);
  }
  void leave_open() { open_ = true; }

  [[nodiscard]] const std::vector<std::string>& failed() const { return failed_; }
  [[nodiscard]] Verdict verdict() const {
    return !failed_.empty() ? Verdict::not_validated
           : open_          ? Verdict::undecided
                            : Verdict::validated;
  }

 private:
  int digits_;
  bool open_ = false;
  std::vector<std::string> failed_;
};

std::ptrdiff_t rank_of(const std::vector<double>& eigenvalues) {
  return std::ranges::count_if(eigenvalues, [](double x) { return x > kLeastEigenvalue; });
}

// False if a figure is missing.
bool compare_outputs(const Json& result, JointTest& test) {
  for (const Json& output : json_at(result, "outputs")) {
    const Figure u = number_at(output, "gum.u");
    const Figure sampled = number_at(output, "mc.u");
    if (!u || !sampled || number_at(output, "mc.non_finite") > 0) return false;
    const double tolerance = test.tolerance(*u > 0 ? *u : *sampled);
    const double shift =
        number_at(output, "gum.value").value_or(0) - number_at(output, "mc.mean").value_or(0);
    test.compare("estimates", std::abs(shift), number_at(output, "mc.se.mean"), tolerance,
                 *sampled);
    test.compare("uncertainties", std::abs(*u - *sampled), number_at(output, "mc.se.u"), tolerance,
                 *sampled);
  }
  return true;
}

const Json* least_alike_pair(const Json& result) {
  const JsonList pairs = items_at(result, "correlations");
  return *std::ranges::max_element(pairs, {}, [](const Json* pair) {
    return std::abs(number_at(*pair, "gum").value_or(0) - number_at(*pair, "mc").value_or(0));
  });
}

}  // namespace

Json joint_validation_json(const Json& result) {
  const JsonList pairs = items_at(result, "correlations");
  const std::size_t n = json_at(result, "outputs").size();
  if (pairs.empty() || pairs.size() != n * (n - 1) / 2) return nullptr;
  JointTest test(static_cast<int>(std::clamp(number_at(result, "digits").value_or(2), 1.0, 6.0)));
  Json json = {{"verdict", verdict_name(Verdict::not_applicable)},
               {"failed", Json::array()},
               {"d_eigenvalue", nullptr},
               {"d_k", nullptr}};
  if (!compare_outputs(result, test)) return json;

  engine::SquareMatrix gum(n, std::vector<double>(n, 1));
  engine::SquareMatrix sampled = gum;
  double variance = 0;  // bounds that of any eigenvalue
  for (std::size_t i = 0, at = 0; i < n; ++i) {
    for (std::size_t j = i + 1; j < n; ++j, ++at) {
      const double r = sampled[i][j] = sampled[j][i] = number_at(*pairs[at], "mc").value_or(0);
      gum[i][j] = gum[j][i] = number_at(*pairs[at], "gum").value_or(0);
      const double se = number_at(*pairs[at], "mc_se").value_or(r == 0 ? 0 : 0.03 * (1 - r * r));
      variance += 2 * se * se;
      // An eigenvalue does not see the sign of r.
      test.compare("correlations", std::abs(gum[i][j] - r), se, test.tolerance(1), 0);
    }
  }
  const std::vector<double> of_gum = engine::eigenvalues(gum);
  const std::vector<double> of_trials = engine::eigenvalues(sampled);
  const double d_eigenvalue = std::abs(of_gum.back() - of_trials.back());
  test.compare("correlations", d_eigenvalue, std::sqrt(variance), test.tolerance(of_gum.back()), 0);
  json["d_eigenvalue"] = d_eigenvalue;

  const Figure k = number_at(result, "regions.ellipsoid.gum_k");
  const Figure k_sampled = number_at(result, "regions.ellipsoid.mc_k");
  // Where one output is a curved function of the others, the two ellipsoids differ in dimension.
  if (k && k_sampled && rank_of(of_gum) == rank_of(of_trials)) {
    test.compare("coverage factors", std::abs(*k - *k_sampled),
                 number_at(result, "regions.ellipsoid.mc_k_se"), test.tolerance(*k), *k);
    json["d_k"] = std::abs(*k - *k_sampled);
  }
  json["verdict"] = verdict_name(test.verdict());
  json["failed"] = test.failed();
  return json;
}

void add_joint_finding(Findings& findings, const Json& result) {
  const std::string verdict = text_at(result, "regions.validation.verdict");
  const auto has = [&](auto holds) { return std::ranges::any_of(findings, holds); };
  const bool all_well = !has([](const Finding& finding) { return finding.level != Level::ok; });
  if (verdict == "validated" && all_well) {
    findings.push_back(
        {Level::ok, "joint-validated",
         "The GUM result also holds for the outputs together (JCGM 102, clause 8)."});
  }
  if (verdict != "not validated" || has([](const Finding& finding) {
        return finding.code == "branch-cut" || finding.code == "rounding-error";
      }))
    return;
  const JsonList failed = items_at(result, "regions.validation.failed");
  const auto fails = [&](const char* what) {
    return std::ranges::any_of(failed, [&](const Json* one) { return *one == what; });
  };
  const Json& pair = *least_alike_pair(result);
  const double r = number_at(pair, "gum").value_or(0);
  const double r_sampled = number_at(pair, "mc").value_or(0);
  const bool by_r = fails("correlations") && std::abs(r - r_sampled) > 0.1;
  // What is wrong with one output alone has been said.
  const bool by_k_alone = failed.size() == 1 && fails("coverage factors");
  if (!by_r && has([&](const Finding& finding) {
        if (finding.code != "not-validated") return finding.code == "u-differs";
        return !by_k_alone || !ValidationGap{.share = finding.figures.at("share")}.slight();
      }))
    return;
  Finding finding{
      by_r && std::abs(r - r_sampled) > 0.3 ? Level::problem : Level::caution,
      "joint-not-validated",
      "Taken together, the outputs' GUM result is not validated (JCGM 102, clause 8): "};
  if (fails("correlations")) {
    finding.figures = {{"gum_r", r}, {"mc_r", r_sampled}};
    finding.text +=
        fmt::format("it gives r({}, {}) = {}, and the trials give {}.", text_at(pair, "first"),
                    text_at(pair, "second"), fixed(r, 3), fixed(r_sampled, 3));
  } else if (fails("coverage factors")) {
    const double k = number_at(result, "regions.ellipsoid.gum_k").value_or(0);
    const double k_sampled = number_at(result, "regions.ellipsoid.mc_k").value_or(0);
    finding.figures = {{"gum_k", k}, {"mc_k", k_sampled}};
    finding.text +=
        fmt::format("the coverage factor of its ellipsoid is {}, and that of the trials {}.",
                    fixed(k, 2), fixed(k_sampled, 2));
  } else {
    finding.text +=
        "its regions assume Gaussian outputs, and the trials' means or standard deviations differ "
        "from its own, as few degrees of freedom make them do.";
  }
  const bool trusted = !has([](const Finding& other) {
    return other.level != Level::ok && other.code != "not-validated" && !other.subjects.empty();
  });
  finding.text += fmt::format(
      " This matters only where they are used together{}.",
      trusted ? ": there, take the Monte Carlo uncertainties, correlations and regions" : "");
  findings.push_back(std::move(finding));
}

}  // namespace gumshoe::jobs
