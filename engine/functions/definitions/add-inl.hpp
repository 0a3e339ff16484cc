namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::add> {
  static constexpr FunctionFacts kFacts{
      "+", "a sum", Syntax::arithmetic, Growth::arithmetic, Units::alike, 1};

  static double value(double a, double b) { return a + b; }
  static Partial partial(const At& /*at*/) { return 1; }
  static Bounds range(const Over& over) {
    return {over.a.low + over.b.low, over.a.high + over.b.high};
  }
  static HWY_INLINE V kernel(V a, V b) { return a + b; }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
