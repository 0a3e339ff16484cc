namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::skewed_triangular> {
  static constexpr ShapeFacts kFacts{
      "skewed-triangular", "limits, and the most likely value between them",
      Width::limits,       "mode",
      Sign::any,           9,
      {6, 4, 0.125}};

  static ShapeFigures figures(const ShapeParameters& p) {
    const double f = p.form;
    require_parameter(f >= 0 && f <= 1, "the mode's part of the way from lower to upper", f,
                      "between 0 and 1");
    const double u = checked_width("half_width", p.width) * std::sqrt(2 * (1 - f + f * f)) / 3;
    return {p.value + p.width * (2 * f - 1) / 3, u, p.width, f};
  }
  static Bounds support(const Distribution& d) {
    return {midpoint(d) - d.half_width(), midpoint(d) + d.half_width()};
  }
  static ShapeMoments moments(const Distribution& d) {
    const double f = d.form();
    return {
        std::numbers::sqrt2 * (1 - 2 * f) * (1 + f) * (2 - f) / (5 * std::pow(1 - f + f * f, 1.5)),
        -0.6};
  }
  static double quantile(const Distribution& d,
                         NormalScore at) {  // Seen from the nearer limit, in whole widths.
    const double mode = at.z < 0 ? d.form() : 1 - d.form();
    const double x =
        at.tail < mode ? std::sqrt(at.tail * mode) : 1 - std::sqrt((1 - at.tail) * (1 - mode));
    return 2 * standardised_limit(d, at) * ((1 + mode) / 3 - x);
  }
  static Characteristic characteristic(const Distribution& d, double t) {
    // The closed form cancels near zero.
    if (t < 2e-3)
      return {1 - t * t / 2 + std::pow(t, 4) / 10, -moments(d).skewness * t * t * t / 6};
    const double turn = 2 * t * d.half_width() / d.u();
    const double f = d.form();
    const auto mean_over = [&](double from, double to) {
      return sinc(turn * (to - from) / 2) * std::polar(1.0, turn * ((from + to) / 2 - (1 + f) / 3));
    };
    return (mean_over(f, 1) - mean_over(0, f)) * Characteristic(0, -2 / turn);
  }
  static double envelope(const Distribution& d, double t) {
    const double turn = 2 * t * d.half_width() / d.u();
    return 4 / std::max({4.0, turn, d.form() * (1 - d.form()) * turn * turn});
  }

  // A weighted mean of the lesser and the greater of two rectangular draws.
  static void draw(const Stream& stream, const Distribution& d, double* block) {
    const Numbers of_lesser = number(2 * d.half_width() * (1 - d.form()));
    const Numbers of_greater = number(2 * d.half_width() * d.form());
    const Numbers centre = number(midpoint(d));
    from_two_uniforms(stream, block, [&](Numbers a, Numbers b) GUMSHOE_INLINE_LAMBDA {
      const Numbers lesser =
          each([](V x, V y) GUMSHOE_INLINE_LAMBDA { return hn::Min(x, y); }, a, b);
      const Numbers greater =
          each([](V x, V y) GUMSHOE_INLINE_LAMBDA { return hn::Max(x, y); }, a, b);
      return mul_add(lesser, of_lesser, greater * of_greater) + centre;
    });
  }

 private:
  static double midpoint(const Distribution& d) {
    return d.value() - d.half_width() * (2 * d.form() - 1) / 3;
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
