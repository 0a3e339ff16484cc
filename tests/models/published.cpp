#include "tests/models/published.hpp"

#include <cmath>

namespace gumshoe::test {
namespace {

std::vector<Component> budget(const std::vector<std::pair<double, double>>& u_and_dof) {
  std::vector<Component> components;
  components.reserve(u_and_dof.size());
  for (const auto& [u, dof] : u_and_dof) {
    components.push_back({std::to_string(components.size()), Distribution::student(0, u, dof)});
  }
  return components;
}

struct DividerRatio {
  struct Reading {
    double day, value, temperature, humidity, corrected;
  };
  std::vector<Reading> pilot;
  double c_t, u_c_t, c_h, u_c_h;
  double pilot_u_a, pilot_dof_a, pilot_u_b;
  double value, u_a, u_b, dof;
};

DividerRatio divider_ratio(int volts) {
  if (volts == 1000) {
    return {{{1, 2.799, 21.9, 58.0, 2.790},
             {14, 2.629, 23.1, 50.0, 2.639},
             {50, 2.749, 23.0, 50.5, 2.758},
             {85, 2.911, 23.1, 58.2, 2.934},
             {113, 2.835, 22.2, 33.0, 2.796},
             {148, 2.962, 22.1, 34.8, 2.923},
             {153, 3.047, 22.7, 38.8, 3.029},
             {155, 2.970, 22.7, 34.8, 2.947},
             {242, 3.247, 22.6, 29.8, 3.214},
             {249, 3.152, 22.6, 32.2, 3.123},
             {257, 3.195, 22.8, 48.8, 3.195}},
            -0.0259,
            0.0155,
            -0.0015,
            0.0013,
            0.053,
            25,
            0.104,
            3.340,
            0.029,
            0.155,
            13666};
  }
  if (volts == 100) {
    return {{{1, 1.794, 21.9, 58.0, 1.683},
             {14, 1.654, 22.9, 49.9, 1.690},
             {50, 1.704, 22.9, 52.0, 1.749},
             {85, 1.768, 23.0, 58.9, 1.906},
             {113, 2.019, 22.1, 31.4, 1.706},
             {148, 2.270, 22.1, 35.6, 1.993},
             {153, 2.184, 22.6, 38.6, 2.040},
             {155, 2.107, 22.8, 34.6, 1.962},
             {242, 2.347, 22.6, 29.9, 2.129},
             {249, 2.257, 22.6, 32.4, 2.063},
             {257, 2.181, 22.8, 48.4, 2.164}},
            -0.2135,
            0.0140,
            -0.0095,
            0.0012,
            0.043,
            14,
            0.095,
            1.937,
            0.011,
            0.116,
            79406};
  }
  if (volts == 300) {
    return {{{1, 2.379, 21.9, 58.0, 2.268},
             {14, 2.042, 23.1, 50.0, 2.085},
             {50, 2.112, 23.0, 50.5, 2.149},
             {85, 2.257, 23.1, 58.2, 2.348},
             {113, 2.353, 22.2, 33.0, 2.154},
             {148, 2.601, 22.1, 34.8, 2.394},
             {153, 2.567, 22.7, 38.8, 2.483},
             {155, 2.495, 22.7, 34.8, 2.394},
             {242, 2.820, 22.6, 29.8, 2.672},
             {249, 2.722, 22.6, 32.2, 2.590},
             {257, 2.720, 22.8, 48.8, 2.702}},
            -0.1665,
            0.0172,
            -0.0055,
            0.0014,
            0.047,
            kInfiniteDof,
            0.104,
            2.503,
            0.023,
            0.154,
            kInfiniteDof};
  }
  return {{{1, 2.684, 21.9, 58.0, 2.743},
           {14, 2.748, 22.9, 49.9, 2.783},
           {50, 2.706, 22.9, 52.0, 2.755},
           {85, 2.896, 23.0, 58.9, 3.001},
           {113, 3.034, 22.1, 31.4, 2.902},
           {148, 3.222, 22.1, 35.6, 3.121},
           {153, 3.231, 22.6, 38.6, 3.170},
           {155, 3.146, 22.8, 34.6, 3.061},
           {242, 3.408, 22.6, 29.9, 3.282},
           {249, 3.304, 22.6, 32.4, 3.197},
           {257, 3.276, 22.8, 48.4, 3.293}},
          -0.0351,
          0.0119,
          -0.0075,
          0.0010,
          0.031,
          kInfiniteDof,
          0.112,
          3.12,
          0.007,
          0.102,
          kInfiniteDof};
}

std::vector<Condition> ambient(double temperature, double half_t, double humidity, double half_h) {
  return {{"T", Distribution::rectangular(temperature, half_t)},
          {"H", Distribution::rectangular(humidity, half_h)}};
}

}  // namespace

Comparison pcb28() {
  return {.measurements = {{"IRMM", "", 34.30, 1.03, 60},
                           {"KRISS", "", 32.90, 0.69, 4},
                           {"NARL", "", 34.53, 0.83, 18},
                           {"NIST", "", 32.42, 0.29, 2},
                           {"NMIJ", "", 31.90, 0.40, 13},
                           {"NRC", "", 35.80, 0.38, 60}}};
}

Comparison k5() {
  struct Row {
    const char* lab;
    const char* loop;
    double day, value, expanded;
  };
  const std::vector<Row> rows = {
      {"PTB", "A", 0, 10.2, 10.0},       {"GUM", "A", 9, -8.0, 53.0},
      {"PTB", "A", 36, 6.8, 10.0},       {"CMI", "A", 63, 6.2, 24.0},
      {"SMU", "A", 86, -1.5, 61.2},      {"BEV", "A", 126, -5.5, 58.7},
      {"INM", "A", 183, 18.0, 54.0},     {"PTB", "A", 231, 11.8, 10.0},
      {"TUBITAK", "A", 287, -8.7, 16.7}, {"SIQ", "A", 349, -1.2, 25.0},
      {"INRIM", "A", 386, 1.6, 15.1},    {"BIM", "A", 483, -15.8, 13.8},
      {"EIM", "A", 516, 8.0, 117.0},     {"PTB", "A", 560, 11.2, 10.0},
      {"UMTS", "A", 669, 4.1, 18.2},     {"PTB", "A", 706, 13.2, 10.0},
      {"PTB", "B", 0, -4.5, 10.0},       {"Trescal", "B", 33, 27.0, 32.0},
      {"PTB", "B", 42, -4.3, 10.0},      {"RISE", "B", 65, 2.7, 11.0},
      {"VTT", "B", 113, -4.4, 6.0},      {"Metrosert", "B", 128, -7.2, 44.6},
      {"VSL", "B", 186, 5.0, 11.0},      {"PTB", "B", 231, -4.5, 10.0},
      {"JV", "B", 301, -8.5, 28.0},      {"METAS", "B", 410, 0.5, 15.0},
      {"CEM", "B", 500, -4.4, 49.0},     {"LNE", "B", 539, 6.0, 25.9},
      {"PTB", "B", 566, -3.0, 10.0},     {"NPL", "B", 649, 18.6, 25.8},
      {"PTB", "B", 672, -4.1, 10.0}};
  Comparison comparison{.pilot = "PTB", .lab_correlation = 0.8, .exclusion = ExclusionRule::en};
  for (const Row& row : rows) {
    comparison.measurements.push_back({.lab = row.lab,
                                       .loop = row.loop,
                                       .value = row.value,
                                       .u = row.expanded / 2,
                                       .day = row.day});
  }
  return comparison;
}

std::vector<PublishedDoe> k5_does() {
  return {{"GUM", -17.61, 52.93, -22.19, 53.45},   {"CMI", -3.45, 23.85, -8.03, 24.98},
          {"SMU", -11.16, 61.14, -15.74, 61.59},   {"BEV", -15.09, 58.67, -19.67, 59.14},
          {"INM", 8.39, 53.93, 3.81, 54.44},       {"TUBITAK", -18.31, 18.20, -22.89, 18.88},
          {"PTB", 1.09, 7.67, -3.49, 9.60},        {"SIQ", -10.81, 24.86, -15.39, 25.95},
          {"INRIM", -8.01, 14.91, -12.59, 16.66},  {"BIM", -25.37, 15.61, -29.95, 16.41},
          {"EIM", -1.62, 116.95, -6.20, 117.19},   {"UMTS", -5.51, 18.00, -10.09, 19.48},
          {"Trescal", 28.80, 31.80, 24.22, 32.55}, {"RISE", 4.54, 10.41, -0.04, 11.01},
          {"VTT", -2.62, 4.84, -7.20, 8.46},       {"Metrosert", -5.40, 44.46, -9.98, 45.00},
          {"VSL", 6.80, 10.41, 2.22, 11.11},       {"JV", -6.71, 27.78, -11.29, 28.63},
          {"METAS", 2.34, 14.58, -2.24, 16.14},    {"CEM", -2.60, 48.90, -7.18, 49.39},
          {"LNE", 7.81, 25.66, 3.23, 25.74},       {"NPL", 20.45, 25.59, 15.86, 26.52}};
}

Comparison k8_1(int volts, bool raw) {
  const DividerRatio ratio = divider_ratio(volts);
  Comparison comparison{.pilot = "IEN", .lab_correlation = 1, .reference = Reference::pilot};
  comparison.standard = {.drift = true,
                         .slope_uncertainty = false,
                         .instability = Instability::student,
                         .influences = {{"T", 23, Distribution::normal(ratio.c_t, ratio.u_c_t)},
                                        {"H", 45, Distribution::normal(ratio.c_h, ratio.u_c_h)}},
                         .shared_coefficients = false,
                         .correction_dof = 2};
  for (const DividerRatio::Reading& reading : ratio.pilot) {
    comparison.measurements.push_back(
        {.lab = "IEN",
         .value = raw ? reading.value : reading.corrected,
         .budget = {{"A", Distribution::student(0, ratio.pilot_u_a, ratio.pilot_dof_a)},
                    {"B", Distribution::normal(0, ratio.pilot_u_b)}},
         .day = reading.day,
         .conditions = ambient(reading.temperature, 0.5, reading.humidity, 5),
         .corrected = !raw});
  }
  comparison.measurements.push_back({.lab = "CEM",
                                     .value = ratio.value,
                                     .u = std::hypot(ratio.u_a, ratio.u_b),
                                     .dof = ratio.dof,
                                     .day = 130,
                                     .conditions = ambient(23.9, 0.2, 38, 2)});
  return comparison;
}

Link k8_1_link(int volts, bool raw) {
  const bool high = volts == 1000;
  Link link{.regional = k8_1(volts, raw),
            .method = LinkMethod::through_pilot,
            .lab_correlation = 0,
            .common_components = {"B"}};
  Measurement pilot{.lab = "IEN", .budget = link.regional->measurements[0].budget};
  pilot.budget.push_back({"standard", Distribution::student(0, high ? 0.018 : 0.016, 22)});
  pilot.budget.push_back(
      {"ambient", high ? Distribution::student(0, 0.010, 3) : Distribution::student(0, 0.070, 12)});
  const Distribution reference =
      high ? Distribution::student(-0.048, 0.062, 11) : Distribution::student(-0.050, 0.083, 12);
  link.cipm = {
      .measurements = {pilot}, .loops = {{.reference = reference}}, .reference = Reference::given};
  return link;
}

Link k8_link(int volts) {
  Link link{.method = LinkMethod::weighted_differences, .apply = false};
  if (volts == 1000) {
    link.differences = {{"LCIE", 0.415, 0.717,
                         budget({{0.088, 6},
                                 {0.061, 19},
                                 {0.050, kInfiniteDof},
                                 {0.050, kInfiniteDof},
                                 {0.028, 3},
                                 {0.006, 2},
                                 {0.058, 2}})},
                        {"SP", -0.021, 0.225,
                         budget({{0.092, 22},
                                 {0.061, 19},
                                 {0.105, 4},
                                 {0.105, 4},
                                 {0.010, 3},
                                 {0.008, 2},
                                 {0.000, 2}})},
                        {"IEN", 0.048, 0.097,
                         budget({{0.018, 22},
                                 {0.013, 19},
                                 {0.053, 25},
                                 {0.053, 25},
                                 {0.010, 3},
                                 {0.012, 2},
                                 {0.000, 2}})}};
  } else {
    link.differences = {
        {"LCIE", 0.260, 0.069,
         budget({{0.063, 6},
                 {0.073, 19},
                 {0.035, kInfiniteDof},
                 {0.035, kInfiniteDof},
                 {0.019, 12},
                 {0.010, 3}})},
        {"SP", -0.039, 0.134,
         budget({{0.083, 22}, {0.073, 19}, {0.064, 3}, {0.064, 3}, {0.057, 12}, {0.010, 3}})},
        {"IEN", 0.050, 0.038,
         budget({{0.016, 22}, {0.015, 19}, {0.043, 14}, {0.043, 14}, {0.070, 12}, {0.012, 3}})}};
  }
  return link;
}

Link pressure_link(double r) {
  Link link{.method = LinkMethod::difference_of_means, .lab_correlation = r, .keep_cipm_doe = true};
  link.cipm = {.measurements = {{"NPL", "", -3.5, 11.5},
                                {"INRIM", "", 8.5, 11.5},
                                {"LNE", "", -3.7, 8.0},
                                {"PTB", "", 2.5, 11.0}},
               .reference = Reference::given};
  link.regional = {.measurements = {{"NPL", "", 1.2, 12.6},
                                    {"INRIM", "", -1.2, 13.9},
                                    {"LNE", "", 3.9, 8.5},
                                    {"PTB", "", -8.0, 11.6},
                                    {"CEM", "", -5.5, 7.9}},
                   .reference = Reference::given};
  return link;
}

}  // namespace gumshoe::test
