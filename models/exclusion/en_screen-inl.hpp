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

#include "models/procedure/trials-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// Finds what the rule `en` drops from a weighted mean, in single precision: twice the lanes, and
/// no branch on the data. It gives no figure. A vector with a trial that rounding could decide is
/// left to the rule itself, so both drop the same results.
///
/// With w = 1/u² and the reference's variance C, a result has 4Eₙ² = w·d²/(1 − w·C).
class EnScreen {
 public:
  [[nodiscard]] static bool serves(const Plan& plan) {
    constexpr std::size_t kMostResults = 128;
    constexpr double kWidestRatio = 1e12;  // so that no weight leaves the range of a float
    constexpr double kMostRounding = 1e-4;
    const Method& method = plan.method;
    if (method.estimator != &definition_of(Reference::weighted_mean) || method.use_scatter ||
        method.only_if_inconsistent) {
      return false;
    }
    const auto [least, most] = std::ranges::minmax(plan.variance);
    return plan.size() <= kMostResults && plan.loops.size() <= kLoops &&
           plan.largest_block() <= 2 && most < kWidestRatio * least &&
           rounding_of(plan) < kMostRounding;
  }

  EnScreen(const Plan& plan, std::size_t most_trials)
      : plan_(plan),
        size_(plan.size()),
        index_mask_(static_cast<std::int32_t>(std::bit_ceil(size_ + 1) - 1)),
        rounding_(static_cast<float>(rounding_of(plan))),
        groups_(most_trials / kLanes),
        entries_(groups_.size() * size_),
        drops_(groups_.size() * size_),
        open_(groups_.size()) {
    for (std::size_t l = 0; l < kLoops; ++l) {
      if (l < plan.loops.size()) {
        for (const std::size_t i : plan.loops[l].members)
          result_at_.push_back(static_cast<std::int32_t>(i));
      }
      loop_start_[l + 1] = result_at_.size();
    }
    place_of_.resize(size_);
    for (std::size_t place = 0; place < size_; ++place) place_of_[result_at_[place]] = place;
    for (const auto& [first, size, offset] : plan.blocks) {
      const double r = plan.correlation[offset + 1];
      pairs_.push_back({{place_of_[first], place_of_[first + 1]},
                        {plan.results[first].loop, plan.results[first + 1].loop},
                        static_cast<float>(r * r / (1 - r * r)),
                        static_cast<float>(-r / (1 - r * r))});
    }
  }

  /// The vectors take each round in turn, so that one works while another waits for a division.
  void run(Arguments arguments, std::size_t first, std::size_t count) {
    std::size_t open = count / kLanes;
    for (std::size_t g = 0; g < open; ++g) {
      start(open_[g] = g, arguments, first + g * kLanes);
    }
    while (open > 0) {
      for (std::size_t k = 0; k < open; ++k) fit(open_[k]);
      std::size_t still_open = 0;
      for (std::size_t k = 0; k < open; ++k) {
        const std::size_t g = open_[still_open] = open_[k];
        still_open += choose(g) ? 1 : 0;
      }
      open = still_open;
    }
  }

  /// What vector `g` of the last run drops, from all results. False, and nothing, if it is in
  /// doubt.
  bool exclude(std::size_t g, Trials& trials) const {
    const Group& group = groups_[g];
    if (!group.sure) return false;
    for (std::size_t round = 0; round < group.rounds; ++round) {
      const Indices& dropped = drops_[g * size_ + round];
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        trials.included.at(dropped.lanes[lane], lane) = 0;
        trials.weight.at(dropped.lanes[lane], lane) = 0;
      }
    }
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        trials.count.at(l, lane) = group.count[l].lanes[lane];
    }
    return true;
  }

 private:
  static constexpr std::size_t kLoops = 2;
  using Integers = native::RebindToSigned<Floats>;
  using F = native::Vec<Floats>;
  using I = native::Vec<Integers>;

  template <class Tag>
  struct alignas(kLanes * sizeof(float)) Stored {
    std::array<native::TFromD<Tag>, kLanes> lanes;

    [[nodiscard]] HWY_INLINE native::Vec<Tag> get() const {
      return native::Load(Tag(), lanes.data());
    }
    HWY_INLINE void set(native::Vec<Tag> v) { native::Store(v, Tag(), lanes.data()); }
  };
  using Singles = Stored<Floats>;
  using Indices = Stored<Integers>;

  struct Entry {
    Singles value;
    Singles weight;  // zero once it is dropped
  };

  // One vector of trials.
  struct Group {
    std::array<Singles, kLoops> reference;
    std::array<Singles, kLoops> variance;
    std::array<Singles, kLoops> count;
    Singles doubt;    // what rounding may do to the ratio of two statistics, times their 1 − w·C
    Indices dropped;  // in the last round; the number of results for none
    std::size_t rounds;
    bool sure;
  };

  // Two correlated results. Their inverse covariance has w·(1 + `own`) and √(w·w′)·`shared`.
  struct Pair {
    std::array<std::size_t, 2> place;
    std::array<std::size_t, 2> loop;
    float own;
    float shared;
  };

  // A bound on the relative error of the sums. A pair's terms cancel as its correlation nears 1.
  static double rounding_of(const Plan& plan) {
    auto roundings = static_cast<double>(plan.size() + 8);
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

  [[nodiscard]] HWY_INLINE I nothing() const {
    return integer(static_cast<std::int32_t>(size_));
  }

  void start(std::size_t g, Arguments arguments, std::size_t first) {
    Entry* entries = &entries_[g * size_];
    const std::size_t size = size_;
    const std::size_t* place_of = place_of_.data();
    if (plan_.redrawn.size() < size) {
      for (std::size_t i = 0; i < size; ++i)
        entries[place_of[i]].weight.set(single(1) / single(static_cast<float>(plan_.variance[i])));
    }
    for (std::size_t k = 0; k < plan_.redrawn.size(); ++k) {
      const std::size_t i = plan_.redrawn[k];
      entries[place_of[i]].weight.set(
          single(1) / as_floats(drawn_variance(plan_, i, arguments[size + k] + first)));
    }
    F squares = single(0);
    for (std::size_t i = 0; i < size; ++i) {
      Entry& entry = entries[place_of[i]];
      const F value = as_floats(load(arguments[i] + first));
      entry.value.set(value);
      squares = squares + value * value * entry.weight.get();
    }
    // The sums of w·x and of w each move a reference by up to rounding·√squares of its u. The
    // index takes the place of a statistic's last bits.
    const F error = single(rounding_) * (single(1) + single(2) * native::Sqrt(squares)) +
                    single(static_cast<float>(index_mask_) * FLT_EPSILON);
    Group& group = groups_[g];
    group.doubt.set(error + error);
    for (std::size_t l = 0; l < kLoops; ++l)
      group.count[l].set(single(static_cast<float>(loop_start_[l + 1] - loop_start_[l])));
    group.dropped.set(nothing());
    group.rounds = 0;
  }

  // Takes out what the last round dropped, and solves the normal equations.
  HWY_INLINE void fit(std::size_t g) {
    Group& group = groups_[g];
    Entry* entries = &entries_[g * size_];
    const std::int32_t* result_at = result_at_.data();
    const I dropped = group.dropped.get();
    F weights[kLoops];
    F sums[kLoops];
    for (std::size_t l = 0; l < kLoops; ++l) {
      const std::size_t end = loop_start_[l + 1];
      F total = single(end == loop_start_[l] ? 1 : 0);
      F sum = single(0);
#pragma GCC unroll 4
      for (std::size_t place = loop_start_[l]; place < end; ++place) {
        const F weight = native::IfThenZeroElse(
            native::RebindMask(Floats(), dropped == integer(result_at[place])),
            entries[place].weight.get());
        entries[place].weight.set(weight);
        total = total + weight;
        sum = sum + weight * entries[place].value.get();
      }
      weights[l] = total;
      sums[l] = sum;
    }
    F between = single(0);
    for (const auto& [place, loop, own, shared] : pairs_) {
      const F product = native::Sqrt(entries[place[0]].weight.get()) *
                        native::Sqrt(entries[place[1]].weight.get());
      const F joint = product * single(shared);
#pragma GCC unroll 2
      for (std::size_t k = 0; k < 2; ++k) {
        const Entry& entry = entries[place[k]];
        const F more =
            native::IfThenElseZero(product > single(0), entry.weight.get() * single(own));
        weights[loop[k]] = weights[loop[k]] + (loop[0] == loop[1] ? more + joint : more);
        sums[loop[k]] =
            sums[loop[k]] + (more * entry.value.get() + joint * entries[place[1 - k]].value.get());
      }
      if (loop[0] != loop[1]) between = between + joint;
    }
#pragma GCC unroll 2
    for (std::size_t l = 0; l < kLoops; ++l) {
      const F share = between / weights[1 - l];
      const F variance = single(1) / (weights[l] - share * between);
      group.variance[l].set(variance);
      group.reference[l].set((sums[l] - share * sums[1 - l]) * variance);
    }
  }

  // The two largest statistics, each with its result's index in its last bits, and the least
  // 1 − w·C.
  struct Ranking {
    I first;
    I second;
    I least_room;
  };

  [[nodiscard]] HWY_INLINE Ranking rank(std::size_t g, std::size_t l) const {
    const Group& group = groups_[g];
    const Entry* entries = &entries_[g * size_];
    const F reference = group.reference[l].get();
    const F variance = group.variance[l].get();
    const I leading = integer(~index_mask_);
    Ranking found{integer(0), integer(0), bits(single(1))};
#pragma GCC unroll 4
    for (std::size_t place = loop_start_[l]; place < loop_start_[l + 1]; ++place) {
      const F weight = entries[place].weight.get();
      const F d = entries[place].value.get() - reference;
      const F room = native::NegMulAdd(weight, variance, single(1));
      const I key = (bits(d * weight * d / room) & leading) | integer(result_at_[place]);
      found = {native::Max(found.first, key),
               native::Max(found.second, native::Min(found.first, key)),
               native::Min(found.least_room, bits(room))};
    }
    const auto open = native::RebindMask(Integers(), group.count[l].get() > single(kLeastKept));
    return {native::IfThenElseZero(open, found.first), native::IfThenElseZero(open, found.second),
            native::IfThenElse(open, found.least_room, bits(single(1)))};
  }

  // Whether another round is due.
  HWY_INLINE bool choose(std::size_t g) {
    const Ranking a = rank(g, 0);
    const Ranking b = rank(g, 1);
    const F first = number(native::Max(a.first, b.first));
    const F second =
        number(native::Max(native::Min(a.first, b.first), native::Max(a.second, b.second)));
    const F room = number(native::Min(a.least_room, b.least_room));
    Group& group = groups_[g];
    const F limit = single(4);
    const auto drops = first > limit;
    const F lead = native::IfThenElse(drops, first - native::Max(second, limit), limit - first);
    group.sure =
        native::AllTrue(Floats(), lead * room > native::Max(first, limit) * group.doubt.get());

    const I dropped = native::IfThenElse(native::RebindMask(Integers(), drops),
                                         bits(first) & integer(index_mask_), nothing());
    group.dropped.set(dropped);
    drops_[g * size_ + group.rounds].set(dropped);
    const F one_less = native::IfThenElseZero(drops, single(1));
    const F in_second =
        native::IfThenElseZero(native::RebindMask(Floats(), b.first > a.first), one_less);
    group.count[0].set(group.count[0].get() - (one_less - in_second));
    group.count[1].set(group.count[1].get() - in_second);
    const std::size_t goes_on = static_cast<std::size_t>(group.sure) &
                                static_cast<std::size_t>(!native::AllFalse(Floats(), drops));
    group.rounds += goes_on;
    return goes_on != 0;
  }

  const Plan& plan_;
  std::size_t size_;
  std::int32_t index_mask_;
  float rounding_;
  // The results lie loop by loop.
  std::vector<std::int32_t> result_at_;
  std::vector<std::size_t> place_of_;
  std::array<std::size_t, kLoops + 1> loop_start_{};
  std::vector<Pair> pairs_;
  std::vector<Group> groups_;
  std::vector<Entry> entries_;  // group by group
  std::vector<Indices> drops_;  // of each round, group by group
  std::vector<std::size_t> open_;
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
