namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::rectangular> {
  static constexpr ShapeFacts kFacts{"rectangular",
                                     "only the limits are known (JCGM 101, 6.4.2)",
                                     Width::half_width_u_or_limits,
                                     "",
                                     Sign::any,
                                     4,
                                     {1, 2}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {p.value, checked_width("half_width", p.width) / std::sqrt(3.0), p.width};
  }
  static Bounds support(const Distribution& d) { return within_half_width(d); }
  static ShapeMoments moments(const Distribution& /*d*/) { return {0, -1.2}; }
  static double quantile(const Distribution& d, NormalScore at) {
    return standardised_limit(d, at) * (1 - 2 * at.tail);
  }
  static Characteristic characteristic(const Distribution& /*d*/, double t) {
    return sinc(std::numbers::sqrt3 * t);
  }
  static double envelope(const Distribution& /*d*/, double t) {
    return power_law(std::numbers::sqrt3 * t, 1, 1);
  }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    const Numbers width = number(2 * distribution.half_width());
    const Numbers lower = number(distribution.value() - distribution.half_width());
    VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
      return mul_add(uniform(words), width, lower);
    });
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
