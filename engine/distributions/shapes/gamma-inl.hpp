namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::gamma> {
  static constexpr ShapeFacts kFacts{
      "gamma",        "a positive quantity, such as a count or a variance (JCGM 101, 6.4.11)",
      Width::u,       "",
      Sign::positive, 35,
      {4, 2}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {checked_positive_mean(p.value), p.width};
  }
  static Bounds support(const Distribution& /*d*/) { return {0, HUGE_VAL}; }
  static ShapeMoments moments(const Distribution& d) {
    const double relative_u = d.u() / d.value();
    return {2 * relative_u, 6 * relative_u * relative_u};
  }
  static double quantile(const Distribution& d, NormalScore at) {
    const double relative_u = d.u() / d.value();
    const double shape = 1 / (relative_u * relative_u);
    const double root = std::sqrt(shape);
    const double z = at.z;
    if (shape > 1e6) {  // Cornish–Fisher; the terms left out are below 10⁻⁷
      return z + (z * z - 1) / (3 * root) + z * (z * z - 7) / (36 * shape);
    }
    const double x = gamma_quantile(shape, at.tail, z >= 0);
    return (standardised_origin(d) == 0 ? x : x - shape) / root;
  }
  static Characteristic characteristic(const Distribution& d, double t) {
    const double x = t * d.u() / d.value();
    const double lag = x < 1e-3 ? x * (x * x / 5 - 1.0 / 3) : (std::atan(x) - x) / (x * x);
    return std::polar(envelope(d, t), t * t * lag);
  }
  static double envelope(const Distribution& d, double t) {
    const double x = t * d.u() / d.value();
    return std::exp(-t * t / 2 * (x < 1e-8 ? 1 : std::log1p(x * x) / (x * x)));
  }

  // Marsaglia and Tsang (2000): a normal score x gives d·(1 + c·x)³, if a uniform allows it.
  struct Proposals {
    explicit Proposals(double shape)
        : d((shape < 1 ? shape + 1 : shape) - 1.0 / 3),
          c(1 / std::sqrt(9 * d)),
          // Beyond this shape fewer than 1 in 10¹⁰ are rejected, and the test is all rounding
          // error.
          grace(shape > 1e9 ? HUGE_VAL : 0) {}

    // Writes the accepted ones of the next `count` in their order, and says how many they are.
    std::size_t draw(VectorPcg& pcg, std::size_t count, double scale, double* out) {
      fill_normal(pcg, 0, 1, scores, count);
      pcg.fill(uniforms, count, [](Bits words) GUMSHOE_INLINE_LAMBDA { return uniform(words); });
      const std::size_t doubts = squeeze(count, scale, out);
      test(doubts);
      std::size_t kept = 0;
      std::size_t from = 0;
      for (std::size_t k = 0; k <= doubts; ++k) {
        if (k < doubts && uniforms[k] < scores[k]) continue;
        const std::size_t end = k < doubts ? doubtful[k] : count;
        if (kept < from) std::memmove(out + kept, out + from, (end - from) * sizeof(double));
        kept += end - from;
        from = end + 1;
      }
      return kept;
    }

    // With t = c·x, the test's bound is above −¾·d·t⁴/min(1, 1 + t), and ln u ≤ u − 1. That accepts
    // nearly all without a logarithm. The others move to the front of `scores` and `uniforms`.
    std::size_t squeeze(std::size_t count, double scale, double* out) {
      constexpr std::size_t kBits = 64;
      const V rounding = all(1e-12 * (d + 100));
      std::size_t doubts = 0;
      for (std::size_t first = 0; first < count; first += kBits) {
        std::uint64_t sure = 0;
        for (std::size_t i = first; i < first + kBits; i += kLanes) {
          const V x = load(scores + i);
          const V root = hn::MulAdd(all(c), x, all(1));
          store(root * root * root * all(scale), out + i);
          const V t2 = x * x * all(c * c);
          const V room = (all(1) - load(uniforms + i)) * hn::Min(root, all(1));
          std::uint8_t lanes[8];
          hn::StoreMaskBits(Doubles(), room > hn::MulAdd(t2 * t2, all(0.75 * d), rounding), lanes);
          sure |= std::uint64_t{lanes[0]} << (i - first);
        }
        for (std::uint64_t rest = ~sure; rest != 0; rest &= rest - 1) {
          const std::size_t i = first + std::countr_zero(rest);
          scores[doubts] = scores[i];
          uniforms[doubts] = uniforms[i];
          doubtful[doubts++] = i;
        }
      }
      return doubts;
    }

    // Leaves ln u in `uniforms`, and in `scores` the bound that it must be under.
    void test(std::size_t count) {
      for (std::size_t i = 0; i < count; i += kBundleLanes) {
        const Numbers x = load_numbers(scores + i);
        const Numbers root = mul_add(number(c), x, number(1));
        const Numbers v = root * root * root;
        const Numbers shortfall = (number(1) - v) + scaled_log(held_between(v, 1e-300, 1e300), 1);
        const Numbers bound =
            mul_add(number(d), shortfall, mul_add(x, x * number(0.5), number(grace)));
        const auto if_positive = [](V its_root, V its_bound) GUMSHOE_INLINE_LAMBDA {
          return hn::IfThenElse(its_root > all(0), its_bound, all(-HUGE_VAL));
        };
        store(each(if_positive, root, bound), scores + i);
        store(scaled_log(load_numbers(uniforms + i), 1), uniforms + i);
      }
    }

    double d;
    double c;
    double grace;
    HWY_ALIGN double scores[kBlock];
    HWY_ALIGN double uniforms[kBlock];
    std::size_t doubtful[kBlock];
  };

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    constexpr std::size_t kRefill = 64;
    const double ratio = distribution.value() / distribution.u();
    const double shape = std::min(ratio * ratio, 1e300);
    Proposals proposals(shape);
    const double scale = distribution.value() * (proposals.d / shape);
    VectorPcg pcg(stream);
    for (std::size_t found = proposals.draw(pcg, kBlock, scale, block); found < kBlock;) {
      HWY_ALIGN double more[kRefill];
      const std::size_t taken = std::min(proposals.draw(pcg, kRefill, scale, more), kBlock - found);
      std::memcpy(block + found, more, taken * sizeof(double));
      found += taken;
    }
    if (shape >= 1) return;
    pcg.for_each(kBlock, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
      store(load_numbers(block + i) * clamped_two_to_the(scaled_log(uniform(words), log2e / shape)),
            block + i);
    });
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
