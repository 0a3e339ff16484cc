namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::atan> {
  static constexpr FunctionFacts kFacts{
      "atan",       "the angle from −π/2 to π/2 whose tangent is x",
      Syntax::call, Growth::at_most_proportional,
      Units::pure,  18};

  static double value(double x) { return std::atan(x); }
  static Partial partial(const At& at) { return 1 / (1 + at.a * at.a); }
  static Bounds range(const Over& over) { return monotone(value, over.a); }
  static HWY_INLINE V kernel(V x) { return sleef::atan(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
