namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::arcsine> {
  static constexpr ShapeFacts kFacts{"arcsine",
                                     "a quantity that cycles between limits (JCGM 101, 6.4.6)",
                                     Width::half_width_u_or_limits,
                                     "",
                                     Sign::any,
                                     8,
                                     {1, 2}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {p.value, checked_width("half_width", p.width) / std::sqrt(2.0), p.width};
  }
  static Bounds support(const Distribution& d) { return within_half_width(d); }
  static ShapeMoments moments(const Distribution& /*d*/) { return {0, -1.5}; }
  static double quantile(const Distribution& d, NormalScore at) {
    return standardised_limit(d, at) * std::cos(std::numbers::pi * at.tail);
  }
  static Characteristic characteristic(const Distribution& /*d*/, double t) {
    return bessel_j0(std::numbers::sqrt2 * t);
  }
  static double envelope(const Distribution& /*d*/, double t) {
    return power_law(std::numbers::sqrt2 * t, 2 / std::numbers::pi, 0.5);
  }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    const Numbers half_width = number(distribution.half_width());
    const Numbers value = number(distribution.value());
    VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
      return mul_add(sin_pi(angle(words)), half_width, value);
    });
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
