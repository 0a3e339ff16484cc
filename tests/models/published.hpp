#pragma once

#include <string>
#include <vector>

#include "gumshoe/link.hpp"

// Results of published comparisons.
namespace gumshoe::test {

/// PCB 28 in CCQM-K25 (Schantz and Wise, 2004).
Comparison pcb28();

/// EURAMET.EM-K5.2018 at 120 V and power factor 1.
Comparison k5();
struct PublishedDoe {
  std::string lab;
  double d, expanded, linked_d, linked_expanded;
};
std::vector<PublishedDoe> k5_does();

/// CCEM-K8.1 for the ratio `volts`/10 V, from the pilot's raw readings or the report's corrected
/// ones.
Comparison k8_1(int volts, bool raw);
Link k8_1_link(int volts, bool raw);

/// EUROMET.EM-K8 to CCEM-K8.
Link k8_link(int volts);

/// EUROMET.M.P-K4 to CCM.P-K7 at 10 MPa, with the linking laboratories and CEM.
Link pressure_link(double r);

}  // namespace gumshoe::test
