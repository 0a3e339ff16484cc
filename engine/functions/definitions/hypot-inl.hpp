namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::hypot> {
  static constexpr FunctionFacts kFacts{"hypot",
                                        "the root of the sum of the squares",
                                        Syntax::call_of_two_or_more,
                                        Growth::proportional,
                                        Units::alike,
                                        14};

  static double value(double a, double b) { return std::hypot(a, b); }
  static Partial partial(const At& at) {
    if (at.y.value == 0) return Partial::Kind::kink;
    return (at.first() ? at.a : at.b) / at.y;
  }
  static Bounds range(const Over& over) {
    return monotone(value, magnitude(over.a), magnitude(over.b));
  }
  static HWY_INLINE V kernel(V a, V b) { return if_defined(a, b, sleef::hypot(a, b)); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
