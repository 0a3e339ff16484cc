namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::lognormal> {
  static constexpr ShapeFacts kFacts{
      "lognormal",    "a positive quantity whose logarithm is normal",
      Width::u,       "",
      Sign::positive, 16,
      {4, 1}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {checked_positive_mean(p.value), p.width};
  }
  static Bounds support(const Distribution& /*d*/) { return {DBL_MIN, HUGE_VAL}; }
  static ShapeMoments moments(const Distribution& d) {
    const double relative_u = d.u() / d.value();
    const double w = 1 + relative_u * relative_u;
    return {(w + 2) * relative_u, w * w * (w * w + 2 * w + 3) - 6};
  }
  static double quantile(const Distribution& d, NormalScore at) {
    const double relative_u = d.u() / d.value();
    const double variance = std::log1p(relative_u * relative_u);
    const double exponent = std::sqrt(variance) * at.z - variance / 2;
    return (standardised_origin(d) == 0 ? std::exp(exponent) : std::expm1(exponent)) / relative_u;
  }
  static Characteristic characteristic(const Distribution& d, double t) {
    return lognormal_characteristic(d.u() / d.value(), t);
  }
  static double envelope(const Distribution& d, double t) {
    return lognormal_envelope(d.u() / d.value(), t);
  }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    const double relative_u = distribution.u() / distribution.value();
    const double variance = std::log1p(relative_u * relative_u);
    VectorPcg pcg(stream);
    fill_normal(pcg, -variance / 2 * log2e, std::sqrt(variance) * log2e, block, kBlock);
    const Numbers value = number(distribution.value());
    for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
      store(value * clamped_two_to_the(load_numbers(block + i)), block + i);
    }
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
