namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::exp> {
  static constexpr FunctionFacts kFacts{
      "exp", "e to the power x", Syntax::call, Growth::rising_exponential, Units::pure, 6};

  static double value(double x) { return std::exp(x); }
  static Partial partial(const At& at) { return at.y; }
  static Bounds range(const Over& over) { return monotone(value, over.a); }
  static HWY_INLINE Numbers kernel(Numbers x) { return exponential_or(x, 700, sleef::exp, x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
