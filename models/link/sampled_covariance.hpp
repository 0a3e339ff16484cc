#pragma once

#include <optional>
#include <vector>

#include "models/quantities/outputs.hpp"

namespace gumshoe::models {

/// By a short simulation of its own, in this process, so that every rank and every shard builds the
/// same graph from it. Empty if the forms are too many or one has no variance.
std::optional<Matrix> sampled_covariance(const Workspace& workspace,
                                         const std::vector<LinearForm>& forms, RunOptions options);

}  // namespace gumshoe::models
