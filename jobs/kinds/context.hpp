#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/run/simulator.hpp"
#include "gumshoe/finding.hpp"
#include "jobs/read/files/data_files.hpp"

namespace gumshoe::jobs {

/// The part of a result that an audit or a study will read. The rest need not be worked out.
struct Focus {
  std::set<std::string, std::less<>> points;  ///< empty: all
  std::set<std::string, std::less<>> keys;    ///< every JSON key on the way to a wanted figure
};

/// The results that an exclusion rule dropped, for each place where one ran.
using Exclusions = std::map<std::string, std::vector<std::string>>;

/// All that one evaluation of a scenario draws on, and all that it reports beside its figures.
/// A scenario may be evaluated thousands of times side by side, each time with its own context.
class Context {
 public:
  Context(engine::Simulator& simulator, DataFiles& files, const Focus* focus = nullptr)
      : simulator_(&simulator), files_(&files), focus_(focus) {}

  [[nodiscard]] engine::Simulator& simulator() const { return *simulator_; }

  /// As read_table(), read_results_table() and read_matrix(), for the file that `name` holds.
  /// A table's notes and warnings become the evaluation's.
  const Table& table(const Setting& name, const std::vector<Column>& columns,
                     const TableOptions& options);
  const Table& results_table(const Setting& name, const std::vector<Column>& extra,
                             const TableOptions& options, bool needs_u = true);
  const LabelledMatrix& matrix(const Setting& name, const TableOptions& options);

  /// Every measured number passes through here, so that an audit can vary it within its last
  /// printed digit. One place gets one value in one evaluation, however often it is read.
  [[nodiscard]] double measured(const PrintedNumber& number, std::string_view file,
                                std::size_t line, std::size_t column) const;
  [[nodiscard]] double measured(const Setting& setting) const;
  [[nodiscard]] double measured(const Table& table, const Row& row, std::string_view column) const;
  /// The same for an uncertainty or a width: a printed zero never turns negative.
  [[nodiscard]] double measured_width(const Setting& setting) const;
  [[nodiscard]] double measured_width(const Table& table, const Row& row,
                                      std::string_view column) const;

  /// Takes the names that an exclusion rule drops at `where`, and returns those to drop. They
  /// differ only while an audit varies the data: it keeps the exclusions of the printed data.
  std::vector<std::string> settle_exclusions(const std::string& where,
                                             std::vector<std::string> excluded);

  [[nodiscard]] bool wants_point(std::string_view name) const;
  /// False if no figure under this JSON key will be read.
  [[nodiscard]] bool wants(std::string_view key) const;

  /// Repeats are dropped.
  void warn(const Warning& warning);
  /// For a warning that belongs to no one place.
  void warn(const std::string& text) { warn(Warning{text}); }
  /// A finding about the input that the result alone would not show.
  void find(Finding finding) { findings_.push_back(std::move(finding)); }
  /// How the input was read, or what was assumed.
  void note(const std::string& note);

  /// Makes this evaluation the given draw of an audit. `frozen` must outlive it.
  void vary(std::uint64_t draw, const Exclusions& frozen);
  [[nodiscard]] bool varied() const { return draw_.has_value(); }

  [[nodiscard]] const std::vector<Warning>& warnings() const { return warnings_; }
  [[nodiscard]] const Findings& findings() const { return findings_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// What the rules gave, frozen or not.
  [[nodiscard]] const Exclusions& exclusions() const { return exclusions_; }

  /// The coverage factor that the line for a certificate is to have, if the user fixes one.
  std::optional<double> certificate_k;

 private:
  const Table& adopt(const Table& table);

  engine::Simulator* simulator_;
  DataFiles* files_;
  const Focus* focus_;
  std::optional<std::uint64_t> draw_;
  const Exclusions* frozen_ = nullptr;
  Exclusions exclusions_;
  std::vector<Warning> warnings_;
  Findings findings_;
  std::vector<std::string> notes_;
  std::set<std::string> said_;
};

}  // namespace gumshoe::jobs
