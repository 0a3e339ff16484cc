namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::asin> {
  static constexpr FunctionFacts kFacts{"asin",       "the angle from −π/2 to π/2 whose sine is x",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  18};

  static double value(double x) { return std::asin(x); }
  static Partial partial(const At& at) { return pow((1 - at.a) * (1 + at.a), -0.5); }
  static Bounds range(const Over& over) { return monotone(value, within(over.a, -1, 1)); }
  static HWY_INLINE V kernel(V x) { return sleef::asin(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
