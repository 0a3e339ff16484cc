namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::atan2> {
  static constexpr FunctionFacts kFacts{
      "atan2",         "the angle of the point (x, y), from −π to π, with y first",
      Syntax::call,    Growth::at_most_proportional,
      Units::compared, 25};

  static double value(double a, double b) { return std::atan2(a, b); }
  static Partial partial(const At& at) {
    if (at.a.value == 0 && at.b.value < 0 && at.first()) return NAN;  // the jump at ±π
    const double scale = std::hypot(at.a.value, at.b.value);
    const Jet sine = at.a / scale;
    const Jet cosine = at.b / scale;
    return (at.first() ? cosine : -sine) / (sine * sine + cosine * cosine) / scale;
  }
  static Bounds range(const Over& /*over*/) { return {-std::numbers::pi, std::numbers::pi}; }
  static HWY_INLINE V kernel(V a, V b) { return sleef::atan2(a, b); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
