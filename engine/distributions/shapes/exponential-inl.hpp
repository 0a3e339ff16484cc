namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::exponential> {
  static constexpr ShapeFacts kFacts{
      "exponential",
      "a positive quantity of which only the estimate is known (JCGM 101, 6.4.10)",
      Width::none,
      "",
      Sign::positive,
      10,
      {3}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {checked_positive_mean(p.value), p.value};
  }
  static Bounds support(const Distribution& /*d*/) { return {0, HUGE_VAL}; }
  static ShapeMoments moments(const Distribution& /*d*/) { return {2, 6}; }
  static double quantile(const Distribution& /*d*/, NormalScore at) {
    return at.z < 0 ? -std::log1p(-at.tail) : -std::log(at.tail);
  }
  static Characteristic characteristic(const Distribution& /*d*/, double t) {
    return std::polar(1.0, -t) / Characteristic(1, -t);
  }
  static double envelope(const Distribution& /*d*/, double t) { return 1 / std::hypot(1, t); }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    const Numbers value = number(distribution.value());
    VectorPcg(stream).fill(block, kBlock, [&](Bits words) GUMSHOE_INLINE_LAMBDA {
      return value * scaled_log(uniform(words), -1);
    });
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
