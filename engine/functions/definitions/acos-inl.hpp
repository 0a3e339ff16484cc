namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::acos> {
  static constexpr FunctionFacts kFacts{"acos",       "the angle from 0 to π whose cosine is x",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  18};

  static double value(double x) { return std::acos(x); }
  static Partial partial(const At& at) { return -pow((1 - at.a) * (1 + at.a), -0.5); }
  static Bounds range(const Over& over) { return monotone(value, within(over.a, -1, 1)); }
  static HWY_INLINE V kernel(V x) { return sleef::acos(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
