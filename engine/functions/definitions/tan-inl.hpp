namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::tan> {
  static constexpr FunctionFacts kFacts{"tan",        "the tangent of an angle in radians",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  18};

  static double value(double x) { return std::tan(x); }
  static Partial partial(const At& at) { return 1 + at.y * at.y; }
  static Bounds range(const Over& over) {
    return spans_tangent_pole(over.a) ? kAnything : monotone(value, over.a);
  }
  static HWY_INLINE V kernel(V x) { return sleef::tan(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
