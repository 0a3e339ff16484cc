namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::cos> {
  static constexpr FunctionFacts kFacts{"cos",        "the cosine of an angle in radians",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  12};

  static double value(double x) { return std::cos(x); }
  static Partial partial(const At& at) { return -sin(at.a); }
  static Bounds range(const Over& /*over*/) { return {-1, 1}; }
  static HWY_INLINE V kernel(V x) { return sleef::cos(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
