#include <cstdlib>
#include <functional>
#include <new>

#include "app/serve/serve.hpp"
#include "app/signals.hpp"
#include "app/terminal.hpp"
#include "app/verbs.hpp"

namespace {

using namespace gumshoe;

engine::Outcome outcome_of(const std::function<int()>& work) {
  try {
    return {work()};
  } catch (const InputError& error) {
    return {app::kBadInput, error.what()};
  } catch (const std::bad_alloc&) {
    return {app::kFailed, "out of memory"};
  } catch (const std::exception& error) {
    return {app::kFailed, error.what()};
  }
}

[[noreturn]] void end_without_mpi(const std::string& message) {
  app::print_message("error", message);
  std::_Exit(app::kBadInput);
}

}  // namespace

int main(int argc, char** argv) {
  app::ignore_write_signals();
  engine::Cluster cluster;
  const engine::Outcome own = outcome_of([&]() -> int {
    if (argc > 1 && argv[1] == std::string_view("serve"))
      return app::serve::carry_out({argv, argv + argc});
    const auto needs_all = [&] { return app::needs_all_tasks({argv, argv + argc}); };
    cluster = engine::Cluster::join(needs_all, end_without_mpi);
    return app::carry_out(app::parse_arguments({argv, argv + argc}), cluster);
  });
  const bool leads = cluster.rank() == 0;
  const engine::Outcome outcome = cluster.finish(own);
  if (leads && !outcome.message.empty()) app::print_message("error", outcome.message);
  return outcome.status;
}
