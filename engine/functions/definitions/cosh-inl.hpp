namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::cosh> {
  static constexpr FunctionFacts kFacts{
      "cosh", "the hyperbolic cosine", Syntax::call, Growth::exponential, Units::pure, 20};

  static double value(double x) { return std::cosh(x); }
  static Partial partial(const At& at) { return sinh(at.a); }
  static Bounds range(const Over& over) { return monotone(value, magnitude(over.a)); }
  static HWY_INLINE V kernel(V x) { return sleef::cosh(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
