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

  // Marsaglia and Tsang (2000). Accepted draws keep their order, whatever the vector width.
  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    constexpr std::size_t kRefill = 64;
    // Beyond this shape fewer than 1 in 10¹⁰ are rejected, and the test is all rounding error.
    constexpr double kAlwaysAccepted = 1e9;
    const double ratio = distribution.value() / distribution.u();
    const double shape = std::min(ratio * ratio, 1e300);
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const Numbers c = number(1 / std::sqrt(9 * d));
    const Numbers scale = number(distribution.value() * (d / shape));
    const Numbers grace = number(shape > kAlwaysAccepted ? HUGE_VAL : 0);
    VectorPcg pcg(stream);
    HWY_ALIGN double scores[kBlock];
    HWY_ALIGN double logs[kBlock];
    HWY_ALIGN double accepted[kBlock + kRefill + 8];
    std::size_t found = 0;
    for (std::size_t count = kBlock; found < kBlock; count = kRefill) {
      fill_normal(pcg, 0, 1, scores, count);
      pcg.fill(logs, count,
               [](Bits words) GUMSHOE_INLINE_LAMBDA { return scaled_log(uniform(words), 1); });
      for (std::size_t i = 0; i < count; i += kBundleLanes) {
        const Numbers x = load_numbers(scores + i);
        const Numbers root = mul_add(c, x, number(1));
        const Numbers v = root * root * root;
        const Numbers shortfall = (number(1) - v) + scaled_log(held_between(v, 1e-300, 1e300), 1);
        const Numbers bound = mul_add(number(d), shortfall, mul_add(x, x * number(0.5), grace));
        const auto keep = [&](V draw, V its_root, V log, V its_bound) GUMSHOE_INLINE_LAMBDA {
          const Mask kept = hn::And(its_root > all(0), log < its_bound);
          return found += hn::CompressStore(draw, kept, Doubles(), accepted + found);
        };
        each(keep, v * scale, root, load_numbers(logs + i), bound);
      }
    }
    std::memcpy(block, accepted, kBlock * sizeof(double));
    if (shape >= 1) return;
    pcg.for_each(kBlock, [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
      store(load_numbers(block + i) * clamped_two_to_the(scaled_log(uniform(words), log2e / shape)),
            block + i);
    });
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
