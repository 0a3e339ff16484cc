namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::negate> {
  static constexpr FunctionFacts kFacts{
      "-x", "a negation", Syntax::arithmetic, Growth::arithmetic, Units::alike, 1};

  static double value(double x) { return -x; }
  static Partial partial(const At& /*at*/) { return -1; }
  static Bounds range(const Over& over) { return monotone(value, over.a); }
  static HWY_INLINE V kernel(V x) { return hn::Neg(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
