namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::less> {
  static constexpr FunctionFacts kFacts{
      "<", "a comparison", Syntax::comparison, Growth::at_most_proportional, Units::compared, 2};

  static double value(double a, double b) { return a < b ? 1 : 0; }
  static Partial partial(const At& at) {
    if (at.a.value != at.b.value) return Partial::Kind::no_effect;
    return NAN;
  }
  static Bounds range(const Over& /*over*/) { return {0, 1}; }
  static HWY_INLINE V kernel(V a, V b) { return truth(a, b, a < b); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
