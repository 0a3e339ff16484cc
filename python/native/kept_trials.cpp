#include "python/native/kept_trials.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "gumshoe/error.hpp"

namespace gumshoe::python {
namespace {

[[noreturn]] void refuse_samples(double bytes, std::string_view obstacle) {
  throw InputError(
      fmt::format("samples=True needs {:.3g} GB of memory or more, and {}. Write the samples to a "
                  "file with samples=\"samples.h5\", or run fewer trials",
                  bytes / 1e9, obstacle),
      {.key = "--samples"});
}

}  // namespace

void KeptTrials::begin_simulation(const std::string& name, const std::vector<std::string>& outputs,
                                  const std::vector<std::string>& inputs) {
  first_open_ = columns_.size();
  const std::string group = name.empty() ? "" : name + "/";
  for (const std::string& output : outputs) columns_.push_back({group + output, false});
  for (const std::string& input : inputs) columns_.push_back({group + input, true});
}

void KeptTrials::begin_stage(std::uint64_t trials) {
  double bytes = 0;
  for (std::size_t i = 0; i < columns_.size(); ++i)
    bytes += static_cast<double>((i < first_open_ ? columns_[i].size : trials) * sizeof(double));
  if (bytes > most_bytes_)
    refuse_samples(bytes, fmt::format("only {:.3g} GB can be spared", most_bytes_ / 1e9));
  for (Column& column : std::span(columns_).subspan(first_open_)) {
    void* grown = std::realloc(column.values.get(), trials * sizeof(double));
    if (grown == nullptr) refuse_samples(bytes, "the system does not grant that");
    std::ignore = column.values.release();
    column.values.reset(static_cast<double*>(grown));
    column.size = trials;
  }
}

void KeptTrials::write(std::size_t column, std::uint64_t first, std::span<const double> values) {
  std::ranges::copy(values, columns_[first_open_ + column].values.get() + first);
}

}  // namespace gumshoe::python
