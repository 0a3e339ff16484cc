namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::curvilinear_trapezoid> {
  static constexpr ShapeFacts kFacts{"curvilinear-trapezoid",
                                     "limits that are themselves inexact (JCGM 101, 6.4.3)",
                                     Width::half_width,
                                     "slack",
                                     Sign::any,
                                     8,
                                     {1, 2, 0.8}};

  static ShapeFigures figures(const ShapeParameters& p) {
    require_parameter(checked_width("slack", p.form) <= checked_width("half_width", p.width),
                      "slack", p.form, "no larger than half_width");
    return {p.value, std::hypot(p.width / std::sqrt(3.0), p.form / 3), p.width,
            p.width > 0 ? p.form / p.width : 0};
  }
  static Bounds support(const Distribution& d) {
    const double outer = d.half_width() * (1 + d.form());
    return {d.value() - outer, d.value() + outer};
  }
  static ShapeMoments moments(const Distribution& d) {
    const double square = d.form() * d.form();
    return {0, 1.8 * (1 + 2 * square + square * square / 5) / std::pow(1 + square / 3, 2) - 3};
  }
  static double quantile(const Distribution& d, NormalScore at) {
    return standardised_limit(d, at) * reach(d.form(), at.tail);
  }
  static Characteristic characteristic(const Distribution& d, double t) {
    const double turn = t * d.half_width() / d.u();
    return mean_sinc(turn, turn * d.form());
  }
  static double envelope(const Distribution& d, double t) {
    const double turn = t * d.half_width() / d.u();
    const double inner = turn * (1 - d.form());
    const double slack = turn * d.form();
    // The sine integral lies between 0 and 2, and within 1/x of its limit.
    return 1 / std::max({1.0, inner, slack, inner * slack});
  }

  // JCGM 101, 6.4.3.4.
  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    const Numbers width = number(2 * distribution.half_width());
    const Numbers slack = number(4 * distribution.half_width() * distribution.form());
    const Numbers value = number(distribution.value());
    from_two_uniforms(stream, block, [&](Numbers a, Numbers b) GUMSHOE_INLINE_LAMBDA {
      return mul_add(mul_add(a, slack, width), b, value);
    });
  }

 private:
  // The distance from the centre, in half-widths, that leaves `tail` outside.
  static double reach(double slack, double tail) {
    if (slack < 1e-9) return 1 - 2 * tail;
    const double outer = 1 + slack;
    const auto excess = [&](double x) {
      const double from = std::max(x, 1 - slack);
      return (outer - from - (x > 0 ? x * std::log(outer / from) : 0)) / (4 * slack) - tail;
    };
    if (excess(0) <= 0) return 0;
    return excess(outer) >= 0 ? outer : bracketed_root(excess, 0, outer);
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
