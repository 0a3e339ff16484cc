namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::sin> {
  static constexpr FunctionFacts kFacts{"sin",        "the sine of an angle in radians",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  12};

  static double value(double x) { return std::sin(x); }
  static Partial partial(const At& at) { return cos(at.a); }
  static Bounds range(const Over& /*over*/) { return {-1, 1}; }
  static HWY_INLINE V kernel(V x) { return sleef::sin(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
