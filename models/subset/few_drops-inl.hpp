// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_SUBSET_FEW_DROPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_SUBSET_FEW_DROPS_INL
#undef GUMSHOE_SUBSET_FEW_DROPS_INL
#else
#define GUMSHOE_SUBSET_FEW_DROPS_INL
#endif

#include "models/procedure/least_squares-inl.hpp"
#include "models/subset/subset.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// The largest consistent subset of every lane at once, where it lacks only a few results.
///
/// With g = Py, dropping the set S lowers χ² by g_Sᵀ·P_SS⁻¹·g_S. All sets of one, two, … results
/// are tried, each from the one before it by a step of elimination. A lane that rounding could
/// decide is left to the exact search, so both give the same subsets.
class FewDrops {
 public:
  static constexpr std::size_t kMostDrops = 4;

  explicit FewDrops(Trials& trials)
      : trials_(trials),
        plan_(trials.plan),
        n_(plan_.size()),
        p_(n_ <= kMostPaired ? n_ * n_ : 0),
        g_(kMostDrops * n_),
        diagonal_(kMostDrops * n_),
        column_(kMostDrops * n_),
        scaled_column_(kMostDrops * n_),
        state_(kStates),
        best_(kMostDrops) {
    for (const LoopPlan& loop : plan_.loops) spare_.push_back(spare_results(loop));
  }

  /// Excludes results in the `open` lanes, which fail the test with `chi2`. Returns those of them
  /// that it leaves undecided.
  Mask run(const LeastSquares& fit, V chi2, Mask open) {
    for (std::size_t i = 0; i < n_; ++i) {
      g_.set(i, fit.weighted_residual(i));
      diagonal_.set(i, fit.projection(i, i));
    }
    const V margin = all(kMargin) * (all(1) + chi2);
    Mask undecided = no_lane();
    double sets = 1;
    for (drops_ = 1; drops_ <= kMostDrops && drops_ < plan_.dof() && any(open); ++drops_) {
      sets *= static_cast<double>(n_ + 1 - drops_) / static_cast<double>(drops_);
      if (drops_ > 1 && (n_ > kMostPaired || sets > worthwhile_sets(open))) break;
      if (drops_ == 2) tabulate(fit);
      const V needed = chi2 - all(plan_.critical_chi2[plan_.dof() - drops_]);
      const V floor = hn::IfThenElse(open, needed - all(2) * margin, all(kInfinity));
      state_.set(largest_fall, floor);
      state_.set(second_fall, floor);
      state_.set(least_pivot, all(1));
      try_sets(0, 0, all(0));
      const Mask sound = hn::And(open, state_[least_pivot] > all(kLeastPivot));
      const Mask clear =
          hn::And(sound, state_[largest_fall] > hn::Max(needed, state_[second_fall]) + margin);
      const Mask too_few = hn::And(sound, state_[largest_fall] == floor);
      exclude_best(clear);
      undecided = hn::Or(undecided, hn::AndNot(hn::Or(clear, too_few), open));
      open = too_few;
    }
    return hn::Or(undecided, open);
  }

 private:
  static constexpr std::size_t kMostPaired = 64;
  static constexpr double kMargin = 1e-6;      // of χ²; far above a tie, and above rounding
  static constexpr double kLeastPivot = 1e-4;  // of a result's weight; below it, digits cancel
  enum State : std::size_t { largest_fall, second_fall, least_pivot, kStates };

  // About as many as take the time of the exact search in those lanes.
  [[nodiscard]] double worthwhile_sets(Mask open) const {
    return static_cast<double>(count_of(open) * n_ * (plan_.blocks.empty() ? 200 : 2000));
  }

  void tabulate(const LeastSquares& fit) {
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = i + 1; j < n_; ++j) p_.set(i * n_ + j, fit.projection(i, j));
    }
  }

  // The results chosen_[0, level) are dropped, and χ² has fallen by `fall`.
  void try_sets(std::size_t level, std::size_t first, V fall) {
    const std::size_t at = level * n_;
    const std::size_t end = n_ - (drops_ - 1 - level);
    V least = state_[least_pivot];
    for (std::size_t i = first; i < end; ++i) {
      if (spare_[plan_.results[i].loop] == 0) continue;
      const V g = g_[at + i];
      const V pivot = diagonal_[at + i];
      least = hn::Min(least, pivot * trials_.variance[i]);
      if (level + 1 < drops_) {
        descend(level, i, fall);
      } else if (any(g * g > (state_[second_fall] - fall) * pivot)) {
        chosen_[level] = i;
        offer(fall + g * g / pivot);
      }
    }
    state_.set(least_pivot, hn::Min(least, state_[least_pivot]));
  }

  void descend(std::size_t level, std::size_t i, V fall) {
    const std::size_t at = level * n_;
    const V g = g_[at + i];
    const V reciprocal = all(1) / diagonal_[at + i];
    for (std::size_t j = i + 1; j < n_; ++j) {
      V entry = p_[i * n_ + j];
      for (std::size_t before = 0; before < at; before += n_) {
        entry = entry - column_[before + i] * scaled_column_[before + j];
      }
      const V scaled = entry * reciprocal;
      column_.set(at + j, entry);
      scaled_column_.set(at + j, scaled);
      g_.set(at + n_ + j, g_[at + j] - scaled * g);
      diagonal_.set(at + n_ + j, diagonal_[at + j] - scaled * entry);
    }
    chosen_[level] = i;
    --spare_[plan_.results[i].loop];
    try_sets(level + 1, i + 1, fall + g * g * reciprocal);
    ++spare_[plan_.results[i].loop];
  }

  void offer(V fall) {
    const V largest = state_[largest_fall];
    const Mask better = fall > largest;
    state_.set(second_fall, hn::Max(state_[second_fall], hn::Min(fall, largest)));
    state_.set(largest_fall, hn::IfThenElse(better, fall, largest));
    for (std::size_t k = 0; k < drops_; ++k) {
      best_.set(k, hn::IfThenElse(better, whole(chosen_[k]), best_[k]));
    }
  }

  void exclude_best(Mask lanes) {
    if (!any(lanes)) return;
    for (std::size_t k = 0; k < drops_; ++k) {
      const V index = hn::IfThenElse(lanes, best_[k], all(-1));
      for (std::size_t i = 0; i < n_; ++i) trials_.exclude(i, index == whole(i));
    }
  }

  Trials& trials_;
  const Plan& plan_;
  std::size_t n_;
  Lanes p_;  // above its diagonal
  // These four have a row for each level of the elimination.
  Lanes g_;
  Lanes diagonal_;
  Lanes column_;
  Lanes scaled_column_;
  Lanes state_;
  Lanes best_;  // the indices of the set with the largest fall
  std::array<std::size_t, kMostDrops> chosen_{};
  std::vector<std::size_t> spare_;
  std::size_t drops_ = 0;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
