namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::log10> {
  static constexpr FunctionFacts kFacts{
      "log10", "the logarithm to base 10", Syntax::call, Growth::logarithmic, Units::any_to_pure,
      20};

  static double value(double x) { return std::log10(x); }
  static Partial partial(const At& at) { return std::numbers::log10e / at.a; }
  static Bounds range(const Over& over) { return monotone(value, within(over.a, 0, HUGE_VAL)); }
  static HWY_INLINE V kernel(V x) { return sleef::log10(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
