// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_STRETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_STRETCH_INL
#undef GUMSHOE_PROCEDURE_STRETCH_INL
#else
#define GUMSHOE_PROCEDURE_STRETCH_INL
#endif

#include <algorithm>

#include "models/procedure/kernel.hpp"
#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// A few vectors of trials, read where they lie. They take each step in turn, so that one works
/// while another waits for a division.
class Stretch {
 public:
  static constexpr std::size_t kLeastTrials = 2 * kLanes;  ///< any stretch is a multiple of it
  static constexpr std::size_t kMostTrials = 64;
  static constexpr std::size_t kMostVectors = kMostTrials / kLanes;
  /// A bit for each vector.
  using Vectors = std::uint64_t;

  /// Of one result.
  struct Columns {
    const double* value;
    const double* variance;  ///< as drawn, without the floor under it
    double* included;
  };

  explicit Stretch(const Plan& plan)
      : plan_(plan), stated_(plan.size() * kMostTrials), columns_(plan.size()) {
    for (std::size_t i = 0; i < plan.size(); ++i) {
      std::fill_n(&stated_[i * kMostTrials], kMostTrials, plan.variance[i]);
      columns_[i].variance = &stated_[i * kMostTrials];
    }
  }

  void move_to(Arguments arguments, Results results, std::size_t first, std::size_t count) {
    trials_ = count;
    const Results included = results.subspan(TrialResults::included(plan_, 0));
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      columns_[i].value = arguments[i] + first;
      columns_[i].included = included[i] + first;
    }
    for (std::size_t k = 0; k < plan_.redrawn.size(); ++k)
      columns_[plan_.redrawn[k]].variance = arguments[columns_.size() + k] + first;
  }

  [[nodiscard]] std::size_t trials() const { return trials_; }
  [[nodiscard]] std::size_t vectors() const { return trials_ / kLanes; }
  [[nodiscard]] const Columns& operator[](std::size_t i) const { return columns_[i]; }

 private:
  const Plan& plan_;
  std::vector<double> stated_;
  std::vector<Columns> columns_;
  std::size_t trials_ = 0;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
