namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::triangular> {
  static constexpr ShapeFacts kFacts{"triangular",
                                     "limits, with the middle most likely (JCGM 101, 6.4.5)",
                                     Width::half_width_u_or_limits,
                                     "",
                                     Sign::any,
                                     8,
                                     {1, 2}};

  static ShapeFigures figures(const ShapeParameters& p) {
    return {p.value, checked_width("half_width", p.width) / std::sqrt(6.0), p.width};
  }
  static Bounds support(const Distribution& d) { return within_half_width(d); }
  static ShapeMoments moments(const Distribution& /*d*/) { return {0, -0.6}; }
  static double quantile(const Distribution& d, NormalScore at) {
    return standardised_limit(d, at) * trapezoid_reach(0, at.tail);
  }
  static Characteristic characteristic(const Distribution& d, double t) {
    return trapezoid_characteristic(d, t);
  }
  static double envelope(const Distribution& d, double t) { return trapezoid_envelope(d, t); }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    fill_trapezoid(stream, distribution, block);
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
