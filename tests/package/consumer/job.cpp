#include <cstdio>
#include <gumshoe/job.hpp>

int main() {
  gumshoe::Job job{gumshoe::Verb::compare, {"results.csv"}, {{"trials", "1e5"}}};
  job.files.memory["results.csv"] = "lab,value,u\nA,0,1\nB,4,2\nC,2,2\n";
  try {
    const gumshoe::Report report = gumshoe::run(job);
    std::printf("reference %.3f, u = %.3f\n", report.number("references[0].value").value_or(0),
                report.number("references[0].u").value_or(0));
    for (const gumshoe::Finding& finding : report.findings()) std::puts(finding.text.c_str());
  } catch (const gumshoe::InputError& error) {
    std::printf("line %zu: %s\n", error.place().line, error.what());
    return 2;
  }
}
