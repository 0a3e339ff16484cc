namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::trapezoidal> {
  static constexpr ShapeFacts kFacts{"trapezoidal",
                                     "the sum of two rectangular quantities (JCGM 101, 6.4.4)",
                                     Width::half_width_u_or_limits,
                                     "beta",
                                     Sign::any,
                                     8,
                                     {1, 2, 0.4}};

  static ShapeFigures figures(const ShapeParameters& p) {
    require_parameter(p.form >= 0 && p.form <= 1, "beta", p.form, "between 0 and 1");
    const double u = checked_width("half_width", p.width) * std::sqrt((1 + p.form * p.form) / 6);
    return {p.value, u, p.width, p.form};
  }
  static Bounds support(const Distribution& d) { return within_half_width(d); }
  static ShapeMoments moments(const Distribution& d) {
    const double wide = std::pow(1 + d.form(), 2);
    const double narrow = std::pow(1 - d.form(), 2);
    return {0, -1.2 * (wide * wide + narrow * narrow) / std::pow(wide + narrow, 2)};
  }
  static double quantile(const Distribution& d, NormalScore at) {
    return standardised_limit(d, at) * trapezoid_reach(d.form(), at.tail);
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
