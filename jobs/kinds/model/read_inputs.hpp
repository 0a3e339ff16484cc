#pragma once

#include "jobs/kinds/model/read_model.hpp"

namespace gumshoe::jobs {

/// Adds [inputs] to the model and to `names`, with the sets of [[simultaneous]].
void read_inputs(const Setting& document, Names& names, LabelledModel& read, Context& context);

/// Adds the parameters of each of [fits].
void read_fits(const Setting& document, Names& names, LabelledModel& read, Context& context);

/// The `unit` and `description` of an entry.
Labels labels_of(const Setting& entry);
/// Refuses a key of the whole file that has slipped under a heading.
void refuse_misplaced_keys(const Setting& entry);

}  // namespace gumshoe::jobs
