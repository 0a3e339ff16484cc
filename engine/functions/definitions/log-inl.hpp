namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::log> {
  static constexpr FunctionFacts kFacts{
      "log", "the natural logarithm", Syntax::call, Growth::logarithmic, Units::any_to_pure, 12};

  static double value(double x) { return std::log(x); }
  static Partial partial(const At& at) { return 1 / at.a; }
  static Bounds range(const Over& over) { return monotone(value, within(over.a, 0, HUGE_VAL)); }
  static HWY_INLINE V kernel(V x) { return sleef::log(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
