#pragma once

#include "app/arguments.hpp"
#include "engine/cluster/cluster.hpp"

namespace gumshoe::app {

enum Status { kDone = 0, kDisagreement = 1, kBadInput = 2, kFailed = 3 };

/// False for a command that means the same in each of several tasks that cannot reach each other.
bool needs_all_tasks(const std::vector<std::string>& command);

/// Does what the arguments ask, on every rank. Throws InputError or RunError.
Status carry_out(const Arguments& arguments, engine::Cluster& cluster);

}  // namespace gumshoe::app
