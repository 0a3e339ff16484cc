namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::multiply> {
  static constexpr FunctionFacts kFacts{
      "*", "a product", Syntax::arithmetic, Growth::arithmetic, Units::product, 1};

  static double value(double a, double b) { return a * b; }
  static Partial partial(const At& at) { return at.first() ? at.b : at.a; }
  static Bounds range(const Over& over) {
    if (over.same) return power_range(over.a, {2, 2});
    return monotone(limit, over.a, over.b);
  }
  static HWY_INLINE V kernel(V a, V b) { return a * b; }

 private:
  // An infinite bound is never reached, so zero times it is zero.
  static double limit(double a, double b) { return std::isnan(a * b) ? 0 : a * b; }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
