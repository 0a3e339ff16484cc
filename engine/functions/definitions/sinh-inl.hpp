namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::sinh> {
  static constexpr FunctionFacts kFacts{
      "sinh", "the hyperbolic sine", Syntax::call, Growth::exponential, Units::pure, 20};

  static double value(double x) { return std::sinh(x); }
  static Partial partial(const At& at) { return cosh(at.a); }
  static Bounds range(const Over& over) { return monotone(value, over.a); }
  static HWY_INLINE V kernel(V x) { return sleef::sinh(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
