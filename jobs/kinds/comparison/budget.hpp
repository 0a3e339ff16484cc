#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/comparison/rows.hpp"

// The uncertainty that a row states: one figure, or a budget of components.
namespace gumshoe::jobs {

/// From `u`, or from `U` with `k`. Empty if the row has neither.
std::optional<double> read_u(const Setting& row, const Context& context);
/// The row { u = ... } that a bare number stands for.
Setting row_of_u(const Setting& u);
/// Infinite unless the row has `dof`.
double read_dof(const Setting& row);

/// The rows under `budgets`: point, lab, loop, component, and its distribution.
Rows read_budgets(const Setting& settings, Context& context, const std::string& unit = "");

/// The components of the laboratory in `row`: its inline `budget`, then its rows of `budgets`.
std::vector<Component> read_budget(const Setting& row, const RowList& budgets, Context& context);

/// Columns for a value with its distribution, after `first`.
std::vector<Column> value_columns(std::vector<Column> first);
/// The distribution in a row with such columns.
Distribution read_value(const Setting& row, const Context& context);

}  // namespace gumshoe::jobs
