// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_EXCLUSION_EN_SCREEN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_EXCLUSION_EN_SCREEN_INL
#undef GUMSHOE_EXCLUSION_EN_SCREEN_INL
#else
#define GUMSHOE_EXCLUSION_EN_SCREEN_INL
#endif

#include <algorithm>
#include <bit>
#include <cfloat>

#include "models/procedure/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
constexpr std::size_t kFloatLanes = 2 * kNativeLanes;
using Floats = native::CappedTag<float, kFloatLanes>;

HWY_INLINE native::Vec<Floats> load_as_floats(const double* from) {
  const native::Half<Floats> half;
  return native::Combine(
      Floats(), native::DemoteTo(half, native::LoadU(NativeDoubles(), from + kNativeLanes)),
      native::DemoteTo(half, native::LoadU(NativeDoubles(), from)));
}
#else
constexpr std::size_t kFloatLanes = kLanes;
using Floats = native::Rebind<float, NativeDoubles>;

HWY_INLINE native::Vec<Floats> load_as_floats(const double* from) {
  return native::DemoteTo(Floats(), load(from));
}
#endif

/// Finds what the rule `en` drops from a weighted mean, in single precision: twice the lanes, and
/// no branch on the data. It gives no figure. A vector with a trial that rounding could decide is
/// left to the rule itself, so both drop the same results.
///
/// With the variance C of its reference, a result has 4Eₙ² = d²/(u² − C).
class EnScreen {
 public:
  /// Of the plans that DirectMean serves.
  [[nodiscard]] static bool serves(const Plan& plan) {
    constexpr std::size_t kMostResults = 128;
    constexpr double kWidestRatio = 1e12;  // so that no weight leaves the range of a float
    constexpr double kMostRounding = 1e-4;
    const auto [least, most] = std::ranges::minmax(plan.variance);
    return !plan.method.use_scatter && !plan.method.only_if_inconsistent &&
           plan.size() <= kMostResults && most < kWidestRatio * least &&
           rounding_of(plan) < kMostRounding;
  }

  explicit EnScreen(const Plan& plan)
      : plan_(plan),
        size_(plan.size()),
        index_mask_(static_cast<std::int32_t>(std::bit_ceil(size_ + 1) - 1)),
        rounding_(static_cast<float>(rounding_of(plan))),
        included_(size_ + 1, spare_column_.data()),
        entries_(kMostGroups * (size_ + 1)),
        joint_terms_(kMostGroups * plan.blocks.size()) {
    std::vector<std::size_t> place_of(size_);
    for (std::size_t l = 0; l < plan.loops.size(); ++l) {
      for (const std::size_t i : plan.loops[l].members) {
        place_of[i] = places_.size();
        const auto variance = static_cast<float>(plan.variance[i]);
        places_.push_back({i, static_cast<std::int32_t>(places_.size()), variance, 1 / variance,
                           static_cast<float>(kLeastVarianceShare * plan.variance[i])});
      }
      loop_start_[l + 1] = places_.size();
    }
    for (const auto& [first, size, offset] : plan.blocks) {
      const double r = plan.correlation[offset + 1];
      pairs_.push_back({{place_of[first], place_of[first + 1]},
                        {plan.results[first].loop, plan.results[first + 1].loop},
                        static_cast<float>(r * r / (1 - r * r)),
                        static_cast<float>(-r / (1 - r * r))});
    }
    for (std::size_t g = 0; g < kMostGroups; ++g)
      entries_of(g)[size_].variance.set(single(HUGE_VALF));
  }

  /// Fills the columns `included`, and returns the vectors that are in doubt.
  Stretch::Vectors run(const Stretch& stretch) {
    for (std::size_t place = 0; place < size_; ++place)
      included_[place] = stretch[places_[place].result].included;
    return plan_.loops.size() == 1 ? run_rounds<1>(stretch) : run_rounds<2>(stretch);
  }

 private:
  static constexpr std::size_t kLoops = 2;
  static constexpr std::size_t kVectorsInGroup = kFloatLanes / kLanes;
  static constexpr std::size_t kMostGroups = Stretch::kMostTrials / kFloatLanes;
  static_assert(Stretch::kLeastTrials % kFloatLanes == 0);
  using Integers = native::RebindToSigned<Floats>;
  using F = native::Vec<Floats>;
  using I = native::Vec<Integers>;

  template <class Tag>
  struct alignas(kFloatLanes * sizeof(float)) Stored {
    std::array<native::TFromD<Tag>, kFloatLanes> lanes;

    [[nodiscard]] HWY_INLINE native::Vec<Tag> get() const {
      return native::Load(Tag(), lanes.data());
    }
    HWY_INLINE void set(native::Vec<Tag> v) {
      store_as<native::TFromD<Tag>, kFloatLanes>(v, lanes.data());
    }
  };
  using Singles = Stored<Floats>;
  using Indices = Stored<Integers>;

  // The results lie loop by loop.
  struct Place {
    std::size_t result;
    std::int32_t index;
    float variance;
    float weight;
    float least_variance;
  };

  struct Entry {
    Singles value;
    Singles variance;  // infinite once it is dropped
  };

  struct Loop {
    Singles weights;  // Σw and Σw·x, as if no results were correlated
    Singles values;
    Singles all_weights;  // before any drop
    Singles count;
    Singles reference;
    Singles variance;
  };

  // The trials of one vector of floats.
  struct Group {
    std::array<Loop, kLoops> loops;
    Singles doubt;  // what rounding may do to the ratio of two statistics, times their 1 − C/u²
    Indices dropped;  // in the last round; the number of results for none
    Entry taken;      // its figures
  };

  // Two correlated results. Their inverse covariance has w·(1 + `own`) and √(w·w′)·`shared`.
  struct Pair {
    std::array<std::size_t, 2> place;
    std::array<std::size_t, 2> loop;
    float own;
    float shared;
  };

  // What a pair adds to the normal equations while both are included.
  struct JointTerms {
    std::array<Singles, kLoops> weights;
    std::array<Singles, kLoops> values;
    Singles between;
  };

  // A bound on the error of the sums, over the sum of all their terms. Each result is added, and
  // may be taken out again. A pair's terms cancel as its correlation nears 1.
  static double rounding_of(const Plan& plan) {
    auto roundings = static_cast<double>(2 * plan.size() + 8);
    for (const Block& block : plan.blocks)
      roundings += 16 / square(1 - square(plan.correlation[block.offset + 1]));
    return roundings * FLT_EPSILON / 2;
  }

  // clang-format off
  static HWY_INLINE F single(float x) { return native::Set(Floats(), x); }
  static HWY_INLINE I integer(std::int32_t x) { return native::Set(Integers(), x); }
  // Positive floats are in the order of their bits, and integers are quicker to compare.
  static HWY_INLINE I bits(F x) { return native::BitCast(Integers(), x); }
  static HWY_INLINE F number(I x) { return native::BitCast(Floats(), x); }
  // clang-format on

  // They end in a spare one, for the lanes that drop nothing.
  HWY_INLINE Entry* entries_of(std::size_t g) { return &entries_[g * (size_ + 1)]; }

  template <std::size_t kCount>
  Stretch::Vectors run_rounds(const Stretch& stretch) {
    using Vectors = Stretch::Vectors;
    Vectors open = 0;
    for (std::size_t g = 0; g < stretch.trials() / kFloatLanes; ++g) {
      plan_.redrawn.empty() ? start<kCount, false>(stretch, g) : start<kCount, true>(stretch, g);
      open |= Vectors{1} << g;
    }
    Vectors doubtful = 0;
    while (open != 0) {
      for (Vectors rest = open; rest != 0; rest &= rest - 1) fit<kCount>(std::countr_zero(rest));
      Vectors dropping = 0;
      for (Vectors rest = open; rest != 0; rest &= rest - 1) {
        const std::size_t g = std::countr_zero(rest);
        const Choice choice = choose<kCount>(g);
        doubtful |= static_cast<Vectors>(!choice.sure) << g;
        dropping |= static_cast<Vectors>(choice.drops) << g;
      }
      open = dropping & ~doubtful;
      for (Vectors rest = open; rest != 0; rest &= rest - 1) drop(std::countr_zero(rest));
    }
    Vectors vectors = 0;
    for (Vectors rest = doubtful; rest != 0; rest &= rest - 1)
      vectors |= ((Vectors{1} << kVectorsInGroup) - 1)
                 << (std::countr_zero(rest) * kVectorsInGroup);
    return vectors;
  }

  template <std::size_t kCount, bool kRedraws>
  HWY_INLINE void start(const Stretch& stretch, std::size_t g) {
    Group& group = groups_[g];
    Entry* entries = entries_of(g);
    const std::size_t at = g * kFloatLanes;
    F squares = single(0);
    for (std::size_t l = 0; l < kCount; ++l) {
      F weights = single(0);
      F values = single(0);
      for (std::size_t place = loop_start_[l], end = loop_start_[l + 1]; place < end; ++place) {
        const Place& stated = places_[place];
        const Stretch::Columns& columns = stretch[stated.result];
        const F value = load_as_floats(columns.value + at);
        const F variance = kRedraws ? native::Max(load_as_floats(columns.variance + at),
                                                  single(stated.least_variance))
                                    : single(stated.variance);
        const F weight = kRedraws ? single(1) / variance : single(stated.weight);
        weights = weights + weight;
        values = values + weight * value;
        squares = squares + weight * value * value;
        entries[place].value.set(value);
        entries[place].variance.set(variance);
        for (std::size_t v = 0; v < kVectorsInGroup; ++v)
          store(all(1), columns.included + at + v * kLanes);
      }
      Loop& loop = group.loops[l];
      loop.weights.set(weights);
      loop.all_weights.set(weights);
      loop.values.set(values);
      loop.count.set(single(static_cast<float>(loop_start_[l + 1] - loop_start_[l])));
    }
    for (std::size_t p = 0; p < pairs_.size(); ++p)
      join(pairs_[p], entries, joint_terms_[g * pairs_.size() + p]);
    // The sums of w·x and of w each move a reference by up to rounding·√squares of its u. The
    // index takes the place of a statistic's last bits.
    const F error = single(rounding_) * (single(1) + single(2) * native::Sqrt(squares)) +
                    single(static_cast<float>(index_mask_) * FLT_EPSILON);
    group.doubt.set(error + error);
    group.taken.variance.set(single(HUGE_VALF));
    group.taken.value.set(single(0));
  }

  static HWY_INLINE void join(const Pair& pair, const Entry* entries, JointTerms& terms) {
    const Entry* both[2] = {&entries[pair.place[0]], &entries[pair.place[1]]};
    const F joint = single(pair.shared) /
                    (native::Sqrt(both[0]->variance.get()) * native::Sqrt(both[1]->variance.get()));
    const bool together = pair.loop[0] == pair.loop[1];
    terms = {};
    terms.between.set(together ? single(0) : joint);
    for (std::size_t k = 0; k < 2; ++k) {
      const F more = single(pair.own) / both[k]->variance.get();
      Singles& weights = terms.weights[pair.loop[k]];
      Singles& values = terms.values[pair.loop[k]];
      weights.set(weights.get() + (together ? more + joint : more));
      values.set(values.get() + (more * both[k]->value.get() + joint * both[1 - k]->value.get()));
    }
  }

  // Takes what the last round dropped out of the sums, and solves the normal equations.
  template <std::size_t kCount>
  HWY_INLINE void fit(std::size_t g) {
    Group& group = groups_[g];
    const F taken = single(1) / group.taken.variance.get();
    const auto in_first = native::RebindMask(
        Floats(), group.dropped.get() < integer(static_cast<std::int32_t>(loop_start_[1])));
    F weights[kLoops];
    F values[kLoops];
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kCount; ++l) {
      Loop& loop = group.loops[l];
      const F weight = l == 0 ? native::IfThenElseZero(in_first, taken)
                              : native::IfThenZeroElse(in_first, taken);
      loop.weights.set(weights[l] = loop.weights.get() - weight);
      loop.values.set(values[l] = loop.values.get() - weight * group.taken.value.get());
      loop.count.set(loop.count.get() - native::IfThenElseZero(weight > single(0), single(1)));
    }
    F between = single(0);
    const Entry* entries = entries_of(g);
    for (std::size_t p = 0; p < pairs_.size(); ++p) {
      const JointTerms& terms = joint_terms_[g * pairs_.size() + p];
      const auto both = native::Max(entries[pairs_[p].place[0]].variance.get(),
                                    entries[pairs_[p].place[1]].variance.get()) < single(HUGE_VALF);
#pragma GCC unroll 2
      for (std::size_t l = 0; l < kCount; ++l) {
        weights[l] = weights[l] + native::IfThenElseZero(both, terms.weights[l].get());
        values[l] = values[l] + native::IfThenElseZero(both, terms.values[l].get());
      }
      between = between + native::IfThenElseZero(both, terms.between.get());
    }
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kCount; ++l) {
      F weight = weights[l];
      F value = values[l];
      if constexpr (kCount == 2) {
        const F share = between / weights[1 - l];
        weight = weight - share * between;
        value = value - share * values[1 - l];
      }
      const F variance = single(1) / weight;
      group.loops[l].variance.set(variance);
      group.loops[l].reference.set(value * variance);
    }
  }

  // The two largest statistics, each with its result's place in its last bits, and the least
  // 1 − C/u².
  struct Ranking {
    I first;
    I second;
    F room;
  };

  HWY_INLINE Ranking rank(std::size_t g, std::size_t l) {
    const Loop& loop = groups_[g].loops[l];
    const Entry* entries = entries_of(g);
    const Place* places = places_.data();
    const F reference = loop.reference.get();
    const F variance = loop.variance.get();
    const I leading = integer(~index_mask_);
    I first = integer(0);
    I second = integer(0);
    I least = bits(single(HUGE_VALF));
#pragma GCC unroll 2
    for (std::size_t place = loop_start_[l], end = loop_start_[l + 1]; place < end; ++place) {
      const F d = reference - entries[place].value.get();
      const F of_d = entries[place].variance.get() - variance;
      const I key = (bits(d * d / of_d) & leading) | integer(places[place].index);
      second = native::Max(second, native::Min(first, key));
      first = native::Max(first, key);
      least = native::Min(least, bits(of_d));
    }
    const F room = native::Min(number(least) / native::Abs(number(least) + variance), single(1));
    const auto open = loop.count.get() > single(kLeastKept);
    const auto ranks = native::RebindMask(Integers(), open);
    return {native::IfThenElseZero(ranks, first), native::IfThenElseZero(ranks, second),
            native::IfThenElse(open, room, single(1))};
  }

  struct Choice {
    bool sure;
    bool drops;
  };

  template <std::size_t kCount>
  HWY_INLINE Choice choose(std::size_t g) {
    Group& group = groups_[g];
    Ranking best = rank(g, 0);
    if constexpr (kCount == 2) {
      const Ranking other = rank(g, 1);
      best = {
          native::Max(best.first, other.first),
          native::Max(native::Min(best.first, other.first), native::Max(best.second, other.second)),
          native::Min(best.room, other.room)};
    }
    // The sums keep the rounding errors of the weights that were taken out of them.
    F growth = single(1);
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kCount; ++l)
      growth = native::Max(
          growth, native::Abs(group.loops[l].all_weights.get() * group.loops[l].variance.get()));
    const F first = number(best.first);
    const F limit = single(4);
    const auto drops = first > limit;
    const F lead =
        native::IfThenElse(drops, first - native::Max(number(best.second), limit), limit - first);
    group.dropped.set(native::IfThenElse(native::RebindMask(Integers(), drops),
                                         best.first & integer(index_mask_),
                                         integer(static_cast<std::int32_t>(size_))));
    return {native::AllTrue(Floats(), lead * best.room >
                                          native::Max(first, limit) * group.doubt.get() * growth),
            !native::AllFalse(Floats(), drops)};
  }

  HWY_INLINE void drop(std::size_t g) {
    Group& group = groups_[g];
    Entry* entries = entries_of(g);
    double* const* included = included_.data();
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < kFloatLanes; ++lane) {
      const auto place = static_cast<std::size_t>(group.dropped.lanes[lane]);
      group.taken.value.lanes[lane] = entries[place].value.lanes[lane];
      group.taken.variance.lanes[lane] =
          std::exchange(entries[place].variance.lanes[lane], HUGE_VALF);
      included[place][g * kFloatLanes + lane] = 0;
    }
  }

  const Plan& plan_;
  std::size_t size_;
  std::int32_t index_mask_;
  float rounding_;
  std::vector<Place> places_;
  std::array<std::size_t, kLoops + 1> loop_start_{};
  std::vector<Pair> pairs_;
  std::vector<double> spare_column_ = std::vector<double>(Stretch::kMostTrials);
  std::vector<double*> included_;  // by place
  // These three go group by group.
  std::vector<Group> groups_ = std::vector<Group>(kMostGroups);
  std::vector<Entry> entries_;
  std::vector<JointTerms> joint_terms_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
