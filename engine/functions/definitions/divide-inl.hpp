namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::divide> {
  static constexpr FunctionFacts kFacts{
      "/", "a division", Syntax::arithmetic, Growth::arithmetic, Units::quotient, 4};

  static double value(double a, double b) { return a / b; }
  static Partial partial(const At& at) { return at.first() ? 1 / at.b : -at.y / at.b; }
  static Bounds range(const Over& over) {
    return over.b.contains(0) ? kAnything : monotone(value, over.a, over.b);
  }
  static HWY_INLINE Numbers kernel(Numbers a, Numbers b) { return quotient(a, b); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
